#include "compiler/command/cached_model.h"

#include <unistd.h>

#include <array>
#include <cstring>
#include "runtime/text/shell.h"

namespace elapse {
namespace {

// An entry is the executable, then the inputs and warnings, then the executable's size. The system ignores
// what follows a program, so an entry runs as it is, and one rename replaces all of it.
using SizeField = std::uint64_t;

// A model quotes this in the commands that repeat its runs.
void tellModelItsCommand(const Options& options) {
  std::string command = "elapse run";
  for (const std::string& folder : options.searchPath) command += " -I " + rt::shellWord(folder);
  for (const std::string& file : options.files) command += " " + rt::shellWord(file);
  setenv("ELAPSE_COMMAND", command.c_str(), 1);
}

std::vector<std::string> argumentsOfModel(const Options& options) {
  std::vector<std::string> arguments{std::filesystem::path(options.files.front()).stem()};
  arguments.insert(arguments.end(), options.modelArguments.begin(), options.modelArguments.end());
  return arguments;
}

}  // namespace

CachedModel::CachedModel(const Options& options, const Installation& installation, const Cache& cache)
    : options_(options), cache_(cache) {
  std::error_code ignored;
  const std::string workingFolder = std::filesystem::current_path(ignored);
  key_ =
      digestOf(toBytes(installation.identity(), installation.standardLibrary(), workingFolder, options.files,
                       options.searchPath, options.optimises, options.isInspectable, options.showsIds));
}

void CachedModel::runIfCurrent() const {
  const std::optional<Cache::Entry> entry = cache_.find(key_);
  SizeField size = 0;
  if (!entry || entry->bytes.size() < sizeof size) return;
  const std::string_view bytes = entry->bytes;
  std::memcpy(&size, &bytes[bytes.size() - sizeof size], sizeof size);
  Inputs inputs;
  std::string warnings;
  try {
    Reader(bytes.substr(std::min(size, bytes.size())))(inputs, warnings);
  } catch (const DamagedData&) {
    return;
  }
  if (!inputs.areUnchanged()) return;
  writeAll(STDERR_FILENO, warnings);
  tellModelItsCommand(options_);
  becomeProgram(entry->file, argumentsOfModel(options_));
  // The cache may be on a file system that forbids execution.
  becomeModel(entry->bytes, options_);
}

void CachedModel::store(const std::string& executable, const Inputs& inputs,
                        const std::string& warnings) const {
  // A file that was edited during the compilation may have been read in either state.
  if (!inputs.areUnchanged()) return;
  const auto size = std::bit_cast<std::array<char, sizeof(SizeField)>>(SizeField{executable.size()});
  cache_.store(key_, executable + toBytes(inputs, warnings) + std::string(size.begin(), size.end()),
               FileKind::Program);
}

void becomeModel(const std::string& executable, const Options& options) {
  const Descriptor file = openRegularFile(MemoryFile(executable).path());
  tellModelItsCommand(options);
  becomeProgram(file, argumentsOfModel(options));
  throw FileError("start the model", options.files.front());
}

void becomeProgram(const Descriptor& file, std::vector<std::string> arguments) {
  if (!file.isOpen()) return;
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  fexecve(file.number(), words.data(), environ);
}

}  // namespace elapse
