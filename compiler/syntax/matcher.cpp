#include <algorithm>
#include <memory_resource>
#include <utility>

#include "compiler/source/spelling.h"
#include "compiler/syntax/dialect.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/scanner.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {

// Finds every place at which one prototype can end. It backtracks, preferring longer slots and present parts,
// but never tries a step twice at one position, so the time stays polynomial.
class Scanner::Matcher {
 public:
  Matcher(Scanner& scanner, const Pattern& pattern, Context context, Miss& miss)
      : scanner_(scanner), tokens_(scanner.tokens_), pattern_(pattern), context_(context), miss_(miss) {}

  // Ascending.
  std::vector<Position> findEnds(Position at) {
    begin_ = at;
    pending_.push_back({0, at});
    while (!pending_.empty()) {
      Thread thread = pending_.back();
      pending_.pop_back();
      while (advance(thread)) {
      }
    }
    std::vector<Position> ends;
    for (const Thread& thread : accepted_) ends.push_back(thread.at);
    std::sort(ends.begin(), ends.end());
    return ends;
  }

  [[nodiscard]] Fit fitAt(Position end) const {
    const Thread& thread =
        *std::find_if(accepted_.begin(), accepted_.end(), [&](const Thread& one) { return one.at == end; });
    Fit fit{&pattern_, end, {}, thread.stretchedTo != kNone};
    for (std::size_t link = thread.lastCapture; link != kNone; link = links_[link].previous) {
      fit.captures.push_back(links_[link].capture);
    }
    std::reverse(fit.captures.begin(), fit.captures.end());
    return fit;
  }

  [[nodiscard]] bool endsWithOwnWord(Position end) const {
    return std::ranges::none_of(fitAt(end).captures, [&](const Capture& taken) {
      const SlotKind kind = pattern_.prototype().slots[static_cast<std::size_t>(taken.slot)].kind;
      return taken.begin < end && taken.end == end && kind != SlotKind::Choice;
    });
  }

 private:
  using Kind = Instruction::Kind;
  static constexpr std::size_t kNone = SIZE_MAX;
  static constexpr std::size_t kMostAttempts = 25 * kMaxPhraseTokens;

  struct Thread {
    std::size_t step;
    Position at;
    std::size_t afterToken = 0;  // The step that followed the last token taken.
    std::size_t lastCapture = kNone;
    Position stretchedTo = kNone;  // The end of the last condition that an expression slot took.
  };
  struct Link {
    Capture capture;
    std::size_t previous;
  };

  // False when the thread has ended, or has been put off as others.
  bool advance(Thread& thread) {
    const Instruction& instruction = pattern_.code()[thread.step];
    switch (instruction.kind) {
      case Kind::Literal:
        if (!tokens_.is(thread.at, instruction.word)) return noteMiss(thread.step, thread.at);
        ++thread.at;
        thread.afterToken = thread.step + 1;
        break;
      case Kind::Slot:
        if (!isBlockSlot(pattern_.slotOf(instruction)) && leavesLineAlone(thread)) return false;
        if (isNew(thread)) fillSlot(thread, instruction);
        return false;
      case Kind::Keep: capture(thread, {instruction.slot, thread.at - instruction.target, thread.at}); break;
      case Kind::Absent: capture(thread, {instruction.slot, thread.at, thread.at}); break;
      case Kind::Branch:
      case Kind::Optional:
        if (!isNew(thread)) return false;
        pending_.push_back(
            {instruction.target, thread.at, thread.afterToken, thread.lastCapture, thread.stretchedTo});
        if (instruction.kind == Kind::Optional && belongsToNextStatement(thread)) return false;
        break;
      case Kind::Jump: thread.step = instruction.target; return true;
      case Kind::Accept: accept(thread); return false;
    }
    ++thread.step;
    return true;
  }

