#include "compiler/syntax/use.h"

#include "compiler/source/spelling.h"

namespace elapse::syntax {
namespace {

std::vector<Location> ownWords(TokenBuffer& tokens, Position at, const Fit& fit) {
  std::vector<Location> words;
  const auto takeUpTo = [&](Position end) {
    for (; at < end; ++at) words.push_back(tokens.location(at));
  };
  for (const Capture& capture : fit.captures) {
    if (fit.pattern->prototype().slots[static_cast<std::size_t>(capture.slot)].kind == SlotKind::Choice)
      continue;
    takeUpTo(capture.begin);
    at = std::max(at, capture.end);
  }
  takeUpTo(fit.end);
  return words;
}

}  // namespace

Use makeUse(TokenBuffer& tokens, const Reading& reading) {
  Use use{*tokens[reading.begin].token, {}};
  for (const Fit& fit : reading.fits) {
    const Prototype& prototype = fit.pattern->prototype();
    Match& match = use.matches.emplace_back(Match{&prototype, {}, ownWords(tokens, reading.begin, fit)});
    match.slots.resize(prototype.slots.size());
    for (const Capture& capture : fit.captures) {
      const auto slot = static_cast<std::size_t>(capture.slot);
      Tokens& entry = match.slots[slot].emplace_back(tokens.slice(capture.begin, capture.end));
      if (prototype.slots[slot].kind != SlotKind::Choice) continue;
      for (Token& word : entry) word.text = foldCase(word.text);
    }
  }
  return use;
}

}  // namespace elapse::syntax
