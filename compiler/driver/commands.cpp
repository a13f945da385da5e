#include "compiler/driver/commands.h"

#include <unistd.h>

#include <ranges>

#include "compiler/backend/model_builder.h"
#include "compiler/command/cached_model.h"
#include "compiler/driver/loader.h"
#include "compiler/link/c_header.h"
#include "compiler/link/link.h"
#include "compiler/listing/listing.h"

namespace elapse {
namespace {

std::string stemOf(const std::string& path) { return std::filesystem::path(path).stem(); }

std::string escapedForMake(const std::string& path) {
  std::string word;
  for (const char letter : std::filesystem::absolute(path).string()) {
    if (letter == ' ' || letter == '#' || letter == '$') word += letter == '$' ? '$' : '\\';
    word += letter;
  }
  return word;
}

// A file that was looked for and not found would make the target out of date for ever.
std::string dependencyRule(const std::string& target, const Inputs& inputs) {
  std::string rule = escapedForMake(target) + ":";
  for (const std::string& input : inputs.files()) {
    if (openRegularFile(input).isOpen() && !isSameFile(input, target))
      rule += " \\\n  " + escapedForMake(input);
  }
  return rule + "\n";
}

class Compilation {
 public:
  Compilation(const Options& options, const Installation& installation)
      : options_(options),
        workspace_{options, installation},
        finder_(workspace_),
        nativeCode_(finder_.namedNativeFiles(), options.searchPath, installation, workspace_.diagnostics) {}

  int execute() {
    Loader(workspace_, finder_, nativeCode_).loadAll();
    const bool canLink = !workspace_.hasErrors();
    if (!canLink) checkBesideErrors(workspace_.program, workspace_.diagnostics);
    Conditions::checkInIsolation(workspace_.program, workspace_.diagnostics);
    if (workspace_.hasErrors()) return canLink ? check() : finish();
    if (options_.command == Command::Run) return run();
    if (options_.command == Command::Check) return check();
    switch (options_.product) {
      case Product::Executable: return options_.isShared ? buildLibrary() : buildProgram();
      case Product::Object: return buildObjects();
      case Product::LlvmIr:
        return emit(requireMain() ? printLlvmIr(workspace_.program, context()) : std::nullopt);
      case Product::Expanded: return emit(expandedSource());
      case Product::Header:
        return emit(header(options_.output.empty() ? modelName() : stemOf(options_.output)));
    }
    return kWrongUsage;
  }

 private:
  int run() {
    const std::optional<std::string> executable = makeExecutable();
    if (finish() != kSuccess || !executable) return kCompileError;
    CachedModel(options_, workspace_.installation, workspace_.cache)
        .store(*executable, workspace_.inputs, workspace_.messages());
    becomeModel(*executable, options_);
  }

  // A subsystem can be checked alone.
  int check() {
    if (findOffer(finder_.named(), "") != nullptr || finder_.named().empty()) {
      if (requireMain()) checkWholeProgram(workspace_.program, workspace_.diagnostics);
    }
    return finish();
  }

  std::string modelName() {
    const Offer* main = findOffer(finder_.named(), "");
    return stemOf(main == nullptr ? options_.files.front() : main->path());
  }

  int buildProgram() {
    const std::string output = options_.output.empty() ? modelName() : options_.output;
    const std::optional<std::string> executable = makeExecutable();
    if (executable) write(output, *executable, FileKind::Program);
    return finish();
  }

  // The header of libNAME.so is NAME.h beside it.
  int buildLibrary() {
    const std::string output = options_.output.empty() ? "lib" + modelName() + ".so" : options_.output;
    refuseToOverwrite(output);
    if (access(output.c_str(), F_OK) == 0 && !openRegularFile(output).isOpen())
      throw UsageError("the output `" + output + "` is not a plain file, so no header can go beside it");
    const std::string fileName = std::filesystem::path(output).filename();
    std::string name = fileName.substr(0, std::min(fileName.rfind(".so"), fileName.size()));
    if (name.starts_with("lib") && name != "lib") name.erase(0, 3);
    const std::string headerPath = joinPath(folderOf(output), name + ".h");
    const std::optional<std::string> earlier = readRegularFile(headerPath);
    if (earlier && !earlier->starts_with(kHeaderBanner))
      throw UsageError("the header would overwrite `" + headerPath + "`; choose another name with `-o`");
    if (!requireMain()) return finish();
    const std::string text = header(name);
    // First, since the model's own C may include it. One that is unchanged causes no rebuilding.
    if (text != earlier) replaceFile(headerPath, text, FileKind::Data);
    if (const auto library = buildSharedLibrary(workspace_.program, context(), fileName, cNameOf(name)))
      write(output, *library, FileKind::Program);
    return finish();
  }

