#include "compiler/lsp/analyses.h"

namespace elapse::lsp {

Analyses::Entry& Analyses::moveToFront(const std::string& path) {
  const auto known = std::ranges::find(entries_, path, &Entry::path);
  if (known == entries_.end()) return entries_.emplace_front(Entry{path});
  entries_.splice(entries_.begin(), entries_, known);
  return entries_.front();
}

const Analysis* Analyses::demand(const std::string& path) {
  const Entry& entry = moveToFront(path);
  return entry.isCurrent ? &entry.analysis : nullptr;
}

void Analyses::noteEdit(const std::string& path) {
  job_.reset();
  project_.forget(path);
  moveToFront(path).isCurrent = false;
  // The edit may also supply what another file of the folder lacked.
  const auto isAffected = [&](const AnalysedFile& file) {
    return file.path == path || (!file.problems.empty() && folderOf(file.path) == folderOf(path));
  };
  for (Entry& entry : entries_)
    entry.isCurrent = entry.isCurrent && std::ranges::none_of(entry.analysis.files, isAffected);
}

void Analyses::noteChangesOnDisk() {
  job_.reset();
  for (Entry& entry : entries_) entry.isCurrent = false;
}

void Analyses::dropUnopened() {
  if (job_ && !documents_.contains(job_->document())) job_.reset();
  std::erase_if(entries_, [this](const Entry& entry) { return !documents_.contains(entry.path); });
}

bool Analyses::proceed() {
  if (job_) {
    std::optional<Analysis> analysis = job_->collect();
    if (!analysis) return false;
    Entry& entry = *std::ranges::find(entries_, job_->document(), &Entry::path);
    entry.analysis = std::move(*analysis);
    entry.isCurrent = true;
    job_.reset();
    return true;
  }
  const auto next = std::ranges::find(entries_, false, &Entry::isCurrent);
  if (next == entries_.end()) return false;
  start(*next);
  return next->isCurrent;
}

void Analyses::start(Entry& entry) {
  Assignment assignment{entry.path, options_, documents_, installation_};
  const bool isStandard = isWithin(entry.path, installation_.standardLibrary());
  assignment.options.files = isStandard ? std::vector{entry.path} : project_.filesWith(entry.path);
  try {
    job_.emplace(assignment);
  } catch (const FileError& error) {
    entry.analysis = failedAnalysis(entry.path, error.what());
    entry.isCurrent = true;
  }
}

std::map<std::string, std::optional<Analyses::Findings>> Analyses::findings() const {
  std::map<std::string, std::optional<Findings>> all;
  for (const Entry& entry : entries_) {
    if (documents_.contains(entry.path))
      all[entry.path] = entry.isCurrent ? std::optional(Findings{}) : std::nullopt;
  }
  for (const Entry& entry : entries_) {
    if (!documents_.contains(entry.path)) continue;
    for (const AnalysedFile& file : entry.analysis.files) {
      // An outdated analysis still holds for a file that nobody is editing.
      if (!entry.isCurrent && documents_.contains(file.path)) continue;
      std::optional<Findings>& found = all.try_emplace(file.path, Findings{}).first->second;
      for (const Problem& problem : file.problems) {
        const auto isSame = [&](const auto& other) {
          return other.first->range == problem.range && other.first->id == problem.id &&
                 other.first->message == problem.message;
        };
        if (found && std::ranges::none_of(*found, isSame)) found->emplace_back(&problem, &entry.analysis);
      }
    }
  }
  return all;
}

}  // namespace elapse::lsp
