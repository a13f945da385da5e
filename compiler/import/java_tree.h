// Java, as the grammar's subset has it.
#pragma once

#include <string>
#include <vector>

#include "compiler/import/xml.h"

namespace elapse::viskit {

// A place in a Text, which must outlive it. Its line and column are worked out only for a message.
struct Spot {
  const Text* text = nullptr;
  std::size_t character = 0;

  [[nodiscard]] Location where() const { return text->where(character); }
};

struct TypeName {
  std::string name;  // As written, with any package.
  std::vector<TypeName> arguments;
  int rank = 0;
  Spot spot;
};

struct Expr {
  enum class Kind : std::uint8_t {
    Integer,
    Real,
    String,  // `text` is the value, without escapes.
    Name,
    Member,      // operand.text
    Call,        // text(operands)
    MethodCall,  // first operand.text(other operands)
    Index,
    Prefix,  // `text` is the operator, here and in the next three.
    Postfix,
    Binary,
    Assignment,
    Conditional,
    Cast,  // These four have a `type`.
    NewObject,
    NewArray,  // The operands are sizes.
    Elements,  // {a, b}, whose type has no name unless `new` gave one.
  };

  Kind kind = Kind::Name;
  std::string text;
  Spot spot;
  std::vector<Expr> operands;
  TypeName type;
  int depth = 0;
};

struct Statement {
  enum class Kind : std::uint8_t {
    Block,
    Comment,      // `text`
    Declaration,  // `type`, `text`, and at most one value
    Expression,
    If,    // One value; one or two statements.
    Loop,  // At most one value; the body, then the steps of a `for`.
    Jump,  // `text` is the keyword.
  };

  Kind kind = Kind::Block;
  std::string text;
  Spot spot;
  TypeName type;
  std::vector<Expr> values;
  std::vector<Statement> body;
};

}  // namespace elapse::viskit
