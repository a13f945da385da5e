#include "compiler/command/options.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "compiler/source/spelling.h"
#include "compiler/store/files.h"

namespace elapse {
namespace {

constexpr std::string_view kHelp = R"(Elapse compiles simulation models to native code.

Usage:
  elapse run   FILE.sim... [MODEL OPTIONS]   compile, unless nothing changed, and run
  elapse build FILE...                       write an executable
  elapse check FILE...                       only report mistakes
  elapse import FILE.xml... -o OUT.sim       turn Viskit event graphs and an assembly into source
  elapse lsp [--trust DIR]...                serve an editor; only definitions under a DIR are run
  elapse --help | --version

A FILE is source, an object file from `build -c`, or native code (.c, .o, .a).

Options of every command:
  -I DIR                   look for subsystems, and the headers of C sources, in DIR too
  --definition-time SECS   how long one use of a definition may run (default 10)
  --definition-memory MB   how much memory a module's definitions may hold (default 2048)
  --show-ids               print the name of each diagnostic
  --                       what follows is a file, even if it starts with a dash

Options of `run` and `build`:
  -O0                      compile sooner, for a slower model
  -g                       prepare the model for --trace, --debug, gdb and perf

Options of `build`:
  -o OUT                   the file to write (default: the source's name without .sim)
  -c                       write an object file, to import without the source
  --shared                 write libNAME.so and NAME.h, for a program that drives the model
  --mpi                    spread experiments over the ranks that mpiexec or srun starts
  --emit=llvm              print the model's LLVM IR
  --emit=expanded          print the model as one module, with its definitions expanded
  --emit=header            print a C header with the foreign routines and the structs that they see
  --depfile FILE           write the files that were read to FILE, as a rule for Make or Ninja

`run` gives the model everything from the first argument that is neither a FILE nor one of
these options. `elapse run FILE.sim --help` lists the model's options.

Environment:
  ELAPSE_CACHE             the cache's folder (default ~/.cache/elapse)
  ELAPSE_CACHE_MB          its greatest size (default 256)

Exit status: 0 success, 1 compile error, 2 wrong usage, 3 run-time error.
)";

bool isInputName(std::string_view argument) {
  return std::ranges::any_of(std::array{".sim", ".o", ".a", ".c"},
                             [&](const char* extension) { return hasExtension(argument, extension); });
}

std::string suggestion(const std::string& word, const std::vector<std::string>& known) {
  const std::string nearest = nearestName(word, known);
  return nearest.empty() ? "" : "; did you mean `" + nearest + "`?";
}

Command commandNamed(const std::string& word) {
  if (word == "run") return Command::Run;
  if (word == "build") return Command::Build;
  if (word == "check") return Command::Check;
  if (word == "lsp") return Command::Lsp;
  if (word == "--help" || word == "-h" || word == "help") return Command::Help;
  if (word == "--version") return Command::Version;
  if (isInputName(word)) throw UsageError("a command must come first, as in `elapse run " + word + "`");
  throw UsageError("unknown command `" + word + "`" +
                   suggestion(word, {"run", "build", "check", "import", "lsp", "--help", "--version"}));
}

double positiveNumber(const std::string& option, const std::string& text) {
  constexpr double kGreatest = 1e9;
  double number = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, number).ptr != end || !(number > 0)) {
    throw UsageError("`" + option + "` needs a positive number, not `" + text + "`");
  }
  return std::min(number, kGreatest);
}

// Whether a model would take one of these as an option that needs -g.
bool asksForInspection(const std::vector<std::string>& modelArguments) {
  constexpr std::array<std::string_view, 7> kNames{
      "--trace", "--trace-from", "--trace-to", "--trace-only", "--timeline", "--debug", "--debug-commands"};
  return std::any_of(modelArguments.begin(), std::ranges::find(modelArguments, "--"),
                     [&](const std::string& word) {
                       return std::ranges::find(kNames, word.substr(0, word.find('='))) != kNames.end();
                     });
}

class OptionParser {
 public:
  explicit OptionParser(const std::vector<std::string>& arguments) : arguments_(arguments) {}

  Options parse() {
    if (arguments_.empty()) throw UsageError("no command was given");
    options_.command = commandNamed(arguments_[next_++]);
    while (needsFiles() && next_ < arguments_.size()) {
      if (takeFile() || (!sawSeparator_ && takeOption())) continue;
      if (!isAfterModel()) refuse(arguments_[next_]);
      options_.modelArguments.assign(arguments_.begin() + static_cast<std::ptrdiff_t>(next_),
                                     arguments_.end());
      options_.isInspectable = options_.isInspectable || asksForInspection(options_.modelArguments);
      break;
    }
    if (options_.command == Command::Lsp) {
      if (!options_.files.empty()) throw UsageError("`lsp` takes no files; the editor opens them");
      return options_;
    }
    if (needsFiles() && options_.files.empty())
      throw UsageError("`" + arguments_[0] + "` needs a source file");
    checkCombination();
    return options_;
  }

 private:
  [[nodiscard]] bool needsFiles() const {
    return options_.command != Command::Help && options_.command != Command::Version;
  }
  [[nodiscard]] bool isAfterModel() const {
    return options_.command == Command::Run && !options_.files.empty();
  }

