#include "stdlib/native/databases/outline.h"

#include <algorithm>
#include <cctype>

#include "runtime/text/spelling.h"

namespace elapse::sql {
namespace {

bool isInWord(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_'; }

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool isRowVerb(std::string_view word) {
  return isAmong(word, {"select", "values", "insert", "update", "delete", "replace", "merge"});
}

// A word, a quotation, a comment or one character.
std::string_view firstToken(std::string_view text) {
  const auto through = [&](std::string_view closer, std::size_t from) {
    return text.substr(0, std::min(text.find(closer, from), text.size()) + closer.size());
  };
  if (text.starts_with("--")) return through("\n", 2);
  if (text.starts_with("/*")) return through("*/", 2);
  if (isAmong(text.substr(0, 1), {"'", "\"", "`"})) return through(text.substr(0, 1), 1);
  return {text.begin(), std::max(std::ranges::find_if_not(text, isInWord), text.begin() + 1)};
}

}  // namespace

Outline::Outline(std::string_view sql) {
  int depth = 0;
  while (!sql.empty()) {
    const std::string_view token = firstToken(sql);
    sql.remove_prefix(token.size());
    if (token == "?") {
      pieces.emplace_back();
    } else {
      pieces.back() += token.starts_with("--") || token.starts_with("/*") ? " " : token;
    }
    depth += token == "(" ? 1 : token == ")" ? -1 : 0;
    if (!isInWord(token.front())) continue;
    const std::string word = rt::foldCase(token);
    if (firstWord.empty()) firstWord = word;
    if (verb.empty() || (verb == "with" && depth == 0 && isRowVerb(word))) verb = word;
    mentionsChange = mentionsChange || isAmong(word, {"insert", "update", "delete", "merge"});
    namesSavepoint = namesSavepoint || (verb == "rollback" && word == "to");
  }
  pieces.front().erase(0, pieces.front().find_first_not_of(" \t\r\n"));
  pieces.back().erase(pieces.back().find_last_not_of("; \t\r\n") + 1);
}

bool Outline::changesOnlyRows() const { return isRowVerb(verb) || isAmong(verb, {"savepoint", "release"}); }

bool Outline::controlsTransaction() const {
  return isAmong(verb, {"begin", "start", "commit", "end", "rollback", "abort"}) && !namesSavepoint;
}

}  // namespace elapse::sql
