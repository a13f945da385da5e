// The built-in functions and variables that are one call of the runtime each.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "compiler/check/node.h"

namespace elapse {

struct LibraryEntry {
  std::string_view name;
  // A letter for each mode: i integer, d double, t text, a alpha, b boolean, s subprogram, x pointer,
  // p process reference (as an argument, the running process if it is left out), - none.
  char result = '-';
  std::string_view parameters;
  RuntimeFunction get = {};
  std::optional<RuntimeFunction> set = std::nullopt;  // Takes the value last.
  int selector = -1;                                  // If not negative, passed before the arguments.
};

const LibraryEntry* findLibraryEntry(std::string_view foldedName);
std::vector<std::string> libraryNames();

}  // namespace elapse
