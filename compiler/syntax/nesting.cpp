#include "compiler/syntax/nesting.h"

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/source/spelling.h"
#include "compiler/syntax/limits.h"

namespace elapse::syntax {
namespace {

struct BlockWords {
  const char* opener;
  const char* closer;
};

BlockWords wordsOf(Marker opener) {
  switch (opener) {
    case Marker::If: return {"if", "always"};
    case Marker::Select: return {"select", "endselect"};
    case Marker::Do: return {"do", "loop"};
    case Marker::Fork: return {"fork", "endfork"};
    case Marker::Protect: return {"protect", "endprotect"};
    case Marker::Closure: return {"let ... be", "endfunction` or `endroutine"};
    default: return {"begin", "end"};
  }
}

bool isNamed(const ast::Expr& expr, std::string_view name) {
  return expr.kind == ast::ExprKind::Path && !expr.path->owner && !expr.path->subsystem &&
         foldCase(expr.path->name.text) == name;
}

constexpr std::size_t kUsualBlock = 16;

class Nester {
 public:
  Nester(Phrases phrases, Diagnostics& diagnostics)
      : phrases_(std::move(phrases)), closingElses_(findClosingElses(phrases_)), diagnostics_(diagnostics) {
    countUnclosed();
  }

  ast::Block run() { return block(); }

 private:
  // A block that is being read.
  struct Open {
    Marker opener;
    const Phrase* phrase;
    bool isDivisible;  // Whether an `else`, `case` or `finally` can still come.
  };

  int& unclosed(Marker opener) { return unclosed_[static_cast<std::size_t>(opener)]; }
  [[nodiscard]] Marker peek() const { return next_ < phrases_.size() ? phrases_[next_].marker : Marker::End; }
  [[nodiscard]] bool isAtEnd() const { return next_ >= phrases_.size(); }

  template <class Node>
  static Node& nodeOf(Phrase& phrase) {
    auto* node = std::get_if<Node>(&phrase.statement.node);
    return node != nullptr ? *node : phrase.statement.node.emplace<Node>();
  }

  // The totals tell a missing closer from a stray one.
  void countUnclosed() {
    bool sharesLoop = false;
    for (std::size_t at = 0; at < phrases_.size(); ++at) {
      const Marker marker = phrases_[at].marker;
      if (marker == Marker::AlsoLoop) sharesLoop = true;
      if (marker == Marker::Do && std::exchange(sharesLoop, false)) continue;
      if (openerOf(marker) == marker) ++unclosed(marker);
      if (isCloser(marker) || closingElses_[at]) --unclosed(openerOf(marker));
    }
  }

  static bool takes(const Open& open, Marker marker) {
    return open.opener == openerOf(marker) && (isCloser(marker) || open.isDivisible);
  }

  // Whether the marker that comes next ends the statements of the innermost block.
  bool endsBlock() {
    const Marker marker = peek();
    if (open_.empty()) return false;
    if (takes(open_.back(), marker)) return true;
    const bool isSurplus =
        isCloser(marker) ? unclosed(openerOf(marker)) < 0 : unclosed(open_.back().opener) <= 0;
    return !isSurplus &&
           std::any_of(open_.begin(), open_.end(), [&](const Open& open) { return takes(open, marker); });
  }

  ast::Block block() {
    ast::Block statements;
    if (open_.empty()) statements.reserve(std::min(phrases_.size(), kUsualBlock));
    while (!isAtEnd()) {
      if (!isInner(peek())) {
        statement(statements);
      } else if (endsBlock()) {
        break;
      } else {
        stray(phrases_[next_++]);
      }
    }
    return statements;
  }

  void stray(const Phrase& phrase) {
    const Marker opener = openerOf(phrase.marker);
    int& excuses = excused_[static_cast<std::size_t>(opener)];
    if (isCloser(phrase.marker)) ++unclosed(opener);
    if (excuses > 0 || hasUnreadPhrase_ || phrase.isBroken) {
      excuses -= isCloser(phrase.marker) && excuses > 0 ? 1 : 0;
      return;
    }
    const bool isRepeated = !open_.empty() && open_.back().opener == opener;
    diagnostics_
        .error(phrase.statement.location, "stray-marker", "this `{}` belongs to no `{}`", phrase.word,
               wordsOf(opener).opener)
        .hint(isRepeated             ? fmt::format("the last part of the `{}` around it has already begun",
                                                   wordsOf(opener).opener)
              : opener == Marker::Do ? "a loop with several statements needs `do` after its last phrase"
                                     : fmt::format("remove it, or look for a `{}` that comes too early",
                                                   wordsOf(opener).closer));
    if (!isCloser(phrase.marker) && unclosed(opener) < 0) ++excuses;
  }

