#pragma once

#include "compiler/syntax/scanner.h"

namespace elapse::syntax {

// What each of the reading's matches gave its slots.
Use makeUse(TokenBuffer& tokens, const Reading& reading);

}  // namespace elapse::syntax
