#include "compiler/lsp/references.h"

namespace elapse::lsp {
namespace {

std::string homeOf(const Meaning& meaning, const Analysis& analysis) {
  return meaning.declaration ? analysis.files.at(meaning.declaration.file).path : "";
}

}  // namespace

const Word* wordAt(const Analysis& analysis, Position position) {
  const std::vector<Word>& words = analysis.document().words;
  const auto next =
      std::ranges::upper_bound(words, position, {}, [](const Word& word) { return word.range.start; });
  if (next == words.begin()) return nullptr;
  const Word& word = *std::prev(next);
  return word.range.contains(position) && word.meaning != kNone ? &word : nullptr;
}

References::References(const Analysis& analysis, const Word& word, bool includesDeclaration)
    : subject_(analysis.meanings.at(analysis.meanings.at(word.meaning).family)),
      home_(homeOf(subject_, analysis)),
      includesDeclaration_(includesDeclaration) {
  if (includesDeclaration && subject_.declaration && subject_.role != Role::Subsystem)
    places_.emplace(home_, subject_.declaration.range);
  addFrom(analysis);
}

void References::addFrom(const Analysis& analysis) {
  covered_.insert(analysis.document().path);
  const auto head = std::ranges::find_if(analysis.meanings, [&](const Meaning& meaning) {
    return meaning.name == subject_.name && meaning.declaration.range == subject_.declaration.range &&
           homeOf(meaning, analysis) == home_;
  });
  const auto family = static_cast<std::uint32_t>(head - analysis.meanings.begin());
  for (std::uint32_t number = 0; number < analysis.files.size(); ++number) {
    const AnalysedFile& file = analysis.files[number];
    if (!file.words.empty()) covered_.insert(file.path);
    for (const Word& word : file.words) {
      if (word.meaning == kNone || !word.isReference) continue;
      const Meaning& meaning = analysis.meanings.at(word.meaning);
      const Span span{number, word.range};
      const bool declares = span == meaning.declaration || span == meaning.body;
      if (meaning.family == family && (includesDeclaration_ || !declares))
        places_.emplace(file.path, word.range);
    }
  }
}

}  // namespace elapse::lsp
