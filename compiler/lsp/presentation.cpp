#include "compiler/lsp/presentation.h"

#include <fmt/core.h>

#include <array>

namespace elapse::lsp {
namespace {

constexpr std::array kTokenTypes{"keyword",  "macro",    "namespace", "class",    "struct",
                                 "variable", "property", "parameter", "function", "method",
                                 "label",    "number",   "string",    "comment"};
constexpr std::array kTokenModifiers{"declaration", "readonly", "static", "defaultLibrary"};

struct Look {
  std::string_view tokenType;
  int symbolKind;      // The protocol's SymbolKind,
  int completionKind;  // and its CompletionItemKind.
};

Look lookOf(Role role) {
  switch (role) {
    case Role::Keyword: return {"keyword", 19, 14};
    case Role::Statement:
    case Role::Macro:
    case Role::Declaration: return {"keyword", 25, 15};
    case Role::Substitution: return {"macro", 14, 21};
    case Role::Subsystem: return {"namespace", 3, 9};
    case Role::Class: return {"class", 5, 7};
    case Role::Set: return {"struct", 18, 22};
    case Role::Global:
    case Role::Local: return {"variable", 13, 6};
    case Role::Attribute: return {"property", 8, 5};
    case Role::Argument: return {"parameter", 13, 6};
    case Role::Constant: return {"variable", 14, 21};
    case Role::Routine: return {"function", 12, 3};
    case Role::Method: return {"method", 6, 2};
    case Role::Label: return {"label", 20, 1};
    case Role::Number: return {"number", 16, 12};
    case Role::Text: return {"string", 15, 1};
    case Role::Comment: break;
  }
  return {"comment", 15, 1};
}

// A comment is plain text, and must not become a link or a picture.
std::string escapedMarkdown(const std::string& text) {
  std::string escaped;
  bool isCode = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    const std::size_t close = text.find_first_of("`\n", at + 1);
    const bool isMark = letter == '`' && (isCode || (close != std::string::npos && close > at + 1 &&
                                                     text[close] == '`' && text.substr(close, 2) != "``"));
    if (isMark) isCode = !isCode;
    if (!isMark && !isCode && std::string_view("\\`*_[]<>#!|~&").find(letter) != std::string_view::npos)
      escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

json::Array nestedSymbols(const std::vector<Section>& sections, std::size_t& next, Position end) {
  json::Array symbols;
  while (next < sections.size() && sections[next].whole.end <= end) {
    const Section& section = sections[next++];
    symbols.push_back(json::Object{{"name", section.name},
                                   {"detail", section.detail},
                                   {"kind", lookOf(section.role).symbolKind},
                                   {"range", section.whole},
                                   {"selectionRange", section.title},
                                   {"children", nestedSymbols(sections, next, section.whole.end)}});
  }
  return symbols;
}

}  // namespace

Abilities Abilities::of(const json::Value& initializeParams) {
  const auto find = [&](std::initializer_list<llvm::StringRef> steps) {
    const json::Value* text = findMember(initializeParams, {"capabilities", "textDocument"});
    return text != nullptr ? findMember(*text, steps) : nullptr;
  };
  const json::Value* formats = find({"hover", "contentFormat"});
  return {formats != nullptr && formats->getAsArray() != nullptr &&
              llvm::is_contained(*formats->getAsArray(), json::Value("markdown")),
          isTrue(find({"completion", "completionItem", "snippetSupport"})),
          isTrue(find({"documentSymbol", "hierarchicalDocumentSymbolSupport"}))};
}

json::Value diagnosticOf(const Problem& problem, const Analysis& analysis, const Documents& documents) {
  json::Array related;
  for (const auto& [span, message] : problem.notes)
    related.push_back(
        json::Object{{"location", locationOf(span, analysis, documents)}, {"message", jsonText(message)}});
  return json::Object{{"range", problem.range},
                      {"severity", static_cast<int>(problem.level)},
                      {"code", problem.id},
                      {"source", "elapse"},
                      {"message", jsonText(problem.message)},
                      {"relatedInformation", std::move(related)}};
}

json::Value hoverOf(const Word& word, const Analysis& analysis, const Abilities& abilities) {
  const Meaning& meaning = analysis.meanings.at(word.meaning);
  std::string text = meaning.summary;
  if (abilities.markdown) {
    std::ranges::replace(text, '\n', ' ');
    text = fmt::format("```elapse\n{}\n```", text);
  }
  for (const std::string& paragraph : {meaning.comment, meaning.origin}) {
    if (!paragraph.empty()) text += "\n\n" + (abilities.markdown ? escapedMarkdown(paragraph) : paragraph);
  }
  return json::Object{
      {"contents", json::Object{{"kind", abilities.markdown ? "markdown" : "plaintext"}, {"value", text}}},
      {"range", word.range}};
}

json::Value outlineOf(const Analysis& analysis, const Documents& documents, const Abilities& abilities) {
  const std::vector<Section>& sections = analysis.document().sections;
  std::size_t next = 0;
  if (abilities.nestedSymbols) return nestedSymbols(sections, next, {kNone, 0});
  json::Array symbols;
  for (const Section& section : sections) {
    symbols.push_back(json::Object{{"name", section.name},
                                   {"kind", lookOf(section.role).symbolKind},
                                   {"location", locationOf({0, section.whole}, analysis, documents)}});
  }
  return symbols;
}

json::Value tokenLegend() {
  return json::Object{{"tokenTypes", json::Array(kTokenTypes)},
                      {"tokenModifiers", json::Array(kTokenModifiers)}};
}

json::Value tokensOf(const Analysis& analysis) {
  json::Array data;
  Position previous;
  for (const Word& word : analysis.document().words) {
    const Meaning* meaning = word.meaning != kNone ? &analysis.meanings.at(word.meaning) : nullptr;
    const std::array<bool, kTokenModifiers.size()> modifiers{
        meaning != nullptr && meaning->declaration == Span{0, word.range}, word.role == Role::Constant,
        word.role == Role::Global, meaning != nullptr && meaning->isStandard};
    std::uint32_t bits = 0;
    for (std::size_t bit = 0; bit < modifiers.size(); ++bit) bits |= modifiers[bit] ? 1U << bit : 0;
    const Position start = word.range.start;
    data.push_back(start.line - previous.line);
    data.push_back(start.character - (start.line == previous.line ? previous.character : 0));
    data.push_back(word.range.end.character - start.character);
    data.push_back(std::ranges::find(kTokenTypes, lookOf(word.role).tokenType) - kTokenTypes.begin());
    data.push_back(bits);
    previous = start;
  }
  return json::Object{{"data", std::move(data)}};
}

int completionKindOf(Role role) { return lookOf(role).completionKind; }

}  // namespace elapse::lsp
