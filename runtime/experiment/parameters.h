// The globals of a model that the command line can set.
#pragma once

#include <span>
#include <string_view>

#include "runtime/interface.h"

namespace elapse::rt {

std::span<const ElParameter> parametersOf(const ElProgram& program);

// In any letter case. Null if there is none.
const ElParameter* findParameter(const ElProgram& program, std::string_view name);

bool isValueOf(ElParameterMode mode, std::string_view value);

// Such as "an integer".
const char* describeMode(ElParameterMode mode);

}  // namespace elapse::rt
