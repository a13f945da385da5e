#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace elapse {

enum ExitStatus : std::uint8_t { kSuccess = 0, kCompileError = 1, kWrongUsage = 2 };

enum class Command : std::uint8_t { Run, Build, Check, Lsp, Help, Version };
enum class Product : std::uint8_t { Executable, Object, LlvmIr, Expanded, Header };

struct Options {
  Command command = Command::Help;
  Product product = Product::Executable;
  std::vector<std::string> files;
  std::vector<std::string> searchPath;
  std::vector<std::string> trustedFolders;
  std::string output;
  std::string dependencyFile;
  bool optimises = true;
  bool isInspectable = false;  // -g.
  bool usesMpi = false;
  bool isShared = false;
  bool showsIds = false;
  std::chrono::milliseconds definitionTimeLimit = std::chrono::seconds(10);
  std::size_t definitionMemoryLimit = std::size_t{2048} << 20U;
  std::vector<std::string> modelArguments;
};

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// `arguments` come without the program's name. Throws UsageError.
Options parseOptions(const std::vector<std::string>& arguments);

std::string_view helpText();

}  // namespace elapse
