// What the compiler knows of each function in runtime/interface.def, derived from its C declaration.
#pragma once

#include <cstdint>
#include <span>

#include "compiler/check/node.h"

namespace elapse {

enum class RuntimeEffect : std::uint8_t { Pure, Reads, Changes, Draws, Fails, Waits };

enum class CType : std::uint8_t { Void, Bool, Integer, Double, At, Frame, String, Pointer };

struct RuntimeEntry {
  const char* name;
  RuntimeEffect effect;
  CType result;
  std::span<const CType> parameters;
};

const RuntimeEntry& catalogEntry(RuntimeFunction function);

inline RuntimeFunction runtimeFunctionOf(const Node& call) {
  return static_cast<RuntimeFunction>(call.integer);
}

// Whether the node itself, apart from any routine that it calls, can give up control.
bool isWait(const Node& node);

}  // namespace elapse
