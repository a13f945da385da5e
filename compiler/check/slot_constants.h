// A `number` or `text` slot may be given the name of a constant. The definition gets its value.
#pragma once

#include <optional>

#include "compiler/syntax/prototype.h"

namespace elapse {

class Body;

bool holdsNamedConstant(const Slot& slot, const Tokens& tokens);
// The literal that the name stands for, if it is of the slot's kind.
std::optional<Tokens> literalFor(const Slot& slot, const Token& name, Body& user);
// Nothing if the match names no constant.
std::optional<Match> withLiterals(const Match& match, Body& user);

}  // namespace elapse
