#include "compiler/syntax/input.h"

#include <utility>

#include "compiler/syntax/limits.h"

namespace elapse::syntax {

void Input::refresh() {
  tokens.refresh(next);
  scanner.forget();
}

void Input::applyDirectives(bool isLocal) {
  while (tokens[next].startsDirective) {
    next = tokens.applyDirective(next, isLocal);
    refresh();
  }
}

void Input::take(const Reading& reading) {
  if (reading.isBuiltIn && !reading.fits.empty()) complaints.tie(reading);
  lastState_ = reading.walk.stop == reading.end ? reading.walk.state : Recognizer::kDead;
  next = reading.end;
}

std::string Input::recover(Context context, const Reading& failed) {
  std::string meant = complaints.failedPhrase(context, failed, std::exchange(lastState_, Recognizer::kDead));
  countError();
  next = scanner.resumption(context, failed);
  return meant;
}

void Input::countError() {
  if (++errorCount_ >= kMaxSyntaxErrors) throw LimitPassed{LimitPassed::Kind::Errors, tokens.location(next)};
}

ast::Expr Input::wholeCondition(Position begin, Position end) {
  const Walk walk = scanner.walkWhole(Rule::Condition, begin, end);
  if (!walk.ends.empty()) return dialect.phraseParser.condition(textOf(walk, walk.stop));
  complaints.failedPart(walk, "an expression");
  return {ast::ExprKind::Invalid, tokens.location(begin)};
}

}  // namespace elapse::syntax
