#include "compiler/backend/native_code.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "compiler/backend/child_process.h"
#include "compiler/backend/connectors.h"
#include "compiler/source/sources.h"
#include "runtime/foreign/exposure.h"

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

NativeCode::Files NativeCode::filesOf(const std::vector<const Routine*>& routines, Inputs& inputs) const {
  Files files;
  for (const std::string& path : namedFiles_) files.emplace(path, Location{});
  for (const Routine* routine : routines) {
    const std::optional<std::string> beside = fileOf(*routine);
    if (!beside) continue;
    // The standard library's native code is built with the compiler, and so is not beside its source.
    const std::string installed = installation_.file("native/" + routine->foreignLibrary);
    inputs.note(*beside);
    files.emplace(!exists(*beside) && exists(installed) ? installed : *beside, routine->location);
  }
  std::set<std::string> identities;
  std::erase_if(files, [&](const auto& file) {
    inputs.note(file.first);
    return !identities.insert(identityOf(file.first)).second;
  });
  return files;
}

std::optional<std::vector<Connector>> NativeCode::prepare(const ForeignNeeds& needs, Inputs& inputs) {
  std::vector<Connector> connectors;
  bool areReady = true;
  for (const auto& [path, mention] : filesOf(needs.routines, inputs)) {
    const Prepared& prepared = prepare(path, mention);
    const std::optional<std::string> stale =
        needs.facts.empty() ? std::nullopt : rt::findStaleFact(prepared.facts, needs.facts);
    if (stale) {
      diagnostics_
          .error(mention, "header-stale",
                 "`{}` was compiled with a header that is out of date: `{}` has changed", path, *stale)
          .hint("write the header again with `elapse build --emit=header`, and rebuild what includes it");
    }
    areReady = areReady && prepared.code && !stale;
    if (!prepared.connector.connect.empty() || !prepared.connector.disconnect.empty())
      connectors.push_back({prepared.connector.connect, prepared.connector.disconnect, mention});
  }
  return areReady ? std::optional(connectors) : std::nullopt;
}

std::optional<std::string> NativeCode::linkWith(LinkProduct product, std::vector<std::string> arguments,
                                                const std::vector<const Routine*>& routines, Inputs& inputs) {
  const Files files = filesOf(routines, inputs);
  bool areReady = true;
  for (const auto& [path, mention] : files) {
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
    adopt(*bytes, prepared);
  } else {
    diagnostics_.error(mention, "native-code-unusable", "`{}` is not a native object file or archive", path)
        .hint("rebuild it with a C compiler");
  }
  return prepared;
}

void NativeCode::adopt(std::string code, Prepared& prepared) const {
  prepared.connector = renameConnector(code, std::to_string(prepared_.size()));
  // Each member of an archive has its own.
  for (std::size_t at = 0; (at = code.find(rt::kFactsHeading, at)) != std::string::npos; ++at)
    prepared.facts += code.c_str() + at;
  prepared.code.emplace(code);
}

void NativeCode::compileC(const std::string& path, Location mention, Prepared& prepared) {
  const MemoryFile rule;
  const std::string source = path.starts_with('-') || path.starts_with('@') ? "./" + path : path;
  std::vector<std::string> words{
      kCCompiler, "-O2",  "-fPIC", "-ffp-contract=off",  "-fexceptions", "-w", "-MMD",
      "-MT",      "code", "-MF",   rule.inheritedPath(), "-c",           "-o", "-",
      "-x",       "c",    source};
  for (const std::string& folder : headerFolders_) words.push_back("-I" + folder);
  words.push_back("-I" + installation_.headerFolder());
  const ChildResult child = runInChild([&] {
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    execvp(kCCompiler, pointers.data());
    return false;
  });
  if (child.succeeded) {
    for (const std::string& header : prerequisitesOf(rule.contents())) prepared.inputs.note(header);
    adopt(child.output, prepared);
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
  std::string places = file ? "`" + *file + "`" : "the C library";
  for (const std::string& path : file ? std::vector<std::string>{} : namedFiles_)
    places += " or `" + path + "`";
  diagnostics_
      .error(routine.location, "foreign-symbol-missing", "there is no C function `{}` in {}",
             routine.foreignSymbol, places)
      .hint(
          "`named \"...\"` gives its exact name, and `in \"...\"` its file; a file can also be named on the "
          "command line");
}

void NativeCode::explain(const LinkResult& failure, const std::vector<const Routine*>& routines,
                         const Files& files) {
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
