#include "compiler/source/diagnostics.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_set>

#include "compiler/source/sources.h"
#include "runtime/text/utf8.h"

namespace elapse {
namespace {

constexpr std::size_t kMostShown = 200;
constexpr std::size_t kExcerptWidth = 160;
constexpr std::size_t kMostExpansionNotes = 4;

// Control characters would be obeyed by a terminal.
std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t length = rt::sequenceLength(text.substr(offset));
    if (length == 0 || offset + length > text.size()) {
      rt::appendCharacter(shown, rt::kReplacementCharacter);
      ++offset;
      continue;
    }
    const char32_t c = rt::nextCharacter(text, offset);
    const bool isControl = (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7F && c < 0xA0);
    rt::appendCharacter(shown, isControl ? ' ' : c);
  }
  return shown;
}

// The source line and a caret; of a long line, only the part around the caret.
std::string excerpt(Location where) {
  std::string_view line = where.file->line(where.line);
  if (line.empty() || where.column == 0) return "";
  std::size_t before = where.column - 1;
  std::string lead;
  if (before > kExcerptWidth * 3 / 4) {
    line.remove_prefix(rt::offsetAfter(line, before - kExcerptWidth / 2));
    before = kExcerptWidth / 2;
    lead = "...";
  }
  const std::string_view shown = line.substr(0, rt::offsetAfter(line, kExcerptWidth));
  std::string caret(lead.size(), ' ');
  std::size_t offset = 0;
  for (std::size_t i = 0; i < before; ++i) {
    caret += offset < shown.size() && rt::nextCharacter(shown, offset) == '\t' ? '\t' : ' ';
  }
  const std::size_t width = std::min<std::size_t>(where.length, rt::countCharacters(shown.substr(offset)));
  caret += '^' + std::string(width > 1 ? width - 1 : 0, '~');
  return fmt::format("{}{}{}\n{}\n", lead, shown, shown.size() < line.size() ? "..." : "", caret);
}

std::string entry(Location where, std::string_view kind, std::string_view message) {
  if (where.file == nullptr) return fmt::format("elapse: {}: {}\n", kind, message);
  if (where.line == 0) return fmt::format("{}: {}: {}\n", where.file->path(), kind, message);
  return fmt::format("{}:{}:{}: {}: {}\n{}", where.file->path(), where.line, where.column, kind, message,
                     excerpt(where));
}

// From the outermost definition inwards.
std::string expansionNotes(Location where) {
  std::vector<Location> chain;
  for (; where.via != nullptr; where = where.via->use) chain.push_back(where);
  std::string text;
  std::unordered_set<std::string> seen;
  for (auto step = chain.rbegin(); step != chain.rend(); ++step) {
    const bool isInnermost = step + 1 == chain.rend();
    if (step->file == nullptr || (seen.size() >= kMostExpansionNotes && !isInnermost)) continue;
    std::string note = entry(*step, "note", fmt::format("in the expansion of `{}`", step->via->definition));
    if (seen.insert(note).second) text += note;
  }
  return text;
}

std::string renderOne(const Diagnostic& diagnostic, bool showIds) {
  std::string text =
      entry(usersLocation(diagnostic.location), diagnostic.severity == Severity::Error ? "error" : "warning",
            showIds ? fmt::format("{} [{}]", diagnostic.message, diagnostic.id) : diagnostic.message);
  if (!diagnostic.advice.empty()) text += fmt::format("hint: {}\n", diagnostic.advice);
  text += expansionNotes(diagnostic.location);
  for (const Diagnostic::Note& note : diagnostic.notes) text += entry(note.location, "note", note.message);
  return printable(text);
}

auto sourceOrder(const Diagnostic& diagnostic) {
  const Location where = usersLocation(diagnostic.location);
  const std::string_view path = where.file != nullptr ? std::string_view(where.file->path()) : "";
  return std::tuple(path, where.line, where.column);
}

// Equal keys keep their order.
template <class Key>
void sortBy(std::vector<const Diagnostic*>& diagnostics, Key key) {
  std::multimap<decltype(key(*diagnostics.front())), const Diagnostic*> sorted;
  for (const Diagnostic* diagnostic : diagnostics) sorted.emplace(key(*diagnostic), diagnostic);
  diagnostics.clear();
  for (const auto& entry : sorted) diagnostics.push_back(entry.second);
}

}  // namespace

Diagnostic& Diagnostics::add(Severity severity, Location where, std::string_view id, std::string message) {
  if (severity == Severity::Error) ++errorCount_;
  return all_.emplace_back(Diagnostic{severity, std::string(id), where, std::move(message), {}, {}});
}

std::string Diagnostics::render(bool showIds) const {
  std::vector<const Diagnostic*> ordered;
  std::unordered_set<std::string> seen;
  for (const Diagnostic& diagnostic : all_) {
    const auto [path, line, column] = sourceOrder(diagnostic);
    if (seen.insert(fmt::format("{}:{}:{}:{}", path, line, column, diagnostic.message)).second) {
      ordered.push_back(&diagnostic);
    }
  }
  const std::size_t total = ordered.size();
  if (total > kMostShown) {
    // Warnings must not crowd out the errors.
    sortBy(ordered, [](const Diagnostic& one) { return one.severity != Severity::Error; });
    ordered.resize(kMostShown);
  }
  sortBy(ordered, sourceOrder);
  std::string text;
  for (const Diagnostic* diagnostic : ordered) text += renderOne(*diagnostic, showIds);
  if (total > kMostShown) text += fmt::format("elapse: {} more messages are not shown\n", total - kMostShown);
  return text;
}

}  // namespace elapse
