#include "runtime/inspect/console.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "runtime/experiment/usage_error.h"
#include "runtime/inspect/values.h"
#include "runtime/inspect/wording.h"
#include "runtime/text/encoding.h"

namespace elapse::rt {
namespace {

constexpr std::string_view kPrompt = "(elapse) ";
constexpr std::size_t kLongestCommand = 1000;
// Such input is no list of commands, and may never end.
constexpr std::size_t kLongestSkipped = 1'000'000;

Descriptor openCommands(const std::string& path) {
  if (path.empty()) return Descriptor();
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status{};
  const bool isFolder = file.isOpen() && fstat(file.number(), &status) == 0 && S_ISDIR(status.st_mode);
  if (!file.isOpen() || isFolder)
    refuse("can't read \"", path, "\": ", std::strerror(isFolder ? EISDIR : errno));
  return file;
}

bool endsLine(char byte) { return byte == '\n' || byte == '\r'; }

std::string tidied(const std::string& line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::string text = repairUtf8(line.starts_with(kByteOrderMark) ? line.substr(kByteOrderMark.size()) : line);
  std::ranges::replace(text, '\t', ' ');
  text.erase(text.find_last_not_of(' ') + 1);
  return printable(text.erase(0, text.find_first_not_of(' ')));
}

}  // namespace

Console::Console(const std::string& path)
    : file_(openCommands(path)),
      number_(file_.isOpen() ? file_.number() : STDIN_FILENO),
      isTerminal_(isatty(number_) != 0) {}

// A byte at a time, to leave what follows for a model that reads the same input.
std::optional<std::string> Console::readCommand() const {
  if (isTerminal_) writeToStandardError(kPrompt);
  std::string line;
  for (char byte = 0; !endsLine(byte);) {
    const ssize_t count = read(number_, &byte, 1);
    const bool isInterrupted = count < 0 && errno == EINTR;
    if (isInterrupted && isTerminal_) {
      writeToStandardError(joinParts("\n", kPrompt));
      line.clear();
    } else if (count <= 0 && (line.empty() || isInterrupted)) {
      return std::nullopt;
    } else if (count <= 0) {
      break;
    } else if (!endsLine(byte)) {
      line += byte;
    }
    if (line.size() > kLongestSkipped) return std::nullopt;
  }
  if (line.size() > kLongestCommand) complain("a command can have at most ", kLongestCommand, " bytes");
  line = tidied(line);
  if (!isTerminal_ && !line.empty()) writeToStandardError(joinParts(kPrompt, line, "\n"));
  return line;
}

}  // namespace elapse::rt
