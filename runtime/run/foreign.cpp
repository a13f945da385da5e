#include <dlfcn.h>
#include <unistd.h>

#include <string>

#include "runtime/run/failure.h"

using namespace elapse::rt;

namespace {

bool isGiven(const char* name) { return name != nullptr && *name != '\0'; }

// A library beside the source that names it comes before one of the system.
void* openLibrary(ElAt at, const char* library, const char* folder) {
  std::string path = library;
  if (isGiven(folder) && *library != '/') {
    const std::string beside = folder + ('/' + path);
    if (access(beside.c_str(), F_OK) == 0) path = beside;
  }
  void* handle = dlopen(path.c_str(), RTLD_NOW);
  if (handle == nullptr) fail(at, "cannot load the library \"" + std::string(library) + "\": " + dlerror());
  return handle;
}

}  // namespace

void* el_foreign_symbol(ElAt at, const char* library, const char* symbol, const char* folder) {
  void* address = dlsym(isGiven(library) ? openLibrary(at, library, folder) : RTLD_DEFAULT, symbol);
  if (address != nullptr) return address;
  const std::string where = isGiven(library) ? "the library \"" + std::string(library) + '"' : "the program";
  fail(at, where + " has no foreign routine named \"" + symbol + '"');
}