  bool isNew(const Thread& thread) {
    const std::size_t state = (thread.at - begin_) * pattern_.code().size() + thread.step;
    std::uint64_t& word = wordOf(state / 64);
    const std::uint64_t bit = std::uint64_t{1} << state % 64;
    return (std::exchange(word, word | bit) & bit) == 0;
  }

  // A block slot can leap far ahead.
  std::uint64_t& wordOf(std::size_t index) {
    return index < visitedNear_.size() ? visitedNear_[index] : visitedFar_[index];
  }

  void capture(Thread& thread, Capture taken) {
    if (links_.size() >= kMostAttempts)
      throw LimitPassed{LimitPassed::Kind::PhraseLength, tokens_.location(begin_)};
    links_.push_back({taken, thread.lastCapture});
    thread.lastCapture = links_.size() - 1;
  }

  void accept(const Thread& thread) {
    // A macro is one operand, so in `twice X > 3` its last slot leaves the comparison alone.
    if (pattern_.prototype().kind == DefinitionKind::Macro && thread.stretchedTo == thread.at) return;
    if (isNew(thread)) accepted_.push_back(thread);
  }

  [[nodiscard]] Context context() const {
    return pattern_.prototype().kind == DefinitionKind::Declaration ? context_ : Context::Statement;
  }

  // A slot that the use can do without leaves alone a line that stands by itself.
  bool leavesLineAlone(const Thread& thread) {
    if (!tokens_[thread.at].startsLine) return false;

    // In `Y = size` above `Z = 2`, `size` is a variable, whatever macro starts with that word.
    const bool mayBeName = pattern_.prototype().kind == DefinitionKind::Macro && thread.at == begin_ + 1;
    return (mayBeName || pattern_.code()[thread.afterToken].canBreak) &&
           scanner_.parsesAt(context(), thread.at);
  }

  bool belongsToNextStatement(const Thread& thread) {
    const Lexeme& lexeme = tokens_[thread.at];
    if (!lexeme.startsLine || isInner(markerOf(lexeme.word))) return false;
    return lexeme.word != "do" && scanner_.startsPhrase(context(), thread.at) &&
           pattern_.opensWith(thread.step, lexeme.word);
  }

  bool noteMiss(std::size_t step, Position stop, Recognizer::State insideSlot = Recognizer::kDead) {
    if (stop > miss_.stop) miss_ = {&pattern_, stop, {}, Recognizer::kDead, std::nullopt};
    if (stop == miss_.stop && miss_.pattern == &pattern_ && !miss_.unclosedSlot) {
      if (insideSlot != Recognizer::kDead) {
        miss_.insideSlot = insideSlot;
      } else {
        miss_.steps.push_back(step);
      }
    }
    return false;
  }

  // What is offered last is tried first.
  void offer(Thread thread, Position begin, Position end, Position next, bool isStretched = false) {
    capture(thread, {pattern_.code()[thread.step].slot, begin, end});
    pending_.push_back({thread.step + 1, next, thread.step + 1, thread.lastCapture,
                        isStretched ? next : thread.stretchedTo});
  }

  void offerAll(const Thread& thread, const Walk& walk) {
    for (const Position end : walk.ends) offer(thread, thread.at, end, end);
    if (walk.stop == thread.at) {
      noteMiss(thread.step, walk.stop);
    } else if (walk.ends.empty() || walk.ends.back() != walk.stop) {
      noteMiss(thread.step, walk.stop, walk.state);
    }
  }

  static bool namesClass(const Slot& slot) {
    return !isAmong(foldCase(slot.modeName.text),
                    {"integer", "integer2", "integer4", "real", "double", "alpha", "boolean"});
  }

