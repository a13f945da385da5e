#include "compiler/syntax/use.h"

// Last, as it includes ANTLR.
#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

using ast::Expr;
using ast::ExprKind;
using ast::Relation;

// From the start of `first` to the end of `last`, if they share a line.
Location join(Location first, Location last) {
  if (first.line == last.line && first.file == last.file && first.via == last.via &&
      last.column >= first.column) {
    first.length = static_cast<std::uint16_t>(last.column + last.length - first.column);
  }
  return first;
}

Expr unary(ExprKind kind, Location where, Expr operand) {
  Expr node{kind, where};
  node.operands.push_back(std::move(operand));
  return node;
}

Expr binary(ExprKind kind, Expr left, Expr right) {
  Expr node{kind, join(left.location, right.location)};
  node.operands.reserve(2);
  node.operands.push_back(std::move(left));
  node.operands.push_back(std::move(right));
  return node;
}

Expr negatedIf(bool isNegated, Expr operand) {
  const Location where = operand.location;
  return isNegated ? unary(ExprKind::Not, where, std::move(operand)) : std::move(operand);
}

Relation opposite(Relation relation) {
  switch (relation) {
    case Relation::Equal: return Relation::NotEqual;
    case Relation::NotEqual: return Relation::Equal;
    case Relation::Less: return Relation::GreaterOrEqual;
    case Relation::LessOrEqual: return Relation::Greater;
    case Relation::Greater: return Relation::LessOrEqual;
    case Relation::GreaterOrEqual: break;
  }
  return Relation::Less;
}

}  // namespace

// Applies the precedence of operators to a flat run of operands. Each level associates to the left.
class TreeReader::Arithmetic {
 public:
  Arithmetic(TreeReader& reader, Grammar::ExpressionContext* tree) : reader_(reader), tree_(tree) {}

  Expr sum() {
    Expr left = product();
    while (!following().empty()) {
      const ExprKind kind = following() == "+" ? ExprKind::Add : ExprKind::Subtract;
      left = binary(kind, std::move(left), product());
    }
    return left;
  }

  static Expr withSigns(TreeReader& reader, Grammar::OperandContext* tree, Expr operand) {
    for (auto sign = tree->signs.rbegin(); sign != tree->signs.rend(); ++sign) {
      if (reader.word(*sign) == "+") continue;
      const Location where = join(reader.location(*sign), operand.location);
      operand = unary(ExprKind::Negate, where, std::move(operand));
    }
    return operand;
  }

  static Expr withoutSigns(TreeReader& reader, Grammar::OperandContext* tree) {
    if (tree->named != nullptr) return reader.expr(tree->named);
    if (tree->literal != nullptr) return reader.literal(tree->literal);
    Expr inner = reader.expr(tree->inner);
    if (!inner.operands.empty() && tree->signs.empty()) inner.location = reader.location(tree);
    return inner;
  }

 private:
  // The operator after the operands read so far.
  std::string_view following() {
    return next_ <= tree_->operators.size() ? reader_.word(tree_->operators[next_ - 1]) : std::string_view();
  }

  Expr product() {
    Expr left = power();
    while (following() == "*" || following() == "/") {
      const ExprKind kind = following() == "*" ? ExprKind::Multiply : ExprKind::Divide;
      left = binary(kind, std::move(left), power());
    }
    return left;
  }

  // `-X ** 2` is `-(X ** 2)`.
  Expr power() {
    Grammar::OperandContext* base = tree_->operands[next_++];
    Expr left = withoutSigns(reader_, base);
    while (following() == "**")
      left = binary(ExprKind::Power, std::move(left), reader_.expr(tree_->operands[next_++]));
    return withSigns(reader_, base, std::move(left));
  }

  TreeReader& reader_;
  Grammar::ExpressionContext* tree_;
  std::size_t next_ = 0;
};

// ---- Names ----

ast::Name TreeReader::name(antlr4::Token* token) {
  const Token& own = tokenOf(token);
  return {own.text, own.location, own.scope};
}

std::vector<ast::Name> TreeReader::names(Grammar::NamesContext* tree) {
  std::vector<ast::Name> result;
  if (tree == nullptr) return result;
  for (Grammar::NameContext* item : tree->name()) result.push_back(name(item));
  return result;
}

ast::Path TreeReader::path(Grammar::PathContext* tree) {
  if (tree == nullptr) return {};
  ast::Path result{name(tree->parts.back())};
  const std::size_t first = tree->colon != nullptr ? 1 : 0;
  if (first == 1) result.subsystem = name(tree->parts.front());
  if (tree->parts.size() > first + 1) result.owner = name(tree->parts[first]);
  return result;
}

