#pragma once

#include <memory>
#include <optional>

#include "compiler/source/diagnostics.h"
#include "compiler/syntax/ast.h"

namespace elapse {

// `define ... to mean` and `substitute` in force; a public preamble's pass on to its importers.
struct Substitution {
  std::string word;  // Case folded.
  Tokens replacement;
};

// What shapes the syntax at some point of a module. The checker adds the prototypes; the parser adds the
// substitutions of a preamble.
class Dialect {
 public:
  Dialect();
  Dialect(const Dialect&) = delete;
  Dialect& operator=(const Dialect&) = delete;
  ~Dialect();

  // `prototype` must outlive the dialect. One that is not `isPublic` to this module matches only where its
  // first word was spelled by a definition of the module `home`.
  void add(const Prototype& prototype, std::string home, bool isPublic);
  void add(Substitution substitution);
  // Lets a `number` or `text` slot take the name of another module's constant.
  void addConstant(const std::string& foldedName, bool isPublic);
  [[nodiscard]] const std::vector<Substitution>& substitutions() const;
  // Without those that a later one has replaced.
  [[nodiscard]] std::vector<Substitution> substitutionsInForce() const;

  struct State;
  [[nodiscard]] State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

// Reads tokens a piece at a time. It reports each mistake and goes on after it. Making one is cheap.
class Parser {
 public:
  // Source is substituted and may leave out the `main` heading; the tokens of an expansion already were.
  enum class Origin : std::uint8_t { Source, Expansion };

  Parser(Tokens tokens, Origin origin, Dialect& dialect, Diagnostics& diagnostics);
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser();

  // Nothing at the preamble's `end`, or at the end of an expansion. Every BeginClass gets its EndClass.
  std::optional<ast::Decl> nextDeclaration();
  // Nothing at the end of the tokens.
  std::optional<ast::Unit> nextUnit();
  // Each of these must take all the tokens.
  ast::Block statements();
  ast::Expr expression();  // Or a condition.
  ast::Mode mode();

  // The expression that fills a slot.
  static ast::Expr expressionOf(const Tokens& tokens, Dialect& dialect, Diagnostics& diagnostics);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace elapse
