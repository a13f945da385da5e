#include "compiler/lsp/descriptions.h"

#include <fmt/format.h>

#include <array>

#include "compiler/check/library.h"
#include "compiler/check/module_checker.h"
#include "compiler/syntax/words.h"
#include "runtime/interface.h"

namespace elapse::lsp {
namespace {

std::string describeArguments(const Routine& routine, const std::vector<Type>& types, std::size_t skipped,
                              std::size_t firstLocal) {
  std::vector<std::string> parts;
  for (std::size_t index = skipped; index < types.size(); ++index) {
    const std::size_t local = firstLocal + index;
    const std::string name = local < routine.locals.size() ? routine.locals[local]->name : "";
    parts.push_back((name.empty() ? "" : name + " as ") + describe(types[index]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string summaryOf(const Routine& routine) {
  const bool returns = routine.result.mode != Mode::None;
  std::string text = routine.isProcess          ? "process method "
                     : routine.owner != nullptr ? "method "
                     : returns                  ? "function "
                                                : "routine ";
  text = (routine.isForeign ? "foreign " : "") + text + routine.title;
  const std::string given = describeArguments(routine, routine.given, routine.takesObject ? 1 : 0, 0);
  if (!given.empty()) text += " given " + given;
  if (!routine.yielding.empty())
    text += " yielding " + describeArguments(routine, routine.yielding, 0, routine.given.size());
  return returns ? text + " returning " + describe(routine.result) : text;
}

std::string summaryOf(const Variable& variable) {
  if (variable.type.isError() || variable.type.mode == Mode::None) return variable.name;
  return fmt::format("define {} as {}{}", variable.name, describe(variable.type),
                     variable.type.isArray() ? "" : " variable");
}

std::string summaryOf(const Constant& constant) {
  const Node& value = constant.value;
  const std::string spelled = value.op == Op::Text      ? fmt::format(" = \"{}\"", value.text)
                              : value.op == Op::Real    ? fmt::format(" = {}", value.real)
                              : value.op != Op::Integer ? ""
                              : value.type.isWhole()    ? fmt::format(" = {}", value.integer)
                                                        : fmt::format(" = {}", value.integer != 0);
  return fmt::format("define {}{} as {} constant", constant.name, spelled, describe(value.type));
}

std::string summaryOf(const Class& type) {
  static constexpr std::array kKinds{"class",    "temporary entity", "entity", "permanent entity",
                                     "resource", "process",          "event"};
  std::string text = fmt::format("{} {}", kKinds.at(static_cast<std::size_t>(type.classKind)), type.name);
  for (const Class* parent : type.parents) {
    if (type.classKind == ClassKind::Object) text += fmt::format(", a kind of {}", parent->name);
  }
  return text;
}

std::string summaryOf(const Set& set, const std::string& name) {
  return fmt::format("define {} as a {} set of {}", name,
                     set.precedes != nullptr ? "ranked"
                     : set.isLifo            ? "lifo"
                                             : "fifo",
                     set.member->name);
}

std::string summaryOf(const Result& result) {
  static const std::map<std::int32_t, const char*> kStatistics{{kElNumber, "number"},
                                                               {kElSum, "sum"},
                                                               {kElMean, "mean"},
                                                               {kElSumOfSquares, "sum.of.squares"},
                                                               {kElMeanSquare, "mean.square"},
                                                               {kElVariance, "variance"},
                                                               {kElStdDev, "std.dev"},
                                                               {kElMaximum, "maximum"},
                                                               {kElMinimum, "minimum"}};
  const Collector& collector = *result.collector;
  const auto named = kStatistics.find(result.statistic);
  return fmt::format("{} {} as the {} of {}", collector.accumulates ? "accumulate" : "tally", result.name,
                     collector.bounds != nullptr || named == kStatistics.end() ? "histogram" : named->second,
                     collector.subject->name);
}

// Writes the shortest use of a prototype, in the protocol's notation for snippets.
class SnippetWriter {
 public:
  explicit SnippetWriter(const Prototype& prototype) : prototype_(prototype) { write(prototype.pattern); }
  [[nodiscard]] const std::string& snippet() const { return snippet_; }
  [[nodiscard]] const std::string& plain() const { return plain_; }

 private:
  using Kind = PrototypePart::Kind;

  static std::string escaped(const std::string& word) {
    std::string text;
    for (const char letter : word) text += letter == '$' ? "\\$" : std::string(1, letter);
    return text;
  }

  // Empty unless the part is nothing but names.
  static std::string phraseOf(const PrototypePart& part) {
    if (part.kind == Kind::Literal)
      return part.word.find_first_of(",$") == std::string::npos ? part.word : "";
    std::string phrase;
    for (const PrototypePart& inner : part.parts) {
      const std::string words = part.kind == Kind::Sequence ? phraseOf(inner) : "";
      if (words.empty()) return "";
      phrase += (phrase.empty() ? "" : " ") + words;
    }
    return phrase;
  }

  void append(const std::string& piece, const std::string& plainPiece) {
    const bool isGlued =
        plain_.empty() || plain_.ends_with('(') || piece == "," || piece == ")" || piece == ":";
    snippet_ += (isGlued || snippet_.ends_with('\n') || piece.starts_with('\n') ? "" : " ") + piece;
    plain_ += (isGlued ? "" : " ") + plainPiece;
  }

  void write(const PrototypePart& part) {
    if (part.kind == Kind::Literal) return append(escaped(part.word), part.word);
    if (part.kind == Kind::Slot) return writeSlot(prototype_.slots[static_cast<std::size_t>(part.slot)]);
    if (part.kind == Kind::Choice) return writeChoice(part);
    for (const PrototypePart& inner : part.parts) {
      // An optional article is part of how the statement reads.
      const std::string phrase = part.kind == Kind::Optional ? phraseOf(inner) : "";
      const bool isArticle = part.parts.size() == 1 && (phrase == "a" || phrase == "the");
      if (part.kind != Kind::Optional || isArticle) write(inner);
    }
  }

  void writeSlot(const Slot& slot) {
    const std::string field = fmt::format("${{{}:{}}}", ++fields_, escaped(slot.name.text));
    const bool isBlock = slot.kind == SlotKind::Statements || slot.kind == SlotKind::Declarations;
    append(isBlock                       ? "\n\t" + field + '\n'
           : slot.kind == SlotKind::Text ? '"' + field + '"'
                                         : field,
           slot.name.text);
  }

  void writeChoice(const PrototypePart& choice) {
    std::vector<std::string> phrases;
    for (const PrototypePart& alternative : choice.parts) phrases.push_back(phraseOf(alternative));
    if (phrases.size() == 1 || std::ranges::count(phrases, "") > 0) return write(choice.parts.front());
    append(fmt::format("${{{}|{}|}}", ++fields_, fmt::join(phrases, ",")), phrases.front());
  }

  const Prototype& prototype_;
  std::string snippet_;
  std::string plain_;
  int fields_ = 0;
};

void addWords(const PrototypePart& part, std::vector<std::string>& words) {
  if (!part.word.empty() && std::ranges::count(words, part.word) == 0) words.push_back(part.word);
  for (const PrototypePart& inner : part.parts) addWords(inner, words);
}

Meaning describeDefinition(const Definition& definition) {
  static constexpr std::array kKinds{std::pair{Role::Statement, "statement "},
                                     std::pair{Role::Macro, "macro "},
                                     std::pair{Role::Declaration, "declaration "}};
  const Prototype& prototype = definition.prototype;
  const auto [role, word] = kKinds.at(static_cast<std::size_t>(prototype.kind));
  Meaning meaning{definition.name, role, word + prototype.spelling};
  const SnippetWriter writer(prototype);
  meaning.phrase = writer.plain();
  meaning.snippet = writer.snippet();
  addWords(prototype.pattern, meaning.words);
  return meaning;
}

Meaning describeKind(const Symbol& symbol, bool isLocal, bool isMember) {
  const Role stored = isLocal ? Role::Local : isMember ? Role::Attribute : Role::Global;
  if (const auto* variable = symbol.as<Variable>()) return {symbol.name, stored, summaryOf(*variable)};
  if (const auto* constant = symbol.as<Constant>())
    return {symbol.name, Role::Constant, summaryOf(*constant)};
  if (const auto* routine = symbol.as<Routine>())
    return {symbol.name, routine->owner != nullptr ? Role::Method : Role::Routine, summaryOf(*routine)};
  if (const auto* type = symbol.as<Class>()) return {symbol.name, Role::Class, summaryOf(*type)};
  if (const auto* result = symbol.as<Result>()) return {symbol.name, stored, summaryOf(*result)};
  if (const auto* definition = symbol.as<Definition>()) return describeDefinition(*definition);
  const Set* set = symbol.as<Ownership>() != nullptr ? symbol.as<Ownership>()->set : symbol.as<Set>();
  return {symbol.name, Role::Set, set != nullptr ? summaryOf(*set, symbol.name) : symbol.name};
}

std::string modeOfLetter(char letter) {
  static const std::map<char, const char*> kModes{
      {'i', "an integer"}, {'d', "a double"},     {'t', "a text"},    {'a', "an alpha"},
      {'b', "a boolean"},  {'s', "a subprogram"}, {'x', "a pointer"}, {'p', "a process reference"}};
  const auto found = kModes.find(letter);
  return found != kModes.end() ? found->second : "a value";
}

// The checker works out the modes of these in code, so it has no table of them.
std::string summaryOfSpecial(const std::string& name) {
  const auto function = [&name](std::string_view given, std::string_view result) {
    return fmt::format("function {} given {} returning {}", name, given, result);
  };
  if (syntax::isAmong(name, {"int.f", "trunc.f"})) return function("a number", "an integer");
  if (name == "real.f") return function("a number", "a double");
  if (syntax::isAmong(name, {"abs.f", "min.f", "max.f", "mod.f"}))
    return function(name == "abs.f" ? "a number" : "numbers", "an integer for integers, or else a double");
  if (name == "concat.f") return function("texts", "a text");
  if (syntax::isAmong(name, {"dim.f", "low.f", "high.f"})) return function("an array", "an integer");
  if (name == "time.v") return "define time.v as a double variable";
  if (name.ends_with(".c"))
    return fmt::format("define {} as {} constant", name, name == "inf.c" ? "an integer" : "a double");
  return name;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

}  // namespace

Meaning describeSymbol(const Symbol& symbol, const Binding* binding) {
  const Class* owner = binding != nullptr ? binding->memberOf : nullptr;
  const auto* variable = symbol.as<Variable>();
  const bool isOfClass = variable != nullptr && owner != nullptr && variable->storage == Storage::Global;
  if (variable != nullptr && !variable->entities.empty()) owner = variable->entities.front();
  Meaning meaning = describeKind(symbol, binding == nullptr, owner != nullptr);
  if (meaning.role == Role::Local) {
    meaning.origin = "Local";
  } else if (meaning.role == Role::Attribute) {
    meaning.origin = (isOfClass ? "Class attribute of " : "Attribute of ") + owner->name;
  } else if (symbol.kind == SymbolKind::Ownership) {
    meaning.origin = "Owned by " + (owner != nullptr ? owner->name : "the system");
  } else if (meaning.role == Role::Global) {
    meaning.origin = "Global";
  }
  if (meaning.role != Role::Local && symbol.module != nullptr && !symbol.module->name.empty()) {
    meaning.origin +=
        fmt::format("{} the {} subsystem", meaning.origin.empty() ? "From" : ", from", symbol.module->name);
  }
  return meaning;
}

Meaning describeBuiltin(const std::string& name) {
  const bool isCalled = name.ends_with(".f") || name.ends_with(".r");
  const bool isConstant = name.ends_with(".c") || name.find('.') == std::string::npos;
  Meaning meaning{name,
                  isCalled     ? Role::Routine
                  : isConstant ? Role::Constant
                               : Role::Global,
                  name, "Built in"};
  meaning.isStandard = true;
  const LibraryEntry* entry = findLibraryEntry(name);
  if (entry == nullptr) {
    meaning.summary = summaryOfSpecial(name);
    return meaning;
  }
  if (!isCalled && entry->parameters.empty() && entry->result != '-') {
    meaning.summary = fmt::format("define {} as {} variable", name, modeOfLetter(entry->result));
    return meaning;
  }
  meaning.summary = (entry->result == '-' ? "routine " : "function ") + name;
  for (const char& letter : entry->parameters)
    meaning.summary += (&letter == entry->parameters.data() ? " given " : ", ") + modeOfLetter(letter);
  if (entry->result != '-') meaning.summary += " returning " + modeOfLetter(entry->result);
  return meaning;
}

std::string commentAt(Location location) {
  if (location.file == nullptr || location.line == 0) return "";
  const std::string_view own = location.file->line(location.line);
  const std::size_t mark = own.find("''", own.rfind('"') + 1);
  if (mark != std::string_view::npos) return std::string(trimmed(own.substr(mark + 2)));
  std::string comment;
  for (std::uint32_t number = location.line - 1; trimmed(location.file->line(number)).starts_with("''");
       --number) {
    const std::string_view line = trimmed(trimmed(location.file->line(number)).substr(2));
    comment = fmt::format("{}{}{}", line, comment.empty() ? "" : "\n", comment);
  }
  return comment;
}

}  // namespace elapse::lsp
