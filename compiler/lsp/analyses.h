// Keeps an analysis of each open document up to date, one job at a time.
#pragma once

#include <list>

#include "compiler/lsp/job.h"
#include "compiler/lsp/project.h"

namespace elapse::lsp {

class Analyses {
 public:
  Analyses(const Options& options, const Installation& installation, const Documents& documents,
           Project& project)
      : options_(options), installation_(installation), documents_(documents), project_(project) {}

  // Null until it is up to date; it is then the next to be made. The file need not be open.
  const Analysis* demand(const std::string& path);
  // The document has been opened or edited, which outdates its own analysis and those that may rest on it.
  void noteEdit(const std::string& path);
  void noteChangesOnDisk();
  void dropUnopened();

  // Takes in a finished job, and starts the next. Says whether an analysis has arrived.
  bool proceed();
  [[nodiscard]] const Job* job() const { return job_ ? &*job_ : nullptr; }
  [[nodiscard]] bool areCurrent() const { return std::ranges::all_of(entries_, &Entry::isCurrent); }

  // For each file, what the open documents' analyses say of it. Nothing for an open one that is yet to be
  // checked.
  using Findings = std::vector<std::pair<const Problem*, const Analysis*>>;
  [[nodiscard]] std::map<std::string, std::optional<Findings>> findings() const;

 private:
  struct Entry {
    std::string path;
    Analysis analysis = {};
    bool isCurrent = false;
  };

  Entry& moveToFront(const std::string& path);
  void start(Entry& entry);

  const Options& options_;
  const Installation& installation_;
  const Documents& documents_;
  Project& project_;
  std::list<Entry> entries_;  // The most urgent first.
  std::optional<Job> job_;
};

}  // namespace elapse::lsp
