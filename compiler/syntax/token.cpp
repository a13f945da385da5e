#include "compiler/syntax/token.h"

#include "compiler/syntax/words.h"

namespace elapse {
namespace {

using syntax::Words;

std::string quote(const std::string& value) {
  std::string quoted = "\"";
  for (const char c : value) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

bool isGlued(const Tokens& tokens, std::size_t at) {
  const Words words(tokens);
  const Token& token = tokens[at];
  const Token& before = tokens[at - 1];
  if (token.kind == TokenKind::Group && token.text == ")") return true;
  if (before.kind == TokenKind::Group && before.text == "(") return true;
  if (words.isAny(at, {")", ",", ":"}) || words.isAny(at - 1, {"(", ":"})) return true;
  const bool followsName = before.kind == TokenKind::Word || words.is(at - 1, ")");
  if (words.is(at, "'")) return followsName;
  if (words.is(at, "(") && followsName) {
    return !words.isAny(at - 1, {"and", "or", "not", "if", "while", "until", "with", "as"});
  }
  const bool followsMark =
      before.kind == TokenKind::Symbol && (before.text == "'" || before.text.starts_with('#'));
  return followsMark && (token.kind == TokenKind::Word || words.is(at, "("));
}

}  // namespace

std::string spell(const Tokens& tokens) {
  std::string text;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    if (at > 0) {
      const bool isPicture = token.kind == TokenKind::Picture || tokens[at - 1].kind == TokenKind::Picture;
      if (token.startsLine || isPicture) {
        text += '\n';
      } else if (!isGlued(tokens, at)) {
        text += ' ';
      }
    }
    if (token.kind == TokenKind::Text) {
      text += quote(token.text);
    } else if (token.kind == TokenKind::Quoted) {
      text += '\'' + token.text + '\'';
    } else {
      text += token.text;
    }
  }
  if (!tokens.empty() && tokens.back().kind == TokenKind::Picture) text += '\n';
  return text;
}

}  // namespace elapse
