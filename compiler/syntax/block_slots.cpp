// A `statements` or `declarations` slot runs up to the prototype's next word, outside any block of its own.
// Mistakes inside it are passed over here, and reported when its expansion is parsed.
#include <array>
#include <utility>

#include "compiler/syntax/limits.h"
#include "compiler/syntax/scanner.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

// The blocks that are open inside a slot.
class OpenBlocks {
 public:
  // An `if ... otherwise` after a transfer needs no closer, so it doesn't count.
  [[nodiscard]] bool isEmpty() const { return needClosers_ == 0 && !awaitsBody(); }
  [[nodiscard]] bool awaitsBody() const { return last_ == Marker::Loop || last_ == Marker::AlsoLoop; }
  [[nodiscard]] std::size_t depth() const { return needClosers_; }
  [[nodiscard]] bool has(Marker opener) const { return counts_[static_cast<std::size_t>(opener)] > 0; }

  void pass(Marker marker, bool followsTransfer) {
    const Marker opener = openerOf(marker);
    if (marker == Marker::AlsoLoop) sharesLoop_ = true;
    if (marker == Marker::Do && std::exchange(sharesLoop_, false)) {
      // The outer `loop` closes this one too.
    } else if (opener == marker && marker != Marker::None) {
      blocks_.push_back({opener, true});
      ++counts_[static_cast<std::size_t>(opener)];
      ++needClosers_;
    } else if (isCloser(marker) && has(opener)) {
      while (pop() != opener) {
      }
    } else if (marker == Marker::Else && followsTransfer && !blocks_.empty() &&
               blocks_.back().opener == Marker::If) {
      needClosers_ -= std::exchange(blocks_.back().needsCloser, false) ? 1 : 0;
    }
    last_ = marker;
  }

 private:
  struct Block {
    Marker opener;
    bool needsCloser;
  };

  Marker pop() {
    const Block block = blocks_.back();
    blocks_.pop_back();
    --counts_[static_cast<std::size_t>(block.opener)];
    needClosers_ -= block.needsCloser ? 1 : 0;
    return block.opener;
  }

  std::vector<Block> blocks_;
  std::array<std::size_t, static_cast<std::size_t>(Marker::End)> counts_ = {};
  std::size_t needClosers_ = 0;
  Marker last_ = Marker::None;
  bool sharesLoop_ = false;
};

}  // namespace

Scanner::Skipped Scanner::skipPhrase(Context context, Position at) {
  if (tokens_[at].startsDirective) return {tokens_.directiveEnd(at), Marker::None};
  if (context == Context::Statement && startsExpand(at)) {
    if (const auto end = findEndExpand(tokens_, at, false)) return {*end + 1, Marker::None};
    while (!tokens_.isEnd(at)) ++at;
    return {at, Marker::None};
  }
  // Prototypes that start alike would each scan their block again, at every level.
  const Position key = 3 * at + static_cast<Position>(context);
  if (const auto known = skipped_.find(key); known != skipped_.end()) return known->second;
  const Reading reading = read(context, at);
  Skipped skipped{reading.end, reading.fits.empty() ? markerAt(at) : Marker::None};
  if (!reading) skipped.end = reading.miss.unclosedSlot ? reading.stop() : resumption(context, reading);
  if (reading.miss.pattern != nullptr || !reading.fits.empty()) skipped_.emplace(key, skipped);
  return skipped;
}

bool Scanner::endsSlot(const Lookahead& follow, Context context, Position at) {
  const Lexeme& lexeme = tokens_[at];
  const bool startsNext = lexeme.startsLine && startsPhrase(context, at) && !isInner(markerOf(lexeme.word));
  const auto matches = [&](const Lookahead::Word& one) {
    return one.word == lexeme.word && !(one.opensOptional && startsNext);
  };
  return std::any_of(follow.words.begin(), follow.words.end(), matches) &&
         !(context == Context::Statement && isAssignment(at));
}

Scanner::BlockEnd Scanner::statementsEnd(const Lookahead& follow, Position at) {
  OpenBlocks open;
  bool followsTransfer = false;
  while (!tokens_.isEnd(at)) {
    const Marker marker = markerAt(at);
    const bool closesOwnBlock = isInner(marker) && open.has(openerOf(marker));
    const bool isForeign = !startsPhrase(Context::Statement, at) && !isAssignment(at);
    if (endsSlot(follow, Context::Statement, at) && !closesOwnBlock &&
        (open.isEmpty() || isInner(marker) || isForeign))
      return {at, true};
    const auto endsOuterSlot = [&](const Lookahead* outer) {
      return endsSlot(*outer, Context::Statement, at);
    };
    if ((marker == Marker::End && !closesOwnBlock) ||
        (isForeign && std::any_of(terminators_.begin(), terminators_.end(), endsOuterSlot)))
      break;
    const bool isTransfer = !open.awaitsBody() && isAmong(tokens_[at].word, {"return", "go", "jump", "leave",
                                                                             "cycle", "stop", "fail"});
    const Skipped skipped = skipPhrase(Context::Statement, at);
    open.pass(skipped.marker, std::exchange(followsTransfer, isTransfer));
    if (open.depth() > kMaxBlockDepth) throw LimitPassed{LimitPassed::Kind::BlockDepth, tokens_.location(at)};
    at = skipped.end;
  }
  return {at, false};
}

Scanner::BlockEnd Scanner::declarationsEnd(const Lookahead& follow, Position at) {
  std::size_t openClasses = 0;
  while (!tokens_.isEnd(at)) {
    const bool isEnd = tokens_.is(at, "end");
    if (endsSlot(follow, Context::Declaration, at) &&
        (openClasses == 0 || !startsPhrase(Context::Declaration, at)))
      return {at, true};
    if (isEnd && openClasses == 0) break;
    if (const auto prototype = startsDefinition(at) ? prototypeEnd(at) : std::nullopt) {
      const Nested nested(useDepth_);
      if (useDepth_ > kMaxUseDepth) throw LimitPassed{LimitPassed::Kind::UseDepth, tokens_.location(at)};
      const BlockEnd body = statementsEnd({{{"end"}}}, *prototype + 1);
      if (!body.isFound) return body;
      at = body.position + 1;
      continue;
    }
    if (isEnd) --openClasses;
    if (tokens_.is(at, "begin") && tokens_.is(at + 1, "class")) ++openClasses;
    at = skipPhrase(Context::Declaration, at).end;
  }
  return {at, false};
}

}  // namespace elapse::syntax
