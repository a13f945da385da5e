// Turns ANTLR's tree for one phrase into ours. This class reads the parts that all phrases share; the
// builders of statements and declarations extend it.
#pragma once

#include "compiler/syntax/phrase_parser.h"
#include "compiler/syntax/scanner.h"
#include "compiler/syntax/words.h"

// It undefines the C library's EOF, so it comes last.
#include <ElapseParser.h>

namespace elapse::syntax {

using Grammar = grammar::ElapseParser;

class TreeReader {
 public:
  explicit TreeReader(const PhraseText& text) : text_(text) {}

  // In expression_builder.cpp. A part that was not written gives a Missing expression.
  ast::Expr expr(Grammar::ConditionContext* tree);
  ast::Expr expr(Grammar::GuardContext* tree);
  ast::Expr expr(Grammar::ValueContext* tree);
  ast::Expr expr(Grammar::ExpressionContext* tree);
  ast::Expr expr(Grammar::OperandContext* tree);
  ast::Expr expr(Grammar::PlaceContext* tree);
  ast::Expr expr(Grammar::ThingContext* tree) { return tree != nullptr ? expr(tree->place()) : ast::Expr{}; }
  ast::Expr expr(Grammar::PathContext* tree);
  std::vector<ast::Expr> exprs(Grammar::PlacesContext* tree);
  std::vector<ast::Expr> exprs(Grammar::ValuesContext* tree);
  ast::Expr literal(antlr4::Token* token);
  ast::Expr star(antlr4::Token* token) { return {ast::ExprKind::Star, location(token)}; }
  ast::Name name(antlr4::Token* token);
  ast::Name name(Grammar::NameContext* tree) { return tree != nullptr ? name(tree->start) : ast::Name{}; }
  std::vector<ast::Name> names(Grammar::NamesContext* tree);
  ast::Path path(Grammar::PathContext* tree);
  std::vector<ast::Path> paths(Grammar::PathsContext* tree);

  // In define_builder.cpp.
  ast::Mode mode(Grammar::FullModeContext* tree);
  ast::Signature signature(Grammar::SignatureContext* tree);
  ast::DefineVariables build(Grammar::DefineVariablesContext* tree);
  ast::DefineConstants build(Grammar::DefineConstantsContext* tree);
  ast::Normally build(Grammar::NormallyContext* tree);
  ast::Statistic statistic(Grammar::StatisticContext* tree);

  Location location(antlr4::Token* token) { return text_.tokens.location(positionOf(token)); }
  Location location(antlr4::ParserRuleContext* tree) {
    return text_.tokens.span(positionOf(tree->start), endOf(tree->stop));
  }
  const Token& tokenOf(antlr4::Token* token) { return *text_.tokens[positionOf(token)].token; }
  // In lower case; empty for a word that was not written.
  std::string_view word(antlr4::Token* token) {
    return token != nullptr ? text_.tokens[positionOf(token)].word : std::string_view();
  }
  std::string_view firstWord(antlr4::ParserRuleContext* tree) { return word(tree->start); }

 protected:
  // The rule that `tree` chose among its alternatives.
  static antlr4::ParserRuleContext* chosen(antlr4::ParserRuleContext* tree) {
    return static_cast<antlr4::ParserRuleContext*>(tree->children.front());
  }
  Diagnostics& diagnostics() { return text_.diagnostics; }
  void addMode(ast::Mode& mode, Grammar::ModeNameContext* tree);
  void addRank(ast::Mode& mode, Grammar::DimensionsContext* tree);
  // The value of an INTEGER, or `least` after an error if it is not in the range.
  int count(antlr4::Token* token, int least, int most, std::string_view what);

 private:
  class Arithmetic;

  [[nodiscard]] Position positionOf(antlr4::Token* token) const {
    return text_.walk.steps[token->getTokenIndex()].position;
  }
  [[nodiscard]] Position endOf(antlr4::Token* token) const {
    const std::size_t next = token->getTokenIndex() + 1;
    return next < text_.walk.steps.size() ? text_.walk.steps[next].position : text_.walk.stop;
  }
  ast::Expr logic(const std::vector<Grammar::ClauseContext*>& clauses,
                  const std::vector<antlr4::Token*>& operators);
  ast::Expr clause(Grammar::ClauseContext* tree);
  ast::Expr comparison(Grammar::ClauseContext* tree);
  ast::Relation relation(Grammar::RelationContext* tree);
  ast::Expr test(ast::Expr subject, Grammar::TestContext* tree);
  ast::Expr inputTest(Grammar::InputTestContext* tree);
  ast::Expr root(Grammar::PlaceContext* tree);
  ast::Expr routineConstant(antlr4::Token* token);
  std::vector<ast::Mode> argumentModes(Grammar::ArgumentModesContext* tree);
  void addProperty(ast::DefineVariables& node, Grammar::PropertyContext* tree);
  void conflict(Location where, std::string_view property);

  const PhraseText& text_;
};

// If `tree` is of one of the `Trees`, stores what the builder's overload for it makes.
template <class... Trees, class Builder, class Node>
bool buildOneOf(Builder& builder, antlr4::ParserRuleContext* tree, Node& node) {
  return ((grammar::isExactly<Trees>(*tree) && (node = builder.build(static_cast<Trees*>(tree)), true)) ||
          ...);
}

std::optional<ast::Stmt> buildStatement(const PhraseText& text, Grammar::StatementContext* tree);
ast::Stmt buildAssignment(const PhraseText& text, Grammar::AssignmentContext* tree);
// `tree` is one of the statements of input and output.
void buildTransfer(const PhraseText& text, antlr4::ParserRuleContext* tree, ast::Stmt& into);
std::optional<ast::Decl> buildDeclaration(const PhraseText& text, Grammar::DeclarationContext* tree);
ast::Unit buildHeading(const PhraseText& text, Grammar::HeadingContext* tree);

// Names without their trailing periods, as the lexer gives them.
inline std::string withoutPeriods(std::string text) {
  text.erase(text.find_last_not_of('.') + 1);
  return text;
}

}  // namespace elapse::syntax