  void checkCombination() const {
    const bool suitsLibrary = options_.product == Product::Executable || options_.product == Product::Header;
    if (options_.isShared && (options_.usesMpi || !suitsLibrary))
      throw UsageError("`--shared` cannot go with `-c`, `--mpi`, or any `--emit` but `header`");
    if (!options_.dependencyFile.empty() && options_.output.empty())
      throw UsageError("`--depfile` needs `-o`, to name the rule's target");
    for (const std::string& file : options_.files) {
      if (hasExtension(file, ".so")) {
        throw UsageError("a shared library is not named here, but in the `define` of each routine: in \"" +
                         file + '"');
      }
    }
  }

  bool takeFile() {
    const std::string& argument = arguments_[next_];
    if (isAfterModel() && !isInputName(argument)) return false;
    const bool isOption = argument.starts_with('-') && !sawSeparator_ &&
                          !(isInputName(argument) && access(argument.c_str(), F_OK) == 0);
    if (isOption) return false;
    options_.files.push_back(argument);
    ++next_;
    return true;
  }

  bool takeOption() {
    if (!isAfterModel() && takeFlag("--")) {
      sawSeparator_ = true;
    } else if (!isAfterModel() && (takeFlag("--help") || takeFlag("-h"))) {
      options_.command = Command::Help;
    } else if (takeFlag("--show-ids")) {
      options_.showsIds = true;
    } else if (takeFlag("-O0")) {
      options_.optimises = false;
    } else if (takeFlag("-g")) {
      options_.isInspectable = true;
    } else if (const auto folder = takeValue("-I")) {
      options_.searchPath.push_back(*folder);
    } else if (const auto seconds = takeValue("--definition-time")) {
      const std::chrono::duration<double> limit(positiveNumber("--definition-time", *seconds));
      options_.definitionTimeLimit = std::chrono::ceil<std::chrono::milliseconds>(limit);
    } else if (const auto size = takeValue("--definition-memory")) {
      const double megabytes = std::ceil(positiveNumber("--definition-memory", *size));
      options_.definitionMemoryLimit = static_cast<std::size_t>(megabytes) << 20U;
    } else if (options_.command == Command::Lsp) {
      return takeServerOption();
    } else {
      return options_.command == Command::Build && takeBuildOption();
    }
    return true;
  }

  bool takeBuildOption() {
    if (takeFlag("-c")) {
      choose(Product::Object);
    } else if (takeFlag("--mpi")) {
      options_.usesMpi = true;
    } else if (takeFlag("--shared")) {
      options_.isShared = true;
    } else if (const auto rules = takeValue("--depfile")) {
      options_.dependencyFile = *rules;
    } else if (const auto form = takeValue("--emit")) {
      if (*form != "llvm" && *form != "expanded" && *form != "header")
        throw UsageError("`--emit` takes `llvm`, `expanded` or `header`, not `" + *form + "`");
      choose(*form == "llvm" ? Product::LlvmIr : *form == "header" ? Product::Header : Product::Expanded);
    } else if (const auto output = takeValue("-o")) {
      if (!options_.output.empty()) throw UsageError("`-o` was given twice");
      options_.output = *output;
    } else {
      return false;
    }
    return true;
  }

  bool takeServerOption() {
    const auto folder = takeValue("--trust");
    if (folder) options_.trustedFolders.push_back(*folder);
    return folder || takeFlag("--stdio");  // Some editors name the transport.
  }

  void choose(Product product) {
    if (options_.product != Product::Executable && options_.product != product) {
      throw UsageError("give only one of `-c` and `--emit`");
    }
    options_.product = product;
  }

  bool takeFlag(std::string_view name) {
    if (arguments_[next_] != name) return false;
    ++next_;
    return true;
  }

  // Takes `-I DIR`, `-IDIR`, `--name VALUE` or `--name=VALUE`.
  std::optional<std::string> takeValue(const std::string& name) {
    const std::string joined = name.starts_with("--") ? name + "=" : name;
    std::string value;
    if (takeFlag(name)) {
      if (next_ < arguments_.size()) value = arguments_[next_++];
    } else if (arguments_[next_].starts_with(joined)) {
      value = arguments_[next_++].substr(joined.size());
    } else {
      return std::nullopt;
    }
    if (value.empty()) throw UsageError("`" + name + "` needs a value");
    return value;
  }

  [[noreturn]] void refuse(const std::string& option) const {
    const std::string name = option.substr(0, option.find('='));
    std::string advice = suggestion(
        name, {"--show-ids", "--shared", "--depfile", "--definition-time", "--definition-memory", "--help"});
    if (name == "-c" || name == "-o" || name == "--emit" || name == "--mpi" || name == "--shared" ||
        name == "--depfile") {
      advice = "; it belongs to `build`";
    } else if (advice.empty() && options_.command == Command::Run) {
      advice = "; the model's own options go after its files";
    }
    throw UsageError("`" + arguments_[0] + "` has no option `" + option + "`" + advice);
  }

  const std::vector<std::string>& arguments_;
  std::size_t next_ = 0;
  bool sawSeparator_ = false;
  Options options_;
};

}  // namespace

Options parseOptions(const std::vector<std::string>& arguments) { return OptionParser(arguments).parse(); }

std::string_view helpText() { return kHelp; }

}  // namespace elapse
