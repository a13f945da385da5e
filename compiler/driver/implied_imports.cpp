#include "compiler/driver/implied_imports.h"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "compiler/source/spelling.h"
#include "compiler/store/files.h"
#include "compiler/syntax/words.h"

namespace elapse {
namespace {

// Null if the words stand nowhere in a row.
const Token* findPhrase(const Tokens& tokens, const std::vector<std::string>& phrase) {
  const syntax::Words words(tokens);
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    std::size_t matched = 0;
    while (matched < phrase.size() && words.is(at + matched, phrase[matched])) ++matched;
    if (matched == phrase.size()) return &tokens[at];
  }
  return nullptr;
}

void importIfUsed(ModuleSource& module, const std::string& subsystem,
                  const std::vector<std::string>& phrase) {
  const auto isIt = [&](const ast::Name& name) { return foldCase(name.text) == foldCase(subsystem); };
  if (isIt(module.name) || std::ranges::any_of(module.imports, isIt, &Import::subsystem)) return;
  for (const SourcePart& part : module.parts) {
    if (const Token* use = findPhrase(part.tokens, phrase)) {
      module.imports.push_back({{subsystem, use->location}, part.kind == SourcePart::Kind::PublicPreamble});
      return;
    }
  }
}

}  // namespace

void addImpliedImports(ModuleSource& module, Workspace& workspace) {
  const std::string path = joinPath(workspace.installation.standardLibrary(), "implied-imports.txt");
  std::istringstream table(workspace.inputs.read(path).value_or(""));
  for (std::string line; std::getline(table, line);) {
    std::istringstream row(line.substr(0, line.find("''")));
    std::string subsystem;
    row >> subsystem;
    const std::vector<std::string> phrase(std::istream_iterator<std::string>(row), {});
    if (!phrase.empty()) importIfUsed(module, subsystem, phrase);
  }
}

}  // namespace elapse