std::vector<ast::Path> TreeReader::paths(Grammar::PathsContext* tree) {
  std::vector<ast::Path> result;
  if (tree == nullptr) return result;
  for (Grammar::PathContext* item : tree->path()) result.push_back(path(item));
  return result;
}

// ---- Operands ----

Expr TreeReader::literal(antlr4::Token* token) {
  const Token& own = tokenOf(token);
  const ExprKind kind = own.kind == TokenKind::Integer ? ExprKind::Integer
                        : own.kind == TokenKind::Real  ? ExprKind::Real
                                                       : ExprKind::Text;
  return {kind, own.location, own.text};
}

Expr TreeReader::expr(Grammar::PathContext* tree) {
  return {ExprKind::Path, location(tree), {}, std::make_shared<const ast::Path>(path(tree))};
}

Expr TreeReader::routineConstant(antlr4::Token* token) {
  const Token& own = tokenOf(token);
  if (own.text.find('(') != std::string::npos) {
    diagnostics()
        .error(own.location, "subscripted-routine-constant", "`'{}'` is a label, and a label is not a value",
               own.text)
        .hint("a routine constant is just a name between apostrophes");
    return {ExprKind::Invalid, own.location};
  }
  std::string rest = own.text;
  const auto takeUpTo = [&](char mark) {
    const std::size_t end = rest.find(mark);
    if (end == std::string::npos) return ast::Name{};
    ast::Name part{withoutPeriods(rest.substr(0, end)), own.location, own.scope};
    rest.erase(0, end + 1);
    return part;
  };
  ast::Path routine;
  routine.subsystem = takeUpTo(':');
  routine.owner = takeUpTo('\'');
  routine.name = {withoutPeriods(rest), own.location, own.scope};
  return {ExprKind::Routine, own.location, {}, std::make_shared<const ast::Path>(std::move(routine))};
}

Expr TreeReader::root(Grammar::PlaceContext* tree) {
  if (tree->root != nullptr) return expr(tree->root);
  if (tree->inner != nullptr) return expr(tree->inner);
  if (tree->routine != nullptr) {
    Expr routine = expr(tree->routine);
    routine.kind = ExprKind::Routine;
    return routine;
  }
  if (tree->whole->getType() == Grammar::QUOTED) return routineConstant(tree->whole);
  const Reading& macro = text_.scanner.macroAt(positionOf(tree->whole));
  Expr use{ExprKind::Use, text_.tokens.span(macro.begin, macro.end),
           spell(text_.tokens.slice(macro.begin, macro.end))};
  std::replace(use.text.begin(), use.text.end(), '\n', ' ');
  use.use = std::make_shared<const Use>(makeUse(text_.tokens, macro));
  return use;
}

Expr TreeReader::expr(Grammar::PlaceContext* tree) {
  if (tree == nullptr) return {};
  Expr result = root(tree);
  for (Grammar::ArgumentsContext* list : tree->lists) {
    Expr applied{ExprKind::Apply, join(result.location, location(list->stop))};
    applied.operands.reserve(list->items.size() + 1);
    applied.operands.push_back(std::move(result));
    for (Grammar::ArgumentContext* item : list->items) {
      applied.operands.push_back(item->inner != nullptr ? expr(item->inner) : star(item->start));
    }
    result = std::move(applied);
  }
  return result;
}

Expr TreeReader::expr(Grammar::OperandContext* tree) {
  return Arithmetic::withSigns(*this, tree, Arithmetic::withoutSigns(*this, tree));
}

Expr TreeReader::expr(Grammar::ExpressionContext* tree) {
  return tree != nullptr ? Arithmetic(*this, tree).sum() : Expr{};
}

std::vector<Expr> TreeReader::exprs(Grammar::PlacesContext* tree) {
  std::vector<Expr> result;
  if (tree == nullptr) return result;
  for (Grammar::PlaceContext* item : tree->place()) result.push_back(expr(item));
  return result;
}

std::vector<Expr> TreeReader::exprs(Grammar::ValuesContext* tree) {
  std::vector<Expr> result;
  if (tree == nullptr) return result;
  for (Grammar::ValueContext* item : tree->value()) result.push_back(expr(item));
  return result;
}

// ---- Conditions ----

Expr TreeReader::expr(Grammar::ConditionContext* tree) {
  return tree != nullptr ? logic(tree->clauses, tree->operators) : Expr{};
}

Expr TreeReader::expr(Grammar::GuardContext* tree) {
  return tree != nullptr ? logic(tree->clauses, tree->operators) : Expr{};
}

Expr TreeReader::expr(Grammar::ValueContext* tree) {
  return tree != nullptr ? logic(tree->clauses, tree->operators) : Expr{};
}