  // While closers are missing, one that stands further left than the innermost block is taken for an outer
  // one's.
  bool belongsFurtherOut(const Phrase& closer) {
    const Open& inner = open_.back();
    if (unclosed(inner.opener) <= 0 || !closer.startsLine || closer.indent >= inner.phrase->indent)
      return false;
    return std::any_of(open_.begin(), open_.end() - 1, [&](const Open& open) {
      return takes(open, closer.marker) && open.phrase->indent >= closer.indent &&
             open.phrase->indent < inner.phrase->indent;
    });
  }

  bool accept(Marker marker) {
    if (isAtEnd() || peek() != marker || belongsFurtherOut(phrases_[next_])) return false;
    ++next_;
    return true;
  }

  void enter(const Phrase& phrase, Marker opener, bool isDivisible) {
    open_.push_back({opener, &phrase, isDivisible});
  }

  void close(Marker closer) {
    const Open open = open_.back();
    if (!accept(closer)) {
      if (unclosed(open.opener)-- <= 0) ++excused_[static_cast<std::size_t>(open.opener)];
      if (!open.phrase->isBroken) reportUnclosed(open);
    }
    open_.pop_back();
  }

  void reportUnclosed(const Open& open) {
    const BlockWords words = wordsOf(open.opener);
    const bool isElseIf = open.opener == Marker::If && next_ > 0 && peekBack() == Marker::EndIf && hasElseIf_;
    diagnostics_
        .error(open.phrase->statement.location, "unclosed-block", "this `{}` has no `{}`", words.opener,
               words.closer)
        .hint(isElseIf ? "every `if` needs its own `always`, also one that follows `else`"
                       : fmt::format("put `{}` after the last statement that belongs to it", words.closer));
  }

  [[nodiscard]] Marker peekBack() const { return phrases_[next_ - 1].marker; }

  void statement(ast::Block& into) {
    const Nested nested(depth_);
    Phrase& phrase = phrases_[next_++];
    if (depth_ > kMaxBlockDepth) throw LimitPassed{LimitPassed::Kind::BlockDepth, phrase.statement.location};
    switch (phrase.marker) {
      case Marker::If: nestIf(phrase); break;
      case Marker::ThenIf: nestThenIf(phrase); break;
      case Marker::Select: nestSelect(phrase); break;
      case Marker::Loop:
      case Marker::AlsoLoop: nestLoop(phrase); break;
      case Marker::Do: return nestStrayDo(phrase, into);
      case Marker::Fork: nodeOf<ast::Fork>(phrase).body = enclosed(phrase, Marker::EndFork); break;
      case Marker::Closure: nodeOf<ast::Closure>(phrase).body = enclosed(phrase, Marker::EndClosure); break;
      case Marker::Section: nodeOf<ast::Section>(phrase).body = enclosed(phrase, Marker::End); break;
      case Marker::Protect: nestProtect(phrase); break;
      default:
        hasUnreadPhrase_ = hasUnreadPhrase_ || phrase.mayOpenBlock;
        hasFind_ = hasFind_ || phrase.isBroken || std::holds_alternative<ast::Find>(phrase.statement.node);
    }
    if (!phrase.isBroken) into.push_back(std::move(phrase.statement));
  }

  ast::Block enclosed(const Phrase& phrase, Marker closer) {
    enter(phrase, openerOf(closer), false);
    ast::Block body = block();
    close(closer);
    return body;
  }

  // Returns whether the `if` is still to be closed.
  bool readBranches(ast::If& node) {
    open_.back().isDivisible = true;
    node.then = block();
    if (peek() == Marker::Else && closingElses_[next_]) return false;
    if (!accept(Marker::Else)) return true;
    hasElseIf_ = hasElseIf_ || (peek() == Marker::If && !phrases_[next_].startsLine);
    open_.back().isDivisible = false;
    node.otherwise = block();
    return true;
  }

  void nestIf(Phrase& phrase) {
    enter(phrase, Marker::If, true);
    if (readBranches(nodeOf<ast::If>(phrase))) return close(Marker::EndIf);
    ++next_;
    open_.pop_back();
  }

  // It leaves the closer to the `if` around it.
  void nestThenIf(Phrase& phrase) {
    if (open_.empty() || open_.back().opener != Marker::If) {
      if (!phrase.isBroken && !hasUnreadPhrase_) {
        diagnostics_
            .error(phrase.statement.location, "stray-then-if",
                   "this `then if` is not directly inside an `if`")
            .hint("`then if` shares the `always` of the `if` around it; write a plain `if` here");
      }
      ++excused_[static_cast<std::size_t>(Marker::If)];
      return;
    }
    const bool wasDivisible = open_.back().isDivisible;
    readBranches(nodeOf<ast::If>(phrase));
    open_.back().isDivisible = wasDivisible;
  }

