#include "compiler/driver/implied_imports.h"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "compiler/source/spelling.h"
#include "compiler/store/files.h"
#include "compiler/syntax/lexer.h"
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

using Row = std::vector<std::string>;

std::vector<Row> rowsOf(const std::string& name, Workspace& workspace) {
  const std::string path = joinPath(workspace.installation.standardLibrary(), name);
  std::istringstream table(workspace.inputs.read(path).value_or(""));
  std::vector<Row> rows;
  for (std::string line; std::getline(table, line);) {
    std::istringstream words(line.substr(0, line.find("''")));
    Row row(std::istream_iterator<std::string>(words), {});
    if (row.size() > 1) rows.push_back(std::move(row));
  }
  return rows;
}

bool isSyntaxError(const Diagnostic& message) {
  return message.id == "unexpected-word" || message.id == "unknown-statement" ||
         message.id == "unfinished-statement";
}

}  // namespace

void addImpliedImports(ModuleSource& module, Workspace& workspace) {
  for (const Row& row : rowsOf("implied-imports.txt", workspace))
    importIfUsed(module, row.front(), {row.begin() + 1, row.end()});
}

void suggestImports(const std::vector<const SourceFile*>& files, std::size_t firstMessage,
                    Workspace& workspace) {
  std::vector<Row> rows = rowsOf("forgotten-imports.txt", workspace);
  std::erase_if(rows, [&](const Row& row) {
    const auto isHome = [&](const auto& module) { return module->key == foldCase(row[1]); };
    return std::ranges::any_of(workspace.program.modules, isHome);
  });
  for (std::size_t index = firstMessage; index < workspace.diagnostics.all().size(); ++index) {
    Diagnostic& message = workspace.diagnostics.at(index);
    const Location where = message.location;
    if (!isSyntaxError(message) || std::ranges::find(files, where.file) == files.end()) continue;
    Diagnostics ignored;
    const Tokens words = lexText(where.file->line(where.line), where, nullptr, ignored);
    for (const Row& row : rows) {
      if (findPhrase(words, {row.begin() + 2, row.end()}) == nullptr) continue;
      message.hint(fmt::format(
          "if this is the library's statement, write `importing the {} subsystem` after `preamble`",
          row.front()));
      break;
    }
  }
}

}  // namespace elapse