  void fillSlot(const Thread& thread, const Instruction& instruction) {
    switch (pattern_.slotOf(instruction).kind) {
      case SlotKind::Typed:
        // No operator gives an object, so `size of List * 2` leaves the product alone.
        if (pattern_.prototype().kind == DefinitionKind::Macro && namesClass(pattern_.slotOf(instruction))) {
          if (const Walk place = scanner_.walk(Rule::Place, thread.at); !place.ends.empty())
            return offerAll(thread, place);
        }
        return fillExpression(thread, instruction);
      case SlotKind::Expression: return fillExpression(thread, instruction);
      case SlotKind::Condition: return offerAll(thread, scanner_.walk(Rule::Condition, thread.at));
      case SlotKind::Variable:
        if (tokens_.has(thread.at, TokenKind::Quoted)) break;
        return offerAll(thread, scanner_.walk(Rule::Place, thread.at));
      case SlotKind::Name:
        if (tokens_.isGroup(thread.at, "(") && tokens_.has(thread.at + 1, TokenKind::Word) &&
            tokens_.isGroup(thread.at + 2, ")")) {
          return offer(thread, thread.at + 1, thread.at + 2, thread.at + 3);
        }
        return offerAll(thread, scanner_.walk(Rule::Path, thread.at));
      case SlotKind::Mode: return offerAll(thread, scanner_.walk(Rule::Mode, thread.at));
      case SlotKind::Number:
        if (!offerConstant(thread)) fillNumber(thread);
        return;
      case SlotKind::Text:
        if (offerConstant(thread)) return;
        if (tokens_.has(thread.at, TokenKind::Text))
          return offer(thread, thread.at, thread.at + 1, thread.at + 1);
        break;
      case SlotKind::Statements:
      case SlotKind::Declarations: return fillBlock(thread, pattern_.slotOf(instruction).kind);
      case SlotKind::Choice: break;
    }
    noteMiss(thread.step, thread.at);
  }

  // A condition is a value too, but it is only the second choice, since `=` and `and` may be the prototype's.
  void fillExpression(const Thread& thread, const Instruction& instruction) {
    const Walk plain = scanner_.walk(Rule::Expression, thread.at);
    if (instruction.isRequired || !scanner_.isAssignment(thread.at)) {
      for (const Position end : scanner_.walk(Rule::Condition, thread.at).ends) {
        if (end > plain.stop) offer(thread, thread.at, end, end, true);
      }
    }
    offerAll(thread, plain);
  }

  // The checker finds its value, and whether that is of the slot's kind.
  bool offerConstant(const Thread& thread) {
    const bool isConstant = tokens_.has(thread.at, TokenKind::Word) &&
                            scanner_.dialect_.mayNameConstant(*tokens_[thread.at].token);
    if (isConstant) offer(thread, thread.at, thread.at + 1, thread.at + 1);
    return isConstant;
  }

  void fillNumber(const Thread& thread) {
    const bool isGrouped = tokens_.isGroup(thread.at, "(");
    const Position begin = thread.at + (isGrouped ? 1 : 0);
    const Position digits = begin + (tokens_.is(begin, "-") || tokens_.is(begin, "+") ? 1 : 0);
    const bool isNumber = tokens_.has(digits, TokenKind::Integer) || tokens_.has(digits, TokenKind::Real);
    if (isNumber && (!isGrouped || tokens_.isGroup(digits + 1, ")"))) {
      offer(thread, begin, digits + 1, digits + (isGrouped ? 2 : 1));
    } else {
      noteMiss(thread.step, thread.at);
    }
  }

  void fillBlock(const Thread& thread, SlotKind kind) {
    const Lookahead& follow = pattern_.lookahead(thread.step + 1);
    scanner_.terminators_.push_back(&follow);
    const BlockEnd end = kind == SlotKind::Statements ? scanner_.statementsEnd(follow, thread.at)
                                                      : scanner_.declarationsEnd(follow, thread.at);
    scanner_.terminators_.pop_back();
    if (end.isFound) {
      offer(thread, thread.at, end.position, end.position);
    } else if (end.position >= miss_.stop) {
      miss_ = {&pattern_, end.position, {thread.step}, Recognizer::kDead, thread.at};
    }
  }

