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
  bool isInspectable = false;
};

// All give nothing after errors. What they build needs only the C and C++ system libraries.
// The library exports the functions of elapse.h, and `name`_open.
std::optional<std::string> buildSharedLibrary(const Program& program, const BuildContext& context,
                                              const std::string& fileName, const std::string& name);
std::optional<std::string> buildExecutable(const Program& program, const BuildContext& context);
std::optional<std::string> printLlvmIr(const Program& program, const BuildContext& context);

}  // namespace elapse
