#include "compiler/syntax/outline.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "compiler/source/spelling.h"
#include "compiler/syntax/lexer.h"
#include "compiler/syntax/prototype_reader.h"
#include "compiler/syntax/words.h"

namespace elapse {
namespace {

using syntax::Words;

ast::Name nameOf(const Token& token) { return {token.text, token.location, token.scope}; }

struct Modules {
  std::vector<ModuleSource> list;
  std::unordered_map<std::string, std::size_t> places;  // By folded name.
};

// Divides one file among the modules.
class Outliner {
 public:
  Outliner(const SourceFile& file, Tokens tokens, Modules& modules, Diagnostics& diagnostics)
      : file_(file), tokens_(std::move(tokens)), modules_(modules), diagnostics_(diagnostics) {}

  void run() {
    while (!words_.isEnd(next_)) {
      if (startsPreamble(next_)) {
        readPreamble();
      } else if (startsImplementation(next_)) {
        ++next_;
        owner_ = readSubsystemName();
        readImports(false);
      } else {
        readRoutines();
      }
    }
  }

 private:
  // Whether the word at `at` stands where a heading can, and is not being used as a name.
  [[nodiscard]] bool standsApart(std::size_t at) const {
    if (words_.isAny(at + 1, {"=", "(", ",", "and", "as"})) return false;
    if (at == partStart_ || words_.is(at - 1, "end")) return true;
    return words_.startsLine(at) && !followsNameIntroducer(at) && words_.startsLine(at + 1);
  }

  [[nodiscard]] bool followsNameIntroducer(std::size_t at) const {
    // A format may end in any of these three.
    if (words_.isAny(at - 1, {"/", "*", "+"}) && words_.isAny(at - 2, {",", "as", "/", "t"})) return false;
    if (words_.expectsOperand(at)) return true;
    if (words_.startsLine(at)) return false;
    return words_.isAny(at - 1, {"a", "an", "the", "define", "every", "include", "to", "from", "of", "with",
                                 "if", "call", "by"});
  }

  [[nodiscard]] bool startsPreamble(std::size_t at) const {
    if (words_.isAny(at, {"public", "private"}))
      return words_.is(at + 1, "preamble") && !words_.is(at + 2, "=");
    return words_.is(at, "preamble") &&
           (standsApart(at) || (words_.startsLine(at) && words_.is(at + 1, "importing")));
  }

  [[nodiscard]] bool startsImplementation(std::size_t at) const {
    return words_.spells(at, {"implementation", "for"}) &&
           (words_.is(at + 3, "subsystem") || words_.is(at + 4, "subsystem"));
  }

  [[nodiscard]] bool startsModule(std::size_t at) const {
    return startsPreamble(at) || startsImplementation(at);
  }
  [[nodiscard]] bool startsMain(std::size_t at) const { return words_.is(at, "main") && standsApart(at); }

  [[nodiscard]] bool startsRoutine(std::size_t at) const {
    if (startsMain(at) || (words_.is(at, "initialize") && standsApart(at))) return true;
    if (words_.startsLine(at) ? followsNameIntroducer(at) : !words_.is(at - 1, "end")) return false;
    if (words_.spells(at, {"methods", "for"})) return true;
    if (words_.spells(at, {"process", "method"})) ++at;
    return words_.isAny(at, {"routine", "function", "method", "process", "event"}) &&
           words_.has(at + 1, TokenKind::Word) && !words_.startsLine(at + 1) &&
           !words_.isAny(at + 1,
                         {"given", "giving", "yielding", "with", "named", "in", "and", "notices", "notice",
                          "include", "includes", "is", "are", "units", "unit", "routine"}) &&
           !hasOwnCloser(at);
  }

  // A defined declaration, such as a graph's `event ... endevent`, may start like a routine.
  [[nodiscard]] bool hasOwnCloser(std::size_t opener) const {
    const std::string word = foldCase(tokens_[opener].text);
    const std::string closer = "end" + word;
    const auto opensAnother = [&](std::size_t at) { return words_.is(at, word) && words_.startsLine(at); };
    std::size_t at = opener + 1;
    while (!words_.isEnd(at) && !closesBlock(at) && !words_.is(at, closer) && !opensAnother(at)) ++at;
    return words_.is(at, closer);
  }

  // Steps over one token, or over a stretch whose words mean nothing here.
  [[nodiscard]] std::size_t after(std::size_t at) {
    if (const auto directive = syntax::directiveAt(tokens_, at)) return directive->end;
    if (words_.is(at, "expand") && hasTemplates_) {
      if (const auto end = syntax::findEndExpand(words_, at, words_.is(at + 1, "="))) return *end + 1;
      hasTemplates_ = words_.is(at + 1, "=");
    }
    return at + 1;
  }

