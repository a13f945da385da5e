#include "compiler/lsp/warm_up.h"

#include <filesystem>

#include "compiler/store/files.h"
#include "compiler/syntax/outline.h"
#include "compiler/syntax/parser.h"

namespace elapse::lsp {
namespace {

constexpr std::size_t kBytesToLearnFrom = 60'000;

// With no checker the library's own statements are mistakes, which does no harm.
void parseAndForget(const std::string& path, std::string_view text) {
  Sources sources;
  Diagnostics ignored;
  Dialect dialect;
  for (ModuleSource& module : outline({&sources.add(path, text)}, ignored)) {
    for (SourcePart& part : module.parts) {
      Parser parser(std::move(part.tokens), Parser::Origin::Source, dialect, ignored);
      const bool hasRoutines = part.kind == SourcePart::Kind::Routines;
      while (hasRoutines ? parser.nextUnit().has_value() : parser.nextDeclaration().has_value()) {
      }
    }
  }
}

}  // namespace

void warmUpParser(const Installation& installation) {
  std::size_t bytes = 0;
  std::error_code failure;
  for (std::filesystem::directory_iterator next(installation.standardLibrary(), failure), end;
       !failure && next != end && bytes < kBytesToLearnFrom; next.increment(failure)) {
    const std::string path = next->path();
    const std::optional<std::string> text = hasExtension(path, ".sim") ? readRegularFile(path) : std::nullopt;
    if (!text) continue;
    parseAndForget(path, *text);
    bytes += text->size();
  }
}

}  // namespace elapse::lsp
