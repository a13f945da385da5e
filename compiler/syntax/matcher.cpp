#include <algorithm>

#include "compiler/syntax/dialect.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/scanner.h"

namespace elapse::syntax {

// Finds every place at which one prototype can end. It backtracks, preferring longer slots and present parts,
// but never tries a step twice at one position, so the time stays polynomial.
class Scanner::Matcher {
 public:
  Matcher(Scanner& scanner, const Pattern& pattern, Miss& miss)
      : scanner_(scanner), tokens_(scanner.tokens_), pattern_(pattern), miss_(miss) {}

  // One for each end, in ascending order.
  std::vector<Fit> run(Position at) {
    pending_.push_back({0, at});
    while (!pending_.empty()) {
      Thread thread = pending_.back();
      pending_.pop_back();
      while (advance(thread)) {
      }
    }
    std::sort(fits_.begin(), fits_.end(),
              [](const Fit& one, const Fit& other) { return one.end < other.end; });
    return std::move(fits_);
  }

 private:
  using Kind = Instruction::Kind;
  static constexpr std::size_t kNone = SIZE_MAX;

  struct Thread {
    std::size_t step;
    Position at;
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
        break;
      case Kind::Slot:
        if (isNew(thread)) fillSlot(thread, instruction);
        return false;
      case Kind::Keep: capture(thread, {instruction.slot, thread.at - instruction.target, thread.at}); break;
      case Kind::Absent: capture(thread, {instruction.slot, thread.at, thread.at}); break;
      case Kind::Branch:
      case Kind::Optional:
        if (!isNew(thread)) return false;
        pending_.push_back({instruction.target, thread.at, thread.lastCapture, thread.stretchedTo});
        if (instruction.kind == Kind::Optional && belongsToNextStatement(thread)) return false;
        break;
      case Kind::Jump: thread.step = instruction.target; return true;
      case Kind::Accept: accept(thread); return false;
    }
    ++thread.step;
    return true;
  }

  bool isNew(const Thread& thread) {
    return visited_.insert(thread.at * pattern_.code().size() + thread.step).second;
  }

  void capture(Thread& thread, Capture taken) {
    links_.push_back({taken, thread.lastCapture});
    thread.lastCapture = links_.size() - 1;
  }

  void accept(const Thread& thread) {
    // A macro is one operand, so in `twice X > 3` its last slot leaves the comparison alone.
    if (pattern_.prototype().kind == DefinitionKind::Macro && thread.stretchedTo == thread.at) return;
    if (!isNew(thread)) return;
    Fit fit{&pattern_, thread.at, {}, thread.stretchedTo != kNone};
    for (std::size_t link = thread.lastCapture; link != kNone; link = links_[link].previous) {
      fit.captures.push_back(links_[link].capture);
    }
    std::reverse(fit.captures.begin(), fit.captures.end());
    fits_.push_back(std::move(fit));
  }

  bool belongsToNextStatement(const Thread& thread) {
    const Lexeme& lexeme = tokens_[thread.at];
    if (!lexeme.startsLine || isInner(markerOf(lexeme.word))) return false;
    const bool isDeclaration = pattern_.prototype().kind == DefinitionKind::Declaration;
    if (!scanner_.startsPhrase(isDeclaration ? Context::Declaration : Context::Statement, thread.at))
      return false;
    return lexeme.word != "do";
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
    pending_.push_back({thread.step + 1, next, thread.lastCapture, isStretched ? next : thread.stretchedTo});
  }

  void offerAll(const Thread& thread, const Walk& walk) {
    for (const Position end : walk.ends) offer(thread, thread.at, end, end);
    if (walk.stop == thread.at) {
      noteMiss(thread.step, walk.stop);
    } else if (walk.ends.empty() || walk.ends.back() != walk.stop) {
      noteMiss(thread.step, walk.stop, walk.state);
    }
  }

  void fillSlot(const Thread& thread, const Instruction& instruction) {
    switch (pattern_.slotOf(instruction).kind) {
      case SlotKind::Expression:
      case SlotKind::Typed: return fillExpression(thread, instruction);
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
      case SlotKind::Number: return fillNumber(thread);
      case SlotKind::Text:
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
    if (!instruction.isRequired && scanner_.isAssignment(thread.at) && tokens_[thread.at].startsLine) return;
    const Walk plain = scanner_.walk(Rule::Expression, thread.at);
    if (instruction.isRequired || !scanner_.isAssignment(thread.at)) {
      for (const Position end : scanner_.walk(Rule::Condition, thread.at).ends) {
        if (end > plain.stop) offer(thread, thread.at, end, end, true);
      }
    }
    offerAll(thread, plain);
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
    const Lookahead follow = pattern_.lookahead(thread.step + 1);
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
  Miss& miss_;
  std::vector<Thread> pending_;
  std::vector<Link> links_;
  std::unordered_set<std::size_t> visited_;
  std::vector<Fit> fits_;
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
    std::vector<Fit> fits = Matcher(*this, entry.pattern, reading.miss).run(reading.begin);
    if (fits.empty()) continue;
    std::vector<Position> ends;
    for (const Fit& fit : fits) ends.push_back(fit.end);
    const Position end = kind == DefinitionKind::Macro ? chooseMacroEnd(ends) : chooseEnd(following, ends);
    if (end == 0) {
      unfollowed.push_back(std::move(fits.back()));
    } else {
      reading.fits.push_back(
          std::move(fits[static_cast<std::size_t>(std::find(ends.begin(), ends.end(), end) - ends.begin())]));
    }
  }
  // A whole match counts even if nonsense follows it, provided that nothing came further.
  for (Fit& fit : unfollowed) {
    if (fit.end >= reading.stop()) reading.fits.push_back(std::move(fit));
  }
  keepBestFits(kind, following, reading);
}

Position Scanner::chooseMacroEnd(const std::vector<Position>& ends) {
  for (const Position end : ends) {
    if (end != ends.back() && tokens_[end].startsLine && parsesAt(Context::Statement, end)) return end;
  }
  return ends.back();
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
  // In `Y = size` with `Z = 2` on the next line, `size` is a variable, whatever macro starts with that word.
  const bool takesAssignment = reading.end > at + 1 && tokens_[at + 1].startsLine && isAssignment(at + 1);
  if (reading.end == 0 || takesAssignment) reading.end = at;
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