  ModuleSource& owner() {
    const auto [place, isNew] = modules_.places.try_emplace(foldCase(owner_.text), modules_.list.size());
    if (isNew) modules_.list.push_back({owner_, {}, {}, {}});
    ModuleSource& module = modules_.list[place->second];
    if (module.files.empty() || module.files.back() != &file_) module.files.push_back(&file_);
    return module;
  }

  [[nodiscard]] Location here() const { return tokens_[std::min(next_, tokens_.size() - 1)].location; }

  bool accept(std::initializer_list<std::string_view> choices) {
    if (!words_.isAny(next_, choices)) return false;
    ++next_;
    return true;
  }

  // for [the] N subsystem
  ast::Name readSubsystemName() {
    const Location heading = tokens_[next_ - 1].location;
    const bool hasFor = accept({"for"});
    if (!words_.is(next_ + 1, "subsystem")) accept({"the"});
    const bool hasName = words_.has(next_, TokenKind::Word) && (hasFor || !words_.startsLine(next_));
    ast::Name name = hasName ? nameOf(tokens_[next_++]) : ast::Name{};
    if (!accept({"subsystem"}) || !hasFor || !hasName) {
      diagnostics_.error(heading, "malformed-heading", "this heading must name its subsystem")
          .hint(fmt::format("end it with `for the {} subsystem`", name ? name.text : "Port"));
      while (!words_.startsLine(next_)) ++next_;
    }
    return name;
  }

  void readImports(bool isPublic) {
    while (words_.is(next_, "importing") || words_.spells(next_, {",", "importing"}) ||
           words_.spells(next_, {"and", "importing"})) {
      next_ += words_.is(next_, "importing") ? 1 : 2;
      do {
        accept({"the"});
        if (!words_.has(next_, TokenKind::Word) ||
            words_.isAny(next_, {"and", "end", "define", "subsystem"})) {
          diagnostics_
              .error(tokens_[next_ - 1].location, "malformed-import", "the name of a subsystem must follow")
              .hint("write, for example, `importing the Port subsystem`");
          while (!words_.startsLine(next_)) ++next_;
          break;
        }
        owner().imports.push_back({nameOf(tokens_[next_++]), isPublic});
        accept({"subsystem", "subsystems"});
      } while (acceptImportSeparator());
    }
    partStart_ = next_;
  }

  bool acceptImportSeparator() {
    if (words_.spells(next_, {",", "and"})) ++next_;
    return !words_.is(next_ + 1, "importing") && accept({",", "and"});
  }

  void readPreamble() {
    const Location heading = here();
    const bool isPublic = words_.is(next_, "public");
    const bool isQualified = accept({"public", "private"});
    ++next_;
    owner_ = {};
    if (!isQualified && words_.is(next_, "for")) {
      diagnostics_.error(heading, "malformed-heading", "a subsystem's preamble must be `public` or `private`")
          .hint("write `public preamble for the ... subsystem`");
    }
    if (isQualified || words_.is(next_, "for")) owner_ = readSubsystemName();
    readImports(isPublic);
    const std::size_t begin = next_;
    const bool isClosed = skipDeclarations(heading);
    SourcePart part{isPublic ? SourcePart::Kind::PublicPreamble : SourcePart::Kind::PrivatePreamble, heading,
                    take(begin)};
    if (!isClosed) {
      diagnostics_.error(heading, "unclosed-preamble", "this preamble has no `end`")
          .hint("close it, and each class and definition in it, with `end`");
      part.tokens.push_back({TokenKind::Word, true, "end", {}, nullptr});
    }
    addPreamble(std::move(part));
  }

  void addPreamble(SourcePart part) {
    std::vector<SourcePart>& parts = owner().parts;
    const auto place = std::find_if(parts.begin(), parts.end(),
                                    [&](const SourcePart& other) { return other.kind >= part.kind; });
    if (place == parts.end() || place->kind != part.kind) {
      parts.insert(place, std::move(part));
      return;
    }
    const char* kind = part.kind == SourcePart::Kind::PublicPreamble ? "public " : "private ";
    diagnostics_
        .error(part.heading, "second-preamble", "{} already has a {}preamble",
               owner_ ? fmt::format("the subsystem `{}`", owner_.text) : "the main module",
               owner_ ? kind : "")
        .hint("join the two, or name the files of only one program")
        .note(place->heading, "the first is here");
  }

  [[nodiscard]] bool opensBlock(std::size_t at) const {
    if (words_.is(at, "begin")) return words_.isAny(at + 1, {"class", "report", "heading"});
    return words_.isAny(at, {"statement", "macro", "declaration"}) && !followsNameIntroducer(at) &&
           prototypeEnd(at);
  }

  [[nodiscard]] std::optional<std::size_t> prototypeEnd(std::size_t at) const {
    if (!words_.startsLine(at) && !words_.is(at - 1, "end") && at != partStart_) return std::nullopt;
    if (words_.isAny(at + 1, {"=", ",", "and", "as"})) return std::nullopt;
    return syntax::findPrototypeEnd(words_, at);
  }

