#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/store/installation.h"

namespace elapse {

enum class LinkProduct : std::uint8_t { Program, SharedLibrary };

struct LinkResult {
  bool succeeded = false;
  std::string bytes;
  std::vector<std::string> undefinedSymbols;
  std::vector<std::string> duplicateSymbols;
  std::string complaints;  // In the linker's own words.
};

// Links `arguments`, which are files and options, with the C and C++ system libraries.
LinkResult link(LinkProduct product, const std::vector<std::string>& arguments,
                const Installation& installation);

}  // namespace elapse
