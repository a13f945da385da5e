// An editor opens one file, where a command line would name several. This works out the others.
#pragma once

#include <filesystem>
#include <set>
#include <vector>

#include "compiler/lsp/documents.h"

namespace elapse::lsp {

// What some files hold, as far as the lexer can tell. All names are case folded.
struct Contents {
  std::set<std::string> modules;  // Keys.
  std::set<std::string> imports;
  std::set<std::string> singles;  // What a program can have only once: preambles, `main`, routines.
  std::set<std::string> words;
  // These two are of the main module.
  std::set<std::string> routines;  // With the first words of definitions.
  std::set<std::string> preambleWords;
  bool hasDefinitions = false;

  void add(const Contents& other);
};

class Project {
 public:
  explicit Project(const Documents& documents) : documents_(documents) {}

  // `path` and the files of its folder that complete its modules and their imports, in the order to check.
  std::vector<std::string> filesWith(const std::string& path);
  // The files that spell `word` and import something: open, beside `path`, or anywhere in `folders`.
  std::vector<std::string> importersSpelling(const std::string& word, const std::string& path,
                                             const std::vector<std::string>& folders);
  // The subsystems that the files of `folder` hold.
  std::set<std::string> subsystemsIn(const std::string& folder);
  // Call when an open document has changed.
  void forget(const std::string& path) { known_.erase(path); }

 private:
  struct Known {
    std::pair<std::filesystem::file_time_type, std::uintmax_t> stamp;
    Contents contents;
  };

  [[nodiscard]] std::set<std::string> sourcesIn(const std::string& folder) const;
  const Contents& contentsOf(const std::string& path);

  const Documents& documents_;
  std::map<std::string, Known> known_;
};

}  // namespace elapse::lsp
