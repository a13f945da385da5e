#include "compiler/import/writing.h"

#include <algorithm>
#include <utility>

#include "compiler/import/refusal.h"
#include "compiler/source/spelling.h"
#include "runtime/text/utf8.h"

namespace elapse::viskit {
namespace {

constexpr std::size_t kIndent = 3;
constexpr std::size_t kCommentWidth = 100;

// Words that could be misread where a name stands, and the library's names that generated source relies on.
constexpr std::string_view kReserved =
    "add after always and are array as at boolean call cancel case ceiling congruential congruential_seed "
    "creation_time cycle default define do double draw drawing_from drop dumper either_double "
    "either_integer either_text elapsed_time else empty end endevent endgraph endquietly endreset entity "
    "entity_name entity_number eq equal equals event false floor for from ge generate generate_integer "
    "generator given gr graph greater gt heard holding if in include includes infinity integer is "
    "is_not_a_number le leave less loop ls lt main mersenne_twister named ne new_entity not not_a_number "
    "notice notices now number_wording object_wording of or otherwise parameter pending preamble publish "
    "quietly quotient real reference remainder removed replacing return run same_text schedule "
    "size_average sized stamp_time state statistic text the this time_average time_stamp times to true "
    "truth_wording until variate verbosely when while with write";

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

bool isControl(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029 || c == 0xFEFF;
}

// Beyond ASCII: the Latin, Greek and Cyrillic letters, and those of Chinese, Japanese and Korean.
bool isNameCharacter(char32_t c) {
  if (c < 0x80) return std::isalnum(static_cast<int>(c)) != 0;
  return (c >= 0xC0 && c < 0x250 && c != 0xD7 && c != 0xF7) || (c >= 0x386 && c < 0x530) ||
         (c > 0x3040 && c < 0xD7A4);
}

bool isLibraryName(const std::string& folded) {
  return folded.ends_with("_variate") || folded.ends_with("_priority") || folded.starts_with("list_of_");
}

}  // namespace

Namer::Namer() {
  for (const std::string_view word : split(kReserved, ' ')) taken_.emplace(word);
}

std::string Namer::claim(std::string_view wanted) {
  std::string stem;
  for (std::size_t at = 0; at < wanted.size();) {
    const char32_t character = rt::nextCharacter(wanted, at);
    rt::appendCharacter(stem, isNameCharacter(character) ? character : '_');
  }
  if (stem.empty() || (stem.front() >= '0' && stem.front() <= '9')) stem.insert(0, "_");
  if (isLibraryName(foldCase(stem))) stem = '_' + stem + '_';
  std::string name = stem;
  for (int number = 2; !taken_.insert(foldCase(name)).second; ++number)
    name = fmt::format("{}_{}", stem, number);
  return name;
}

void Namer::avoid(std::string_view name) { taken_.insert(foldCase(name)); }

std::string quoted(std::string_view text, Location where) {
  std::string constant = "\"";
  for (std::size_t at = 0; at < text.size();) {
    const char32_t character = rt::nextCharacter(text, at);
    if (isControl(character) && character != '\t') {
      error(where, "control-character", "a line end or control character in this text cannot be imported");
    }
    if (character == '"') constant += '"';
    rt::appendCharacter(constant, character);
  }
  return constant + '"';
}

std::string joined(const std::vector<std::string>& parts, std::string_view between) {
  std::string whole;
  for (const std::string& part : parts) whole.append(&part == parts.data() ? "" : between).append(part);
  return whole;
}

void SourceWriter::line(std::string_view text) {
  text_.append(kIndent * static_cast<std::size_t>(std::max(depth_, 0)), ' ').append(text) += '\n';
}

void SourceWriter::blankLine() {
  if (!text_.empty() && !text_.ends_with("\n\n")) text_ += '\n';
}

void SourceWriter::comment(std::string_view text) {
  for (const std::string_view written : split(text, '\n')) {
    std::string safe;
    for (std::size_t at = 0; at < written.size();) {
      const char32_t character = rt::nextCharacter(written, at);
      // Two apostrophes would end the comment.
      if (character == '\'' && safe.ends_with('\'')) safe += ' ';
      rt::appendCharacter(safe, isControl(character) ? ' ' : character);
    }
    std::string row;
    for (const std::string_view word : split(safe, ' ')) {
      if (!row.empty() && row.size() + word.size() >= kCommentWidth) line("''" + std::exchange(row, ""));
      if (!word.empty()) row.append(" ").append(word);
    }
    if (!row.empty()) line("''" + row);
  }
}

void SourceWriter::comments(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) comment(text);
}

void SourceWriter::insert(const SourceWriter& other) {
  for (const std::string_view row : split(other.text_, '\n')) {
    if (row.empty()) {
      blankLine();
    } else {
      line(row);
    }
  }
}

}  // namespace elapse::viskit
