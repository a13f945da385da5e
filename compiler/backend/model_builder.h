#pragma once

#include <optional>
#include <string>

#include "compiler/backend/native_code.h"

namespace elapse {

struct BuildContext {
  const Installation& installation;
  NativeCode& nativeCode;
  Inputs& inputs;
  Diagnostics& diagnostics;
  bool optimises = true;
  bool usesMpi = false;
};

// Both give nothing after errors. The executable needs only the C and C++ system libraries.
std::optional<std::string> buildExecutable(const Program& program, const BuildContext& context);
std::optional<std::string> printLlvmIr(const Program& program, const BuildContext& context);

}  // namespace elapse
