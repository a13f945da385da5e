#include "compiler/syntax/use.h"

#include "compiler/source/spelling.h"

namespace elapse::syntax {

Use makeUse(TokenBuffer& tokens, const Reading& reading) {
  Use use{*tokens[reading.begin].token, {}};
  for (const Fit& fit : reading.fits) {
    const Prototype& prototype = fit.pattern->prototype();
    Match& match = use.matches.emplace_back(Match{&prototype, {}});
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
