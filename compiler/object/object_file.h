// An object file holds checked modules and not machine code: only the link step, which sees the whole
// program, can tell which routines wait and which variables are watched.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/object/record.h"

namespace elapse {

struct ObjectFile {
  enum class State : std::uint8_t { Usable, Native, NotAnObject, Damaged, OtherCompiler };
  State state = State::Usable;
  std::vector<ModuleRecord> modules;
};

std::string writeObjectFile(const std::vector<ModuleRecord>& modules, const Digest& compiler);
ObjectFile readObjectFile(std::string_view bytes, const Digest& compiler);

}  // namespace elapse
