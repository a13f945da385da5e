// After a transfer, `otherwise` may end its `if`, or a closer may still follow. The number of closers left in
// the enclosing block decides, and where that leaves a choice, the layout does.
#include <algorithm>
#include <utility>

#include "compiler/syntax/nesting.h"

namespace elapse::syntax {
namespace {

bool isTransfer(const Phrase& phrase) {
  const auto& node = phrase.statement.node;
  if (phrase.marker != Marker::None) return false;
  if (phrase.isBroken) return true;
  if (const auto* simple = std::get_if<ast::Simple>(&node)) {
    using enum ast::Simple::Kind;
    return simple->kind == Leave || simple->kind == Cycle || simple->kind == JumpAhead ||
           simple->kind == JumpBack || simple->kind == Stop;
  }
  return std::holds_alternative<ast::Return>(node) || std::holds_alternative<ast::GoTo>(node) ||
         std::holds_alternative<ast::Fail>(node);
}

bool mayClose(const Phrases& phrases, std::size_t at) {
  if (phrases[at].marker != Marker::Else || at < 2 || !isTransfer(phrases[at - 1])) return false;
  return phrases[at - 2].marker != Marker::Loop;
}

// Whether the layout shows an `always` that belongs to the `else` at `markers[i]`.
bool hasAlignedCloser(const Phrases& phrases, const std::vector<std::size_t>& markers, std::size_t i) {
  const std::uint16_t indent = phrases[markers[i]].indent;
  while (++i < markers.size()) {
    const Phrase& phrase = phrases[markers[i]];
    if (phrase.indent <= indent) return phrase.marker == Marker::EndIf && phrase.indent == indent;
  }
  return false;
}

// `markers` are the places of the `if`, `else` and `always` that stand directly in one block.
void decide(const Phrases& phrases, const std::vector<std::size_t>& markers, std::vector<bool>& closes) {
  // How many `if` must be open before each marker, if no later `else` closes one.
  std::vector<int> needed(markers.size() + 1, 0);
  int missing = 0;
  int candidates = 0;
  for (std::size_t i = markers.size(); i-- > 0;) {
    const Marker marker = phrases[markers[i]].marker;
    const int change = marker == Marker::If ? 1 : marker == Marker::EndIf ? -1 : 0;
    needed[i] = std::max(needed[i + 1] - change, marker == Marker::Else ? 1 : 0);
    missing += change;
    candidates += mayClose(phrases, markers[i]) ? 1 : 0;
  }
  int open = 0;
  for (std::size_t i = 0; i < markers.size() && missing > 0; ++i) {
    const Marker marker = phrases[markers[i]].marker;
    open += marker == Marker::If ? 1 : marker == Marker::EndIf ? -1 : 0;
    if (!mayClose(phrases, markers[i])) continue;
    --candidates;
    if (open <= needed[i + 1] || (candidates >= missing && hasAlignedCloser(phrases, markers, i))) continue;
    closes[markers[i]] = true;
    --open;
    --missing;
  }
}

}  // namespace

std::vector<bool> findClosingElses(const Phrases& phrases) {
  std::vector<bool> closes(phrases.size());
  std::vector<std::vector<std::size_t>> blocks(1);
  const auto finishBlock = [&] {
    decide(phrases, blocks.back(), closes);
    blocks.back().clear();
  };
  bool sharesLoop = false;
  for (std::size_t at = 0; at < phrases.size(); ++at) {
    const Marker marker = phrases[at].marker;
    if (openerOf(marker) == Marker::If) {
      blocks.back().push_back(at);
    } else if (marker == Marker::AlsoLoop) {
      finishBlock();
      sharesLoop = true;
    } else if (isInner(marker)) {
      finishBlock();
      if (isCloser(marker) && blocks.size() > 1) blocks.pop_back();
    } else if (openerOf(marker) != Marker::None && !std::exchange(sharesLoop, false)) {
      blocks.emplace_back();
    }
  }
  for (; !blocks.empty(); blocks.pop_back()) finishBlock();
  return closes;
}

}  // namespace elapse::syntax
