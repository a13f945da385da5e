// All that the server knows of one document and of the files that were checked with it. It is plain data,
// since it is made by another process.
#pragma once

#include <string>
#include <vector>

#include "compiler/lsp/positions.h"

namespace elapse::lsp {

inline constexpr std::uint32_t kNone = UINT32_MAX;

// A range in one of Analysis::files.
struct Span {
  std::uint32_t file = kNone;
  Range range = {};

  auto operator<=>(const Span&) const = default;
  explicit operator bool() const { return file != kNone; }
  friend void fields(auto& archive, Is<Span> auto& self) { archive(self.file, self.range); }
};

enum class Role : std::uint8_t {
  Keyword,
  Statement,  // These three are the user-defined ones.
  Macro,
  Declaration,
  Substitution,
  Subsystem,
  Class,
  Set,
  Global,
  Attribute,
  Argument,
  Local,
  Constant,
  Routine,
  Method,
  Label,
  Number,
  Text,
  Comment,
};

inline bool isDefinition(Role role) { return role >= Role::Statement && role <= Role::Declaration; }

// What a word can stand for.
struct Meaning {
  std::string name;
  Role role = Role::Global;
  std::string summary = {};  // Like source, with the modes.
  std::string origin = {};   // Whose it is, in words.
  std::string comment = {};  // From beside its declaration.
  Span declaration = {};
  Span body = {};  // The heading of a routine.
  // The meaning whose references include this one's: the set of `n.Queue`, the method that is overridden.
  std::uint32_t family = kNone;
  bool isStandard = false;
  bool isExported = false;

  bool isVisible = false;  // In the document, within `scope`.
  Range scope = {{}, {kNone, 0}};
  std::string qualifier = {};  // What may precede it, case folded: "ship'" or "port:".
  std::vector<std::string> lineage =
      {};  // Of a class: the qualifiers of its members, inherited ones included.

  // Of a definition: its shortest use, the same with fields to fill, and all its own words.
  std::string phrase = {};
  std::string snippet = {};
  std::vector<std::string> words = {};

  friend void fields(auto& archive, Is<Meaning> auto& self) {
    archive(self.name, self.role, self.summary, self.origin, self.comment, self.declaration, self.body,
            self.family, self.isStandard, self.isExported, self.isVisible, self.scope, self.qualifier,
            self.lineage, self.phrase, self.snippet, self.words);
  }
};

struct Word {
  Range range;
  Role role = Role::Keyword;
  std::uint32_t meaning = kNone;
  bool isReference = true;  // Of the words of a defined statement, only the first is.

  friend void fields(auto& archive, Is<Word> auto& self) {
    archive(self.range, self.role, self.meaning, self.isReference);
  }
};

// An entry of the outline.
struct Section {
  std::string name;
  Role role = Role::Routine;
  std::string detail;
  Range title;
  Range whole;

  friend void fields(auto& archive, Is<Section> auto& self) {
    archive(self.name, self.role, self.detail, self.title, self.whole);
  }
};

struct Problem {
  enum class Level : std::uint8_t { Error = 1, Warning, Information };  // As the protocol numbers them.

  Range range;
  Level level = Level::Error;
  std::string id;
  std::string message;
  std::vector<std::pair<Span, std::string>> notes = {};

  friend void fields(auto& archive, Is<Problem> auto& self) {
    archive(self.range, self.level, self.id, self.message, self.notes);
  }
};

struct AnalysedFile {
  std::string path;                    // Resolved.
  std::vector<Word> words = {};        // In order. None for a file of the standard library that is imported.
  std::vector<Section> sections = {};  // In order, each before those within it.
  std::vector<Problem> problems = {};

  friend void fields(auto& archive, Is<AnalysedFile> auto& self) {
    archive(self.path, self.words, self.sections, self.problems);
  }
};

struct Analysis {
  std::vector<AnalysedFile> files;  // The document is the first.
  std::vector<Meaning> meanings = {};

  [[nodiscard]] const AnalysedFile& document() const { return files.front(); }
  [[nodiscard]] const AnalysedFile* find(const std::string& path) const {
    const auto found = std::ranges::find(files, path, &AnalysedFile::path);
    return found != files.end() ? &*found : nullptr;
  }
  friend void fields(auto& archive, Is<Analysis> auto& self) { archive(self.files, self.meanings); }
};

}  // namespace elapse::lsp