Expr TreeReader::logic(const std::vector<Grammar::ClauseContext*>& clauses,
                       const std::vector<antlr4::Token*>& operators) {
  std::size_t next = 0;
  const auto conjunction = [&] {
    Expr left = clause(clauses[next++]);
    while (next < clauses.size() && word(operators[next - 1]) == "and")
      left = binary(ExprKind::And, std::move(left), clause(clauses[next++]));
    return left;
  };
  Expr left = conjunction();
  while (next < clauses.size()) left = binary(ExprKind::Or, std::move(left), conjunction());
  return left;
}

Expr TreeReader::clause(Grammar::ClauseContext* tree) {
  Expr result = tree->input != nullptr     ? inputTest(tree->input)
                : tree->subject != nullptr ? expr(tree->subject)
                                           : comparison(tree);
  if (tree->check != nullptr) result = test(std::move(result), tree->check);
  for (Grammar::TruthContext* truth : tree->truths) {
    const bool isFalse = (word(truth->kind) == "false") != (truth->negated != nullptr);
    const Location where = join(result.location, location(truth->stop));
    result = unary(isFalse ? ExprKind::Not : ExprKind::IsTrue, where, std::move(result));
  }
  for (auto negation = tree->negations.rbegin(); negation != tree->negations.rend(); ++negation) {
    const Location where = join(location(*negation), result.location);
    result = unary(ExprKind::Not, where, std::move(result));
  }
  return result;
}

Expr TreeReader::comparison(Grammar::ClauseContext* tree) {
  if (tree->relations.empty()) return expr(tree->sides.front());
  Expr chain{ExprKind::Compare};
  chain.operands.reserve(tree->sides.size());
  for (Grammar::ExpressionContext* side : tree->sides) chain.operands.push_back(expr(side));
  for (Grammar::RelationContext* between : tree->relations) chain.relations.push_back(relation(between));
  chain.location = join(chain.operands.front().location, chain.operands.back().location);
  return chain;
}

Relation TreeReader::relation(Grammar::RelationContext* tree) {
  const std::string_view kind = word(tree->kind);
  const bool orEqual = tree->orEqual != nullptr;
  Relation result = Relation::Equal;
  if (isAmong(kind, {"<>", "ne"})) result = Relation::NotEqual;
  if (isAmong(kind, {"<", "ls", "lt", "less"})) result = orEqual ? Relation::LessOrEqual : Relation::Less;
  if (isAmong(kind, {">", "gr", "gt", "greater"}))
    result = orEqual ? Relation::GreaterOrEqual : Relation::Greater;
  if (isAmong(kind, {"<=", "le"})) result = Relation::LessOrEqual;
  if (isAmong(kind, {">=", "ge"})) result = Relation::GreaterOrEqual;
  return tree->negated != nullptr ? opposite(result) : result;
}

Expr TreeReader::test(Expr subject, Grammar::TestContext* tree) {
  const std::string_view kind = word(tree->kind);
  const Location where = join(subject.location, location(tree->stop));
  Expr result = unary(ExprKind::IsEmpty, where, std::move(subject));
  if (kind == "in") {
    result.kind = ExprKind::IsIn;
    result.operands.push_back(expr(tree->thing()));
  } else if (kind == "a" || kind == "an") {
    result.kind = ExprKind::IsA;
    result.path = std::make_shared<const ast::Path>(path(tree->path()));
  } else if (isAmong(kind, {"internal", "external", "endogenous", "exogenous"})) {
    result.kind = ExprKind::IsExternal;
    result = negatedIf(isAmong(kind, {"internal", "endogenous"}), std::move(result));
  } else if (kind != "empty") {
    result.kind = ExprKind::Compare;
    result.operands.push_back({ExprKind::Integer, location(tree->kind), "0"});
    result.relations = {kind == "zero"       ? Relation::Equal
                        : kind == "positive" ? Relation::Greater
                                             : Relation::Less};
  }
  return negatedIf(tree->negated != nullptr, std::move(result));
}

Expr TreeReader::inputTest(Grammar::InputTestContext* tree) {
  const std::string_view state = word(tree->state);
  Expr result{ExprKind::IsExternal, location(tree)};
  if (state == "ended") result.kind = ExprKind::DataEnded;
  if (state == "new") result.kind = ExprKind::CardIsNew;
  if (word(tree->kind) == "mode") {
    result.kind = ExprKind::ModeIs;
    result.text = state;
  }
  return negatedIf((tree->negated != nullptr) != isAmong(state, {"internal", "endogenous"}),
                   std::move(result));
}

}  // namespace elapse::syntax