  void nestSelect(Phrase& phrase) {
    auto& node = nodeOf<ast::Select>(phrase);
    enter(phrase, Marker::Select, true);
    if (const ast::Block early = block(); !early.empty()) {
      diagnostics_
          .error(early.front().location, "statement-before-case",
                 "this statement stands before the first `case`, so it would never run")
          .hint("put it before the `select`, or under a `case`");
    }
    while (accept(Marker::Case)) {
      std::vector<ast::Select::Case> own = std::move(nodeOf<ast::Select>(phrases_[next_ - 1]).cases);
      ast::Block body = block();
      if (!own.empty()) node.cases.push_back({std::move(own.front().ranges), std::move(body)});
    }
    open_.back().isDivisible = false;
    if (accept(Marker::Default)) node.otherwise = block();
    close(Marker::EndSelect);
  }

  void nestProtect(Phrase& phrase) {
    auto& node = nodeOf<ast::Protect>(phrase);
    enter(phrase, Marker::Protect, true);
    node.body = block();
    open_.back().isDivisible = false;
    if (accept(Marker::Finally)) {
      node.finally = block();
    } else if (peek() == Marker::EndProtect) {
      diagnostics_
          .error(phrase.statement.location, "protect-without-finally", "this `protect` has no `finally`")
          .hint("write `protect ... finally ... endprotect`; the last part runs on every way out");
    }
    close(Marker::EndProtect);
  }

  void nestLoop(Phrase& phrase) {
    auto& node = nodeOf<ast::Loop>(phrase);
    bool sharesCloser = phrase.marker == Marker::AlsoLoop;
    if (sharesCloser && (open_.empty() || open_.back().opener != Marker::Do)) {
      diagnostics_.error(phrase.statement.location, "stray-also", "this `also` is not directly inside a `do`")
          .hint("`also` shares the `loop` of the `do` around it; leave it out here");
      sharesCloser = false;
    }
    for (; peek() == Marker::Loop; ++next_) {
      std::vector<ast::LoopPhrase>& more = nodeOf<ast::Loop>(phrases_[next_]).phrases;
      std::move(more.begin(), more.end(), std::back_inserter(node.phrases));
      phrase.isBroken = phrase.isBroken || phrases_[next_].isBroken;
      if (node.phrases.size() > kMaxBlockDepth)
        throw LimitPassed{LimitPassed::Kind::BlockDepth, phrase.statement.location};
    }
    const bool outerHasFind = std::exchange(hasFind_, false);
    readLoopBody(phrase, sharesCloser);
    if (hasFind_) readOutcome(node);
    hasFind_ = outerHasFind || (sharesCloser && hasFind_);
  }

  void readLoopBody(Phrase& phrase, bool sharesCloser) {
    auto& node = nodeOf<ast::Loop>(phrase);
    if (peek() == Marker::Do) {
      node.hasDo = true;
      const Phrase& opener = phrases_[next_++];
      node.body = sharesCloser ? block() : enclosed(opener, Marker::EndLoop);
      return;
    }
    // What was skipped after a mistake may have been the body.
    if (phrase.isBroken) return;
    while (peek() == Marker::None && std::holds_alternative<ast::Label>(phrases_[next_].statement.node))
      statement(node.body);
    if (!isAtEnd() && !isInner(peek())) return statement(node.body);
    diagnostics_.error(phrase.statement.location, "loop-without-body", "this loop controls no statement")
        .hint("follow it with one statement, or with several between `do` and `loop`");
  }

  // The `if found` or `if none` after a loop with a `find`.
  void readOutcome(ast::Loop& loop) {
    if (peek() != Marker::If) return;
    Phrase& phrase = phrases_[next_];
    auto& test = nodeOf<ast::If>(phrase);
    const bool isNone = isNamed(test.condition, "none");
    if (!isNone && !isNamed(test.condition, "found")) return;
    ++next_;
    nestIf(phrase);
    loop.ifFound = std::move(isNone ? test.otherwise : test.then);
    loop.ifNone = std::move(isNone ? test.then : test.otherwise);
  }

  void nestStrayDo(const Phrase& phrase, ast::Block& into) {
    if (!hasUnreadPhrase_) {
      diagnostics_.error(phrase.statement.location, "stray-do", "this `do` follows no loop phrase")
          .hint("put `for`, `while` or `until` before it");
    }
    for (ast::Stmt& inner : enclosed(phrase, Marker::EndLoop)) into.push_back(std::move(inner));
  }

  static constexpr std::size_t kMarkerCount = static_cast<std::size_t>(Marker::End) + 1;

  Phrases phrases_;
  std::vector<bool> closingElses_;
  Diagnostics& diagnostics_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::vector<Open> open_;
  std::array<int, kMarkerCount> unclosed_ = {};  // Openers less closers, among those not yet reported.
  std::array<int, kMarkerCount> excused_ = {};   // Closers whose blocks have had their error.
  bool hasUnreadPhrase_ = false;
  bool hasFind_ = false;
  bool hasElseIf_ = false;
};

}  // namespace

ast::Block nest(Phrases phrases, Diagnostics& diagnostics) {
  return Nester(std::move(phrases), diagnostics).run();
}

}  // namespace elapse::syntax
