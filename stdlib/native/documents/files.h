// Whole files. A failure is a std::runtime_error, which calls the file `name`.
#pragma once

#include <string>
#include <string_view>

namespace elapse::documents {

std::string readBytes(const std::string& path, const std::string& name);

// An earlier file stays as it was unless all of the new one has been written.
void replaceFile(const std::string& path, const std::string& name, std::string_view bytes);

}  // namespace elapse::documents
