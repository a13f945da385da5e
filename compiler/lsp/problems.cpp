#include "compiler/lsp/problems.h"

#include "compiler/source/spelling.h"
#include "compiler/syntax/words.h"

namespace elapse::lsp {
namespace {

constexpr std::size_t kMostProblems = 200;  // For each file and severity.
constexpr std::size_t kMostExpansionNotes = 4;

bool mayFollowFromLoss(const Diagnostic& diagnostic) {
  return syntax::isAmong(diagnostic.id, {"unknown-name", "never-assigned", "unknown-statement",
                                         "unexpected-word", "unfinished-statement", "misplaced-statement",
                                         "misplaced-declaration", "outside-routine", "stray-marker"});
}

Problem problemOf(const Diagnostic& diagnostic, Glossary& glossary) {
  Problem problem{rangeOf(usersLocation(diagnostic.location)),
                  diagnostic.severity == Severity::Error ? Problem::Level::Error : Problem::Level::Warning,
                  diagnostic.id, diagnostic.message};
  if (!diagnostic.advice.empty()) problem.message += "\nhint: " + diagnostic.advice;
  for (Location step = diagnostic.location; step.via != nullptr; step = step.via->use) {
    if (step.file == nullptr || problem.notes.size() == kMostExpansionNotes) continue;
    problem.notes.emplace_back(Span{glossary.numberOf(*step.file), rangeOf(step)},
                               fmt::format("in the expansion of `{}`", step.via->definition));
  }
  for (const Diagnostic::Note& note : diagnostic.notes) {
    if (const Span span = glossary.spanOf(note.location)) {
      problem.notes.emplace_back(span, note.message);
    } else {
      problem.message += "\nnote: " + note.message;
    }
  }
  return problem;
}

}  // namespace

void addProblems(const Diagnostics& diagnostics, std::size_t firstDoubtful, Glossary& glossary,
                 Analysis& analysis) {
  std::set<std::pair<Span, std::string>> seen;
  std::map<std::pair<std::uint32_t, Severity>, std::size_t> counts;
  for (std::size_t number = 0; number < diagnostics.all().size(); ++number) {
    const Diagnostic& diagnostic = diagnostics.all()[number];
    if (number >= firstDoubtful && mayFollowFromLoss(diagnostic)) continue;
    const Span span = glossary.spanOf(diagnostic.location);
    const std::uint32_t file = span ? span.file : 0;
    if (!seen.emplace(span, diagnostic.message).second ||
        ++counts[{file, diagnostic.severity}] > kMostProblems)
      continue;
    Problem problem = problemOf(diagnostic, glossary);
    analysis.files[file].problems.push_back(std::move(problem));
  }
}

void markFaultyImports(const Record& record, Glossary& glossary, Analysis& analysis) {
  for (const auto& [key, module] : record.modules) {
    for (const Import& import : module.imports) {
      const Span span = glossary.spanOf(import.subsystem.location);
      const auto imported = record.modules.find(foldCase(import.subsystem.text));
      if (span.file != 0 || imported == record.modules.end()) continue;
      for (const SourceFile* source : imported->second.files) {
        const std::uint32_t file = glossary.numberOf(*source);
        const std::vector<Problem>& problems = analysis.files[file].problems;
        const auto error = std::ranges::find(problems, Problem::Level::Error, &Problem::level);
        if (file == 0 || error == problems.end()) continue;
        analysis.files.front().problems.push_back(
            {span.range,
             Problem::Level::Warning,
             "faulty-import",
             fmt::format("`{}` has errors, so this file is only partly checked", import.subsystem.text),
             {{{file, error->range}, error->message}}});
        break;
      }
    }
  }
}

}  // namespace elapse::lsp