  // A header rests on declarations alone, so a subsystem can have one, and mistakes that show only when
  // linking are left to that.
  std::string header(const std::string& name) {
    Diagnostics ignored;
    const LinkedProgram linked(workspace_.program, Extent::Whole, ignored);
    const std::string path = joinPath(workspace_.installation.headerFolder(), "elapse.h");
    const std::optional<std::string> interface = readRegularFile(path);
    if (!interface) throw FileError("read Elapse's own file", path);
    return writeCHeader(linked.exposure, linked.layout, {cNameOf(name), *interface, options_.isShared});
  }

  // Without -o, each module goes to the object file that is named after its first file.
  int buildObjects() {
    std::map<std::string, std::vector<ModuleRecord>> objects;
    for (Offer& offer : finder_.named()) {
      if (!offer.checked) throw std::logic_error("a sound module has no record");
      const std::string output = options_.output.empty() ? stemOf(offer.path()) + ".o" : options_.output;
      offer.checked->record.warnings.clear();
      objects[output].push_back(std::move(offer.checked->record));
    }
    if (objects.empty()) throw UsageError("the named files hold no module to compile");
    for (const auto& [output, modules] : objects) {
      write(output, writeObjectFile(modules, workspace_.installation.identity()), FileKind::Data);
    }
    return finish();
  }

  std::optional<std::string> expandedSource() {
    for (const auto& module : workspace_.program.modules | std::views::drop(1)) {
      if (workspace_.transcript->modules.contains(module.get())) continue;
      workspace_.diagnostics
          .error({}, "expansion-needs-source", "{} is only an object file, so it cannot be printed",
                 describeModule(module->name))
          .hint("`--emit=expanded` needs the full source of every module");
      return std::nullopt;
    }
    return listProgram(workspace_.program, *workspace_.transcript);
  }

  int emit(const std::optional<std::string>& text) {
    if (text && !options_.output.empty()) {
      write(options_.output, *text, FileKind::Data);
    } else if (text && !writeAll(STDOUT_FILENO, *text)) {
      throw FileError("write", "standard output");
    }
    return finish();
  }

  std::optional<std::string> makeExecutable() {
    return requireMain() ? buildExecutable(workspace_.program, context()) : std::nullopt;
  }

  bool requireMain() {
    const Module* module = workspace_.program.find("");
    if (module != nullptr && module->main != nullptr) return true;
    const Offers& named = finder_.named();
    const Location file{named.empty() ? &workspace_.sources.add(options_.files.front(), "")
                                      : named.front().files.front()};
    workspace_.diagnostics.error(file, "no-main", "the program has no `main` routine")
        .hint(module == nullptr && !named.empty()
                  ? "name the file that holds it too; a subsystem alone is compiled with `elapse build -c`"
                  : "write one as `main`, its statements, and `end`, or name the file that holds it too");
    return false;
  }

  void write(const std::string& output, std::string_view bytes, FileKind kind) {
    const std::string& rules = options_.dependencyFile;
    refuseToOverwrite(output);
    if (!rules.empty()) refuseToOverwrite(rules);
    replaceFile(output, bytes, kind);
    if (!rules.empty()) replaceFile(rules, dependencyRule(output, workspace_.inputs), FileKind::Data);
  }

  void refuseToOverwrite(const std::string& output) const {
    if (hasExtension(output, ".sim"))
      throw UsageError("the output `" + output + "` is named like a source file");
    for (const std::string& input : workspace_.inputs.files()) {
      if (isSameFile(input, output) && !isEarlierObject(input) && !isEarlierHeader(input)) {
        throw UsageError("the output `" + output + "` would overwrite an input; choose another with `-o`");
      }
    }
  }

  // The C that a definition calls may include it.
  [[nodiscard]] bool isEarlierHeader(const std::string& input) const {
    return options_.product == Product::Header &&
           readRegularFile(input).value_or("").starts_with(kHeaderBanner);
  }

  // The object beside a lone public preamble is read before it is rebuilt.
  [[nodiscard]] bool isEarlierObject(const std::string& input) const {
    if (options_.product != Product::Object || !hasExtension(input, ".o")) return false;
    const auto isItsSource = [&](const std::string& file) {
      return file != input && stemOf(file) == stemOf(input);
    };
    const ObjectFile earlier =
        readObjectFile(readRegularFile(input).value_or(""), workspace_.installation.identity());
    return earlier.state != ObjectFile::State::Native && std::ranges::any_of(options_.files, isItsSource);
  }

  BuildContext context() {
    return {workspace_.installation, nativeCode_,      workspace_.inputs,     workspace_.diagnostics,
            options_.optimises,      options_.usesMpi, options_.isInspectable};
  }

  [[nodiscard]] int finish() const {
    writeAll(STDERR_FILENO, workspace_.messages());
    return workspace_.hasErrors() ? kCompileError : kSuccess;
  }

  const Options& options_;
  Workspace workspace_;
  Finder finder_;
  NativeCode nativeCode_;
};

}  // namespace

int execute(const Options& options, const Installation& installation) {
  Compilation compilation(options, installation);
  const int status = compilation.execute();
  // Taking a large program apart would add a twentieth to the time, and only the leak checker cares.
  if (!__has_feature(address_sanitizer)) std::exit(status);
  return status;
}

}  // namespace elapse
