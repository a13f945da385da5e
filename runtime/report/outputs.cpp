#include "runtime/report/outputs.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kBufferBytes = 1 << 16;

// The file itself need not exist.
std::string resolve(const std::string& name) {
  std::array<char, PATH_MAX> resolved{};
  if (realpath(name.c_str(), resolved.data()) != nullptr) return resolved.data();
  const std::size_t start = name.rfind('/') + 1;
  if (realpath((name.substr(0, start) + '.').c_str(), resolved.data()) == nullptr) return name;
  return resolved.data() + ('/' + name.substr(start));
}

}  // namespace

void show(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throwSystemError("write to standard output");
}

void showOnError(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

Output::Output(const std::string& name) : name_(name), path_(resolve(name)) {
  const auto require = [&name](bool succeeded) {
    if (!succeeded) refuse("can't write \"", name, "\": ", std::strerror(errno));
  };
  struct stat status{};
  const bool exists = stat(name.c_str(), &status) == 0;
  require(exists || errno == ENOENT);
  if (name == "/dev/stdout" || name == "/dev/stderr") {
    stream_ = Descriptor(dup(name == "/dev/stdout" ? STDOUT_FILENO : STDERR_FILENO));
  } else if (exists && !S_ISREG(status.st_mode)) {
    stream_ = Descriptor(open(name.c_str(), O_WRONLY | O_CLOEXEC));
    require(stream_.isOpen() && write(stream_.number(), "", 0) == 0);
  } else {
    require(!exists || access(name.c_str(), W_OK) == 0);
    std::string trial;
    require(createBeside(trial).isOpen());
    unlink(trial.c_str());
  }
}

Descriptor Output::createBeside(std::string& path) const {
  path = joinParts(path_.substr(0, path_.rfind('/') + 1), ".elapse-", getpid(), ".tmp");
  unlink(path.c_str());
  Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE));
  if (struct stat old{}; file.isOpen() && stat(path_.c_str(), &old) == 0)
    fchmod(file.number(), old.st_mode & ACCESSPERMS);
  return file;
}

void Output::failWriting() const { throwSystemError(joinParts("write \"", name_, "\"")); }

Descriptor Output::openEmptied() const {
  Descriptor file(isStream() ? dup(stream_.number())
                             : open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, DEFFILEMODE));
  if (!file.isOpen()) failWriting();
  return file;
}

void Output::replaceWith(std::string_view contents) const {
  replaceBy([contents](const Write& write) { write(contents); });
}

void Output::replaceBy(const std::function<void(const Write&)>& produce) const {
  std::string temporary;
  const Descriptor file = isStream() ? Descriptor(dup(stream_.number())) : createBeside(temporary);
  if (!file.isOpen()) failWriting();
  try {
    std::string buffer;
    const auto flush = [&] {
      if (!writeFully(file.number(), std::exchange(buffer, {}))) failWriting();
    };
    produce([&](std::string_view bytes) {
      if (buffer.append(bytes).size() >= kBufferBytes) flush();
    });
    flush();
    if (!isStream() && rename(temporary.c_str(), path_.c_str()) != 0) failWriting();
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

Outputs::Outputs(const Options& options) {
  std::vector<std::string> taken{resolve("/proc/self/exe")};
  if (!options.scenarioFile.empty()) taken.push_back(resolve(options.scenarioFile));
  if (!options.inspection.commands.empty()) taken.push_back(resolve(options.inspection.commands));
  const auto prepare = [&taken](std::optional<Output>& output, const std::string& name) {
    if (name.empty()) return;
    if (foldCase(name).ends_with(".sim")) refuse("the output \"", name, "\" is named like a source file");
    if (output.emplace(name).isStream()) return;
    if (std::ranges::find(taken, output->path()) != taken.end())
      refuse("the output \"", name, "\" would overwrite the model, its scenarios or another output");
    taken.push_back(output->path());
  };
  prepare(csv, options.csv);
  prepare(json, options.json);
  prepare(html, options.html);
  prepare(timeline, options.inspection.timeline);
}

}  // namespace elapse::rt
