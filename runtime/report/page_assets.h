// The files that every page carries. They stay on disk, in the executable, until a page is written.
#pragma once

#include <string_view>

namespace elapse::rt {

std::string_view chartLibrary();
std::string_view pageScript();
std::string_view pageStyle();

}  // namespace elapse::rt