  Scanner& scanner_;
  TokenBuffer& tokens_;
  const Pattern& pattern_;
  Context context_;
  Miss& miss_;
  Position begin_ = 0;
  // Most matches are short, and need no allocation.
  std::array<std::byte, 4096> room_;
  std::pmr::monotonic_buffer_resource memory_{room_.data(), room_.size()};
  std::pmr::vector<Thread> pending_{&memory_};
  std::pmr::vector<Link> links_{&memory_};
  // A bit for each step at each position.
  std::array<std::uint64_t, 128> visitedNear_ = {};
  std::pmr::unordered_map<std::size_t, std::uint64_t> visitedFar_{&memory_};
  std::pmr::vector<Thread> accepted_{&memory_};
};

// Leaves the longest matches in `reading`, whose `end` stays 0 if there is none.
void Scanner::matchAll(DefinitionKind kind, Context following, Reading& reading) {
  const auto* entries = dialect_.find(kind, tokens_[reading.begin].word);
  if (entries == nullptr) return;
  const Nested nested(useDepth_);
  if (useDepth_ > kMaxUseDepth)
    throw LimitPassed{LimitPassed::Kind::UseDepth, tokens_.location(reading.begin)};
  std::vector<Fit> unfollowed;
  for (const auto& entry : *entries) {
    if (!entry.isVisibleTo(*tokens_[reading.begin].token)) continue;
    Matcher matcher(*this, entry.pattern(), following, reading.miss);
    std::vector<Position> ends = matcher.findEnds(reading.begin);
    if (ends.empty()) continue;
    // In `at the end`, a word that the prototype spells is not left over to close a block.
    const Position last = ends.back() - 1;
    if (ends.size() > 1 && !tokens_[last].startsLine && matcher.endsWithOwnWord(ends.back()))
      std::erase(ends, last);
    const Position end =
        kind == DefinitionKind::Macro ? ends.back() : chooseEnd(following, ends, Preference::Longest);
    (end != 0 ? reading.fits : unfollowed).push_back(matcher.fitAt(end != 0 ? end : ends.back()));
  }
  // A whole match counts even if nonsense follows it, provided that nothing came further.
  for (Fit& fit : unfollowed) {
    if (fit.end >= reading.stop()) reading.fits.push_back(std::move(fit));
  }
  keepBestFits(kind, following, reading);
}

void Scanner::keepBestFits(DefinitionKind kind, Context following, Reading& reading) {
  std::vector<Fit>& fits = reading.fits;
  if (fits.empty()) return;
  const auto merit = [&](const Fit& fit) {
    const bool restParses = kind == DefinitionKind::Macro || fits.size() == 1 || parsesAt(following, fit.end);
    return std::tuple(restParses, fit.end, !fit.isStretched);
  };
  auto best = merit(fits.front());
  for (const Fit& fit : fits) best = std::max(best, merit(fit));
  std::erase_if(fits, [&](const Fit& fit) {
    return fit.end != std::get<1>(best) || fit.isStretched == std::get<2>(best);
  });
  reading.end = fits.front().end;
}

const Reading& Scanner::macroAt(Position at) {
  if (const auto known = macros_.find(at); known != macros_.end()) return known->second;
  Reading reading;
  reading.begin = at;
  matchAll(DefinitionKind::Macro, Context::Statement, reading);
  if (reading.end == 0) reading.end = at;
  return macros_.emplace(at, std::move(reading)).first->second;
}

const Reading* Scanner::nearestMacro(const Reading& failed) {
  const Reading* nearest = nullptr;
  for (Position at = failed.begin; at <= failed.stop(); ++at) {
    const auto known = macros_.find(at);
    if (known == macros_.end() || known->second) continue;
    const Position stop = known->second.miss.stop;
    if (stop > at + 1 && stop >= failed.stop() && (nearest == nullptr || stop >= nearest->miss.stop))
      nearest = &known->second;
  }
  return nearest;
}

}  // namespace elapse::syntax
