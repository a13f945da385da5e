// The expressions of the debugger's commands: those of the language, without calls, and with `Ship#3`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/inspect/symbols.h"
#include "runtime/inspect/values.h"

namespace elapse::rt {

struct Expression {
  enum class Form : std::uint8_t {
    Literal,
    Name,
    Numbered,  // `Ship#3`.
    Apply,     // (what is applied, subscripts...)
    Operation,
  };

  Form form = Form::Literal;
  std::string spelling{};
  Datum literal{};
  std::optional<QualifiedName> name{};
  std::string operation{};  // In lower case; `-` may have one operand. Or the word that is Numbered.
  std::vector<Expression> operands{};
};

// One or more, separated by commas. Both throw a Complaint.
std::vector<Expression> parseExpressions(std::string_view text);
Expression parseExpression(std::string_view text);

}  // namespace elapse::rt
