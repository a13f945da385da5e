// A program as C sees it.
#pragma once

#include <string>

#include "compiler/link/exposure.h"
#include "compiler/link/layout.h"

namespace elapse {

// Every generated header begins so.
inline constexpr std::string_view kHeaderBanner = "/* Written by `elapse build`, which will overwrite it. */";

// The name as a C identifier.
std::string cNameOf(std::string_view name);

// What a header says of the program, in the form of runtime/foreign/exposure.h.
std::string factsForC(const ExposureToC& exposure, const Layout& layout);

struct HeaderSettings {
  std::string name;       // Of the header, as an identifier.
  std::string interface;  // The text of elapse.h.
  bool isShared = false;
};

// Valid as C11 and as C++11.
std::string writeCHeader(const ExposureToC& exposure, const Layout& layout, const HeaderSettings& settings);

}  // namespace elapse
