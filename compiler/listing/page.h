// What the writers of statements and of declarations share: the text so far, and the phrases that both use.
#pragma once

#include <functional>
#include <utility>

#include "compiler/listing/renamer.h"

namespace elapse::listing {

template <class Item, class Spell>
std::string joined(const std::vector<Item>& items, Spell&& spell, std::string_view separator = ", ") {
  std::string text;
  for (const Item& item : items) text += (&item == items.data() ? "" : std::string(separator)) + spell(item);
  return text;
}

// `before` and `text`, or nothing if there is no text.
std::string optional(std::string_view before, const std::string& text);
std::string quoted(const std::string& text);
std::string_view wordFor(ast::Statistic statistic);

class Page {
 public:
  using NameSpeller = std::function<std::string(const ast::Name&)>;

  Page(const Program& program, const Transcript& kept) : transcript(kept), names(program, kept) {}

  template <class... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    raw(std::string(3 * depth, ' ') + fmt::vformat(format, fmt::make_format_args(args...)));
  }
  void raw(const std::string& content) { text += content + '\n'; }

  // For a list, where a bare `and` would separate.
  std::string item(const ast::Expr& expr);
  std::string items(const std::vector<ast::Expr>& exprs);
  std::string signature(const ast::Signature& written);
  void define(const ast::DefineVariables& define, const NameSpeller& spell);
  void define(const ast::DefineConstants& define, const NameSpeller& spell);
  void normally(const Background& background);

  const Transcript& transcript;
  Renamer names;
  std::string text;
  std::size_t depth = 0;
};

void writeDeclarations(Page& page, const std::vector<Transcript::Declaration>& declarations);
void writeStatements(Page& page, const ast::Block& block);

}  // namespace elapse::listing
