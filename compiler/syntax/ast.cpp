#include "compiler/syntax/ast.h"

#include <array>

namespace elapse::ast {
namespace {

// Higher binds tighter.
enum Level : std::uint8_t { kOr, kAnd, kNot, kTest, kSum, kProduct, kSign, kPower, kOperand };

Level levelOf(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Or: return kOr;
    case ExprKind::And: return kAnd;
    case ExprKind::Not: return kNot;
    case ExprKind::Add:
    case ExprKind::Subtract: return kSum;
    case ExprKind::Multiply:
    case ExprKind::Divide: return kProduct;
    case ExprKind::Negate: return kSign;
    case ExprKind::Power: return kPower;
    default: return expr.kind >= ExprKind::Compare ? kTest : kOperand;
  }
}

void append(std::string& text, const Expr& expr, int least);

void appendBinary(std::string& text, const Expr& expr, const char* symbol) {
  append(text, expr.operands[0], levelOf(expr));
  text += symbol;
  append(text, expr.operands[1], levelOf(expr) + 1);
}

void appendComparison(std::string& text, const Expr& expr) {
  static constexpr std::array kSymbols = {" = ", " <> ", " < ", " <= ", " > ", " >= "};
  for (std::size_t i = 0; i < expr.operands.size(); ++i) {
    if (i > 0) text += kSymbols[static_cast<std::size_t>(expr.relations[i - 1])];
    append(text, expr.operands[i], kSum);
  }
}

void appendApplication(std::string& text, const Expr& expr) {
  append(text, expr.operands[0], kOperand);
  text += '(';
  for (std::size_t i = 1; i < expr.operands.size(); ++i) {
    if (i > 1) text += ", ";
    append(text, expr.operands[i], kOr);
  }
  text += ')';
}

void appendTest(std::string& text, const Expr& expr, const std::string& test) {
  append(text, expr.operands[0], kSum);
  text += test;
}

void appendBare(std::string& text, const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Missing: break;
    case ExprKind::Invalid: text += "..."; break;
    case ExprKind::Integer:
    case ExprKind::Real: text += expr.text; break;
    case ExprKind::Text:
      text += elapse::spell(Tokens{{TokenKind::Text, false, expr.text, {}, nullptr}});
      break;
    case ExprKind::Star: text += '*'; break;
    case ExprKind::Path: text += spell(*expr.path); break;
    case ExprKind::Apply: appendApplication(text, expr); break;
    case ExprKind::Routine: text += '\'' + spell(*expr.path) + '\''; break;
    case ExprKind::Use: text += expr.text.empty() ? expr.use->first.text : expr.text; break;
    case ExprKind::Negate:
    case ExprKind::Not:
      text += expr.kind == ExprKind::Negate ? "-" : "not ";
      append(text, expr.operands[0], levelOf(expr));
      break;
    case ExprKind::Add: appendBinary(text, expr, " + "); break;
    case ExprKind::Subtract: appendBinary(text, expr, " - "); break;
    case ExprKind::Multiply: appendBinary(text, expr, " * "); break;
    case ExprKind::Divide: appendBinary(text, expr, " / "); break;
    case ExprKind::Power: appendBinary(text, expr, " ** "); break;
    case ExprKind::And: appendBinary(text, expr, " and "); break;
    case ExprKind::Or: appendBinary(text, expr, " or "); break;
    case ExprKind::Compare: appendComparison(text, expr); break;
    case ExprKind::IsTrue: appendTest(text, expr, " is true"); break;
    case ExprKind::IsEmpty: appendTest(text, expr, " is empty"); break;
    case ExprKind::IsIn: appendTest(text, expr, " is in " + spell(expr.operands[1])); break;
    case ExprKind::IsA: appendTest(text, expr, " is a " + spell(*expr.path) + " reference"); break;
    case ExprKind::DataEnded: text += "data is ended"; break;
    case ExprKind::CardIsNew: text += "card is new"; break;
    case ExprKind::ModeIs: text += "mode is " + expr.text; break;
    case ExprKind::IsExternal:
      text += (expr.operands.empty() ? "event" : spell(expr.operands[0])) + " is external";
      break;
  }
}

void append(std::string& text, const Expr& expr, int least) {
  const bool needsParentheses = levelOf(expr) < least;
  if (needsParentheses) text += '(';
  appendBare(text, expr);
  if (needsParentheses) text += ')';
}

}  // namespace

std::string spell(const Expr& expr) {
  std::string text;
  append(text, expr, kOr);
  return text;
}

std::string spell(const Path& path) {
  return (path.subsystem ? path.subsystem.text + ':' : "") + (path.owner ? path.owner.text + '\'' : "") +
         path.name.text;
}

}  // namespace elapse::ast
