// Binary files. After a signature and a version byte, each value is a letter and eight bytes, low byte first:
// I for an integer, D for a double, and T for the length of a text whose UTF-8 bytes follow.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

bool isBinaryDataEnded(ElAt at);

}  // namespace elapse::rt
