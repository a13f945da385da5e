// Where the files that a model names really are.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace elapse::rt {

// `Share` is for a file that all runs may both read and change, such as a database.
enum class Access : std::uint8_t { Read, Write, Share, Append };

// A run with a file tag writes `log.txt` as `log.TAG.txt`, and from then on reads that too. To append, it
// starts from a copy.
std::string pathOf(const std::string& name, Access access);

// The paths with a tag that this run has been given.
std::vector<std::string> taggedFiles();
// The names of the files that it has asked to read, other than those that it wrote.
std::vector<std::string> dataFiles();
void forgetPaths() noexcept;

// Nothing, with `errno` set, if it can't be read. A file that never ends gives EFBIG.
std::optional<std::string> readWholeFile(const std::string& path);

}  // namespace elapse::rt
