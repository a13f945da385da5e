#include "compiler/import/command.h"

#include <unistd.h>

#include <algorithm>

#include "compiler/command/options.h"
#include "compiler/import/assembly_writer.h"
#include "compiler/import/graph_writer.h"
#include "compiler/import/refusal.h"
#include "compiler/import/schema.h"
#include "compiler/source/spelling.h"
#include "compiler/store/files.h"

namespace elapse::viskit {
namespace {

struct ImportOptions {
  std::vector<std::string> files;
  std::string output;
  bool showsIds = false;
  bool wantsHelp = false;
};

ImportOptions parseImportOptions(const std::vector<std::string>& arguments) {
  ImportOptions options;
  bool sawSeparator = false;
  for (std::size_t next = 0; next < arguments.size();) {
    const std::string& argument = arguments[next++];
    if (sawSeparator || !argument.starts_with('-')) {
      const auto isRepeat = [&](const std::string& file) { return isSameFile(file, argument); };
      if (std::ranges::none_of(options.files, isRepeat)) options.files.push_back(argument);
    } else if (argument == "--") {
      sawSeparator = true;
    } else if (argument == "--show-ids") {
      options.showsIds = true;
    } else if (argument == "--help" || argument == "-h") {
      options.wantsHelp = true;
      return options;
    } else if (argument.starts_with("-o")) {
      if (!options.output.empty()) throw UsageError("`-o` was given twice");
      options.output = argument != "-o" || next == arguments.size() ? argument.substr(2) : arguments[next++];
    } else {
      throw UsageError("`import` has no option `" + argument + "`");
    }
  }
  if (options.files.empty()) throw UsageError("`import` needs the XML files of Viskit's graphs and assembly");
  if (options.output.empty()) throw UsageError("`import` needs the file to write, as in `-o model.sim`");
  for (const std::string& file : options.files) {
    if (isSameFile(file, options.output)) throw UsageError("`-o` would overwrite the input `" + file + "`");
  }
  return options;
}

std::deque<Element> readFiles(const std::vector<std::string>& paths, Sources& sources,
                              Diagnostics& diagnostics) {
  std::deque<Element> roots;
  for (const std::string& path : paths) {
    try {
      attempt(diagnostics, [&] { applySchema(roots.emplace_back(readXml(sources, path)), diagnostics); });
    } catch (const UnreadableFile& cause) {
      diagnostics.error(Location{}, "unreadable-xml", "{}", cause.what());
    }
  }
  return roots;
}

std::string writeModel(Model& model, const Element* assembly, const std::string& subsystem) {
  SourceWriter graphs;
  for (Graph& graph : model.graphs) {
    graphs.blankLine();
    if (graph.isSound) writeGraph(model, graph, graphs);
  }
  SourceWriter parameters;
  SourceWriter main;
  SourceWriter out;
  if (assembly != nullptr) {
    writeAssembly(model, *assembly, parameters, main);
    out.comment(assembly->word("name") + ", imported from Viskit.");
    out.comments(assembly->notes);
  }
  out.open(assembly != nullptr ? "preamble"
                               : "public preamble for the " + Namer().claim(subsystem) + " subsystem");
  out.line("importing the Viskit subsystem");
  out.line("normally mode is undefined");
  for (const std::string& mode : model.listedModes) out.line("use lists of " + mode);
  for (const SourceWriter* part : {&parameters, &graphs}) {
    out.blankLine();
    out.insert(*part);
  }
  out.close("end");
  if (assembly != nullptr) out.blankLine();
  out.insert(main);
  return out.text();
}

}  // namespace

std::string translate(const std::vector<std::string>& paths, const std::string& subsystem, Sources& sources,
                      Diagnostics& diagnostics) {
  const std::deque<Element> roots = readFiles(paths, sources, diagnostics);
  std::vector<const Element*> graphs;
  const Element* assembly = nullptr;
  for (const Element& root : roots) {
    if (root.name != "SimkitAssembly") {
      graphs.push_back(&root);
    } else if (assembly == nullptr) {
      assembly = &root;
    } else {
      diagnostics.error(root.location, "two-assemblies", "a model has one assembly, and {} holds another",
                        assembly->location.file->path());
    }
  }
  if (diagnostics.errorCount() > 0) return "";
  if (assembly == nullptr && foldCase(subsystem) == "viskit")
    throw UsageError("the graphs would become the subsystem `" + subsystem +
                     "`, which they import; choose another `-o`");
  Model model(diagnostics);
  declareGraphs(model, graphs);
  return writeModel(model, assembly, subsystem);
}

int runImport(const std::vector<std::string>& arguments) {
  const ImportOptions options = parseImportOptions(arguments);
  if (options.wantsHelp) return writeAll(STDOUT_FILENO, helpText()) ? kSuccess : kCompileError;
  Sources sources;
  Diagnostics diagnostics;
  const std::string source =
      translate(options.files, std::filesystem::path(options.output).stem(), sources, diagnostics);
  writeAll(STDERR_FILENO, diagnostics.render(options.showsIds));
  if (diagnostics.errorCount() > 0) return kCompileError;
  replaceFile(options.output, source, FileKind::Data);
  return kSuccess;
}

}  // namespace elapse::viskit
