#include "compiler/backend/native_code.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "compiler/backend/child_process.h"
#include "compiler/lower/lower.h"
#include "compiler/source/sources.h"

namespace elapse {
namespace {

constexpr const char* kCCompiler = "clang-19";

// The prerequisites of a rule in Make's syntax.
std::vector<std::string> prerequisitesOf(std::string_view rule) {
  std::vector<std::string> words(1);
  for (std::size_t at = rule.find(':') + 1; at < rule.size(); ++at) {
    const std::string_view pair = rule.substr(at, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "$$") {
      words.back() += rule[++at];
    } else if (rule[at] == ' ' || rule[at] == '\n' || pair == "\\\n") {
      words.emplace_back();
    } else {
      words.back() += rule[at];
    }
  }
  std::erase(words, "");
  return words;
}

bool isObjectOrArchive(std::string_view bytes) {
  return bytes.starts_with("\177ELF") || bytes.starts_with("!<arch>\n");
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

// One spelling for each file, so that none is linked twice.
std::string identityOf(const std::string& path) {
  std::error_code failure;
  const std::string resolved = std::filesystem::canonical(path, failure);
  return failure ? path : resolved;
}

}  // namespace

std::optional<std::string> NativeCode::fileOf(const Routine& routine) {
  if (!isStaticLibrary(routine.foreignLibrary)) return std::nullopt;
  const SourceFile* source = routine.location.file;
  return joinPath(source == nullptr ? "" : folderOf(source->path()), routine.foreignLibrary);
}

std::optional<std::string> NativeCode::linkWith(LinkProduct product, std::vector<std::string> arguments,
                                                const std::vector<const Routine*>& routines, Inputs& inputs) {
  std::map<std::string, Location> files;
  for (const std::string& path : namedFiles_) files.emplace(path, Location{});
  for (const Routine* routine : routines) {
    const std::optional<std::string> beside = fileOf(*routine);
    if (!beside) continue;
    // The standard library's native code is built with the compiler, and so is not beside its source.
    const std::string installed = installation_.file("native/" + routine->foreignLibrary);
    inputs.note(*beside);
    files.emplace(!exists(*beside) && exists(installed) ? installed : *beside, routine->location);
  }
  bool areReady = true;
  std::set<std::string> linked;
  for (const auto& [path, mention] : files) {
    inputs.note(path);
    if (!linked.insert(identityOf(path)).second) continue;
    const Prepared& prepared = prepare(path, mention);
    inputs.add(prepared.inputs);
    if (prepared.code) arguments.push_back(prepared.code->path());
    areReady = areReady && prepared.code;
  }
  if (!areReady) return std::nullopt;
  LinkResult result = link(product, arguments, installation_);
  if (result.succeeded) return std::move(result.bytes);
  explain(result, routines, files);
  return std::nullopt;
}

const NativeCode::Prepared& NativeCode::prepare(const std::string& path, Location mention) {
  const auto [entry, isNew] = prepared_.try_emplace(path);
  Prepared& prepared = entry->second;
  if (!isNew) return prepared;
  const std::optional<std::string> bytes = prepared.inputs.read(path);
  if (!bytes) {
    diagnostics_
        .error(mention, "native-code-missing", "cannot read the native code `{}`: {}", path,
               std::strerror(errno))
        .hint("the name is relative to the folder of the source that declares the routine");
  } else if (hasExtension(path, ".c")) {
    compileC(path, mention, prepared);
  } else if (isObjectOrArchive(*bytes)) {
    prepared.code.emplace(*bytes);
  } else {
    diagnostics_.error(mention, "native-code-unusable", "`{}` is not a native object file or archive", path)
        .hint("rebuild it with a C compiler");
  }
  return prepared;
}

void NativeCode::compileC(const std::string& path, Location mention, Prepared& prepared) {
  const MemoryFile rule;
  const std::string source = path.starts_with('-') || path.starts_with('@') ? "./" + path : path;
  const ChildResult child = runInChild([&] {
    execlp(kCCompiler, kCCompiler, "-O2", "-fPIC", "-ffp-contract=off", "-fexceptions", "-w", "-MMD", "-MT",
           "code", "-MF", rule.inheritedPath().c_str(), "-c", "-o", "-", "-x", "c", source.c_str(), nullptr);
    return false;
  });
  if (child.succeeded) {
    for (const std::string& header : prerequisitesOf(rule.contents())) prepared.inputs.note(header);
    prepared.code.emplace(child.output);
    return;
  }
  // What the C compiler says is about the user's own C, so it is passed on.
  const std::string complaints = child.complaints.substr(0, child.complaints.find_last_not_of('\n') + 1);
  diagnostics_.error(mention, "c-does-not-compile", "the C source `{}` could not be compiled", path)
      .hint(complaints.empty() ? fmt::format("install `{}`", kCCompiler)
                               : "the C compiler says:\n" + complaints);
}

void NativeCode::reportMissing(const Routine& routine) {
  const std::optional<std::string> file = fileOf(routine);
  diagnostics_
      .error(routine.location, "foreign-symbol-missing", "there is no C function `{}` in {}",
             routine.foreignSymbol,
             file ? "`" + *file + "`" : "the C library or in the files that were named")
      .hint("`named \"...\"` gives its exact name, and `in \"...\"` its file");
}

void NativeCode::explain(const LinkResult& failure, const std::vector<const Routine*>& routines,
                         const std::map<std::string, Location>& files) {
  const Location anyMention = files.empty() ? Location{} : files.begin()->second;
  for (const std::string& symbol : failure.undefinedSymbols) {
    const auto found = std::ranges::find(routines, symbol, &Routine::foreignSymbol);
    if (found != routines.end()) {
      reportMissing(**found);
    } else if (files.empty()) {
      throw std::logic_error(failure.complaints);
    } else {
      diagnostics_
          .error(anyMention, "native-symbol-missing", "native code needs `{}`, which nothing defines", symbol)
          .hint("name the file that defines it on the command line");
    }
  }
  for (const std::string& symbol : failure.duplicateSymbols) {
    diagnostics_
        .error(anyMention, "native-symbol-twice", "native code defines `{}`, which is defined already",
               symbol)
        .hint("rename it, or make it `static`");
  }
  if (!failure.undefinedSymbols.empty() || !failure.duplicateSymbols.empty()) return;
  if (files.empty()) throw std::logic_error(failure.complaints);
  std::string names;
  for (const auto& [path, mention] : files) names += fmt::format("{}`{}`", names.empty() ? "" : ", ", path);
  diagnostics_.error(anyMention, "native-code-unusable", "the native code in {} cannot be linked", names)
      .hint("rebuild it for this machine, with -fPIC");
}

}  // namespace elapse