  [[nodiscard]] bool closesBlock(std::size_t at) const {
    return words_.is(at, "end") && !followsNameIntroducer(at) &&
           !(words_.has(at + 1, TokenKind::Symbol) || words_.isAny(at + 1, {"and", "as", "to"}));
  }

  // Moves past the `end` of a preamble, and says whether there is one.
  bool skipDeclarations(Location heading) {
    // A defined declaration may itself close with `end`. Only the layout can tell that from the preamble's.
    bool mayUseDefinitions = !owner().imports.empty() || !owner().parts.empty();
    std::optional<std::size_t> doubtfulEnd;
    std::size_t depth = 0;
    for (; !words_.isEnd(next_); next_ = after(next_)) {
      const Location where = tokens_[next_].location;
      const bool isAtMargin = where.column <= heading.column || where.line == heading.line;
      if (isAtMargin && (startsRoutine(next_) || startsModule(next_))) break;
      if (opensBlock(next_)) {
        mayUseDefinitions = mayUseDefinitions || words_.is(next_, "declaration");
        if (!words_.is(next_, "begin")) next_ = *prototypeEnd(next_);
        ++depth;
      } else if (closesBlock(next_) && depth > 0 && (doubtfulEnd || !isAtMargin || !isLastEnd(next_))) {
        --depth;
      } else if (closesBlock(next_)) {
        doubtfulEnd = next_ + 1;
        if (isAtMargin || !mayUseDefinitions || isLastEnd(next_)) break;
      }
    }
    next_ = doubtfulEnd.value_or(next_);
    return doubtfulEnd.has_value();
  }

  [[nodiscard]] bool isLastEnd(std::size_t at) const {
    return words_.isEnd(at + 1) || startsRoutine(at + 1) || startsModule(at + 1);
  }

  void readRoutines() {
    const std::size_t begin = next_;
    if (startsMain(begin)) owner_ = {};
    do {
      next_ = after(next_);
    } while (!words_.isEnd(next_) && !startsModule(next_) && !(owner_ && startsMain(next_)));
    const Location heading = tokens_[begin].location;
    owner().parts.push_back({SourcePart::Kind::Routines, heading, take(begin)});
  }

  Tokens take(std::size_t begin) {
    partStart_ = next_;
    // The last part is usually nearly the whole file, so it takes over the storage.
    if (words_.isEnd(next_)) {
      tokens_.erase(tokens_.begin(), tokens_.begin() + static_cast<std::ptrdiff_t>(begin));
      return std::exchange(tokens_, {});
    }
    return {std::make_move_iterator(tokens_.data() + begin), std::make_move_iterator(tokens_.data() + next_)};
  }

  const SourceFile& file_;
  Tokens tokens_;
  Words words_{tokens_};
  Modules& modules_;
  Diagnostics& diagnostics_;
  ast::Name owner_;  // The subsystem that the next routines belong to.
  std::size_t next_ = 0;
  std::size_t partStart_ = 0;
  bool hasTemplates_ = true;  // Cleared at an unclosed one, so that the search is not repeated.
};

bool namesSubsystem(const Tokens& tokens) {
  const Words words(tokens);
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (words.is(at + 1, "for") && words.isAny(at, {"preamble", "implementation"})) return true;
  }
  return false;
}

// `last column` also holds for the lines before it, and for the program's files that have none of their own.
// So a file is lexed once to learn it, and again if that matters or there is something to report.
std::vector<Tokens> lexAll(const std::vector<const SourceFile*>& files, Diagnostics& diagnostics) {
  std::vector<syntax::LexedFile> trials;
  std::vector<bool> isClean;
  std::size_t sharedColumn = 0;
  for (const SourceFile* file : files) {
    Diagnostics held;
    trials.push_back(syntax::lexFile(*file, 0, held));
    isClean.push_back(held.all().empty());
    if (trials.back().lastColumn != 0 && sharedColumn == 0) sharedColumn = trials.back().lastColumn;
  }
  std::vector<Tokens> result;
  for (std::size_t i = 0; i < files.size(); ++i) {
    std::size_t column = trials[i].lastColumn;
    if (column == 0 && sharedColumn != 0 && !namesSubsystem(trials[i].tokens)) column = sharedColumn;
    if (column != 0 || !isClean[i]) trials[i] = syntax::lexFile(*files[i], column, diagnostics);
    result.push_back(std::move(trials[i].tokens));
  }
  return result;
}

}  // namespace

std::vector<ModuleSource> outline(const std::vector<const SourceFile*>& files, Diagnostics& diagnostics) {
  std::vector<Tokens> tokens = lexAll(files, diagnostics);
  Modules modules;
  for (std::size_t i = 0; i < files.size(); ++i) {
    Outliner(*files[i], std::move(tokens[i]), modules, diagnostics).run();
  }
  return std::move(modules.list);
}

}  // namespace elapse
