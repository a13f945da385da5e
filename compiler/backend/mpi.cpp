#include "compiler/backend/mpi.h"

#include <llvm/ADT/StringExtras.h>
#include <unistd.h>

#include "compiler/backend/child_process.h"

namespace elapse {
namespace {

constexpr const char* kWrapper = "mpicc";

// From the command that the wrapper would run. A model finds the libraries where the linker did.
void addLibraries(const std::string& command, std::vector<std::string>& arguments) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(command, words);
  for (const llvm::StringRef word : words) {
    if (word.starts_with("-L") || word.starts_with("-l")) arguments.push_back(word.str());
    if (word.starts_with("-L")) arguments.push_back("--rpath=" + word.substr(2).str());
  }
}

}  // namespace

std::optional<MpiSupport> prepareMpi(const Installation& installation, Diagnostics& diagnostics) {
  MpiSupport support{MemoryFile(), {}};
  const std::string object = support.bridge.inheritedPath();
  const std::string source = installation.file("mpi_bridge.c");
  const ChildResult compiled = runInChild([&] {
    execlp(kWrapper, kWrapper, "-O2", "-c", source.c_str(), "-o", object.c_str(), nullptr);
    return false;
  });
  const ChildResult shown = runInChild([] {
    execlp(kWrapper, kWrapper, "-show", nullptr);
    return false;
  });
  if (!compiled.succeeded || !shown.succeeded) {
    const llvm::StringRef complaints = llvm::StringRef(compiled.complaints).rtrim();
    diagnostics.error(Location{}, "mpi-missing", "`--mpi` needs a working `{}`", kWrapper)
        .hint(complaints.empty() ? "install the package libmpich-dev, or load the cluster's MPI module"
                                 : "it says:\n" + complaints.str());
    return std::nullopt;
  }
  support.linkerArguments.push_back(object);
  addLibraries(shown.output, support.linkerArguments);
  return support;
}

}  // namespace elapse
