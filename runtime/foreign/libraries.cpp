#include "runtime/foreign/libraries.h"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "runtime/foreign/callbacks.h"
#include "runtime/foreign/exposure.h"
#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constinit std::vector<void*> libraries;
constinit std::vector<void (*)()> disconnections;

// Of the executable or the shared library that holds the model; "" in the compiler.
std::string folderOfModel() {
  if (currentHost() != nullptr) return "";
  if (const Driver* driver = currentSettings().driver) return driver->folder();
  std::string path(PATH_MAX, '\0');
  path.resize(std::max<ssize_t>(readlink("/proc/self/exe", path.data(), path.size()), 0));
  return path.substr(0, path.rfind('/'));
}

bool holdsFile(const std::string& folder, const std::string& name) {
  return !folder.empty() && !name.starts_with('/') && access((folder + '/' + name).c_str(), F_OK) == 0;
}

std::string placesSearched(const std::string& name, const std::string& folder) {
  if (name.starts_with('/')) return "";
  return joinParts(
      "; it was looked for in ", folder.empty() ? "" : folder + ", in ",
      name.find('/') == std::string::npos ? "LD_LIBRARY_PATH and the system's folders" : "the working folder",
      currentHost() == nullptr ? ", and beside the built model" : "");
}

void* openLibrary(ElAt at, const std::string& name, const std::string& folder, const char* definition) {
  const bool isBeside = holdsFile(folder, name);
  void* handle = dlopen((isBeside ? folder + '/' + name : name).c_str(), RTLD_NOW);
  if (handle == nullptr && !isBeside && holdsFile(folderOfModel(), name))
    handle = dlopen((folderOfModel() + '/' + name).c_str(), RTLD_NOW);
  if (handle != nullptr) return handle;
  const std::string cause = dlerror();
  const bool isAbsent = cause.starts_with(name + ": cannot open shared object file");
  failWith(at, "cannot load the library \"", name, "\" for ", definition, ": ", cause,
           isAbsent ? placesSearched(name, folder) : "");
}

const link_map* mapOf(void* library) {
  link_map* map = nullptr;
  dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&map));
  return map;
}

// `dlsym` alone would also search the libraries that this one needs.
void* ownSymbol(void* library, const char* name) {
  void* address = dlsym(library, name);
  Dl_info details{};
  void* owner = nullptr;
  if (address == nullptr || dladdr1(address, &details, &owner, RTLD_DL_LINKMAP) == 0) return nullptr;
  return owner == mapOf(library) ? address : nullptr;
}

void requireCurrentHeader(ElAt at, void* library) {
  const auto* facts = static_cast<const char*>(ownSymbol(library, kFactsSymbol));
  if (facts == nullptr) return;
  if (const auto stale = findStaleFact(facts, currentExposure().facts)) {
    failWith(at, "the library ", mapOf(library)->l_name, " was compiled with a header that is out of date: `",
             *stale, "` has changed; write the header again with `--emit=header`, and rebuild the library");
  }
}

// The C library has a `connect` too, and there it belongs with `socket`.
void connectShared(ElAt at, void* library) {
  if (std::ranges::find(libraries, library) != libraries.end()) return;
  requireCurrentHeader(at, library);
  libraries.push_back(library);
  void* connect = ownSymbol(library, "elapse_connect");
  void* disconnect = ownSymbol(library, "elapse_disconnect");
  if (connect == nullptr && ownSymbol(library, "socket") == nullptr) {
    connect = ownSymbol(library, "connect");
    if (connect != nullptr && disconnect == nullptr) disconnect = ownSymbol(library, "disconnect");
  }
  el_connect(at, connect, disconnect);
}

}  // namespace

void disconnectLibraries() {
  el_shared.foreignCall = nullptr;
  while (!disconnections.empty()) {
    void (*const disconnect)() = disconnections.back();
    disconnections.pop_back();
    disconnect();
    std::fflush(stdout);
  }
}

void endLibraries() noexcept {
  while (!disconnections.empty()) catchEnding(disconnectLibraries);
  libraries.clear();
  el_shared.foreignCall = nullptr;
  forgetExposure();
  forgetScratch();
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_connect(ElAt at, void* connect, void* disconnect) {
  // First, so that a `connect` which fails half way can give back what it has taken.
  if (disconnect != nullptr) disconnections.push_back(reinterpret_cast<void (*)()>(disconnect));
  if (connect == nullptr) return;
  const ElAt outer = std::exchange(el_shared.foreignCall, at);
  reinterpret_cast<void (*)(const ElapseCallbacks*)>(connect)(&kCallbacks);
  el_shared.foreignCall = outer;
}

void* el_foreign_symbol(ElAt at, const char* name, const char* symbol, const char* folder,
                        const char* definition) {
  void* library = openLibrary(at, name, folder, definition);
  void* address = dlsym(library, symbol);
  if (address == nullptr) {
    failWith(at, "there is no C function `", symbol, "` for ", definition, " in the library ",
             mapOf(library)->l_name, "; one written in C++ needs `extern \"C\"`");
  }
  connectShared(at, library);
  return address;
}
