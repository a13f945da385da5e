// Reads `expand ... endexpand` into pieces of text and the holes between them.
#include <utility>

#include "compiler/syntax/statement_reader.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

class TemplateReader {
 public:
  TemplateReader(Input& input, Position end) : input_(input), tokens_(input.tokens), end_(end) {}

  ast::Expand read() {
    const Walk heading = input_.scanner.walk(Rule::Expand, input_.next, end_);
    node_ = input_.dialect.phraseParser.expandHeading(input_.textOf(heading, heading.ends.back()));
    for (at_ = heading.ends.back(); at_ < end_;) {
      if (tokens_[at_].word.starts_with('#')) {
        readMarks();
      } else {
        spellOut(take());
      }
    }
    return std::move(node_);
  }

 private:
  Token take() {
    Token token = *tokens_[at_].token;
    token.startsLine = tokens_[at_++].startsLine;
    return token;
  }

  void spellOut(Token token) {
    std::vector<Template::Piece>& pieces = node_.text.pieces;
    if (pieces.empty() || pieces.back().tokens.empty())
      pieces.push_back({{}, -1, token.location, token.startsLine});
    pieces.back().tokens.push_back(std::move(token));
  }

  // Each `##` gives `#`, and one left over makes a hole.
  void readMarks() {
    const Position start = at_;
    Token marks = take();
    const std::size_t count = marks.text.size();
    const bool startsLine = marks.startsLine && count == 1;
    marks.text.resize(count / 2);
    if (count > 1) spellOut(std::move(marks));
    if (count % 2 == 0) return;
    std::optional<ast::Expand::Hole> hole = readHole();
    if (!hole) {
      input_.diagnostics
          .error(tokens_.location(start), "malformed-hole",
                 "a slot's name, or an expression in parentheses, must follow `#`")
          .hint("write `#Name` or `#(E)`; `##` gives `#` itself");
      input_.countError();
      return;
    }
    node_.text.pieces.push_back(
        {{}, static_cast<int>(node_.holes.size()), tokens_.span(start, at_), startsLine});
    node_.holes.push_back(std::move(*hole));
  }

  std::optional<ast::Expand::Hole> readHole() {
    if (at_ < end_ && tokens_.has(at_, TokenKind::Word)) {
      const Token name = take();
      const auto path = std::make_shared<const ast::Path>(ast::Path{{name.text, name.location, name.scope}});
      return ast::Expand::Hole{{ast::ExprKind::Path, name.location, {}, path}, false};
    }
    if (!tokens_.is(at_, "(")) return std::nullopt;
    std::size_t depth = 0;
    for (Position close = at_; close < end_; ++close) {
      if (tokens_.is(close, "(")) ++depth;
      if (!tokens_.is(close, ")") || --depth > 0) continue;
      const Position open = std::exchange(at_, close + 1);
      return ast::Expand::Hole{input_.wholeCondition(open + 1, close), true};
    }
    return std::nullopt;
  }

  Input& input_;
  TokenBuffer& tokens_;
  Position end_;
  Position at_ = 0;
  ast::Expand node_;
};

}  // namespace

std::optional<ast::Expand> readExpand(Input& input) {
  TokenBuffer& tokens = input.tokens;
  if (const std::optional<Position> end = findEndExpand(tokens, input.next, false)) {
    ast::Expand node = TemplateReader(input, *end).read();
    input.next = *end + 1;
    return node;
  }
  input.diagnostics.error(tokens.location(input.next), "unclosed-expand", "this `expand` has no `endexpand`")
      .hint("put `endexpand` after the text that it adds");
  input.countError();
  // The text is taken to reach as far as it is indented.
  const std::uint16_t indent = tokens[input.next].indent;
  do {
    ++input.next;
  } while (!tokens.isEnd(input.next) &&
           !(tokens[input.next].startsLine && tokens[input.next].indent <= indent));
  return std::nullopt;
}

}  // namespace elapse::syntax
