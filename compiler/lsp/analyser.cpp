#include "compiler/lsp/analyser.h"

#include <span>

#include "compiler/check/requests.h"
#include "compiler/driver/loader.h"
#include "compiler/link/link.h"
#include "compiler/lsp/problems.h"
#include "compiler/lsp/sections.h"
#include "compiler/lsp/words.h"
#include "compiler/syntax/lexer.h"

namespace elapse::lsp {
namespace {

// The compiler drops byte-order marks, but to the editor each is a column.
std::string withMarksBlanked(std::string text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  for (std::size_t at = 0; (at = text.find(kMark, at)) != std::string::npos;)
    text.replace(at, kMark.size(), "\u200B");
  return text;
}

// Whether a use may declare names, or further definitions, that reach beyond its own routine.
bool mayDeclare(const Definition& definition) {
  bool found = definition.prototype.kind == DefinitionKind::Declaration;
  forEachNode(definition.body->body, [&found](const Node& node) {
    if (node.op != Op::Runtime || node.integer != static_cast<int>(RuntimeFunction::el_ask_host)) return;
    const auto request = static_cast<Request>(node.operands[0].integer);
    found = found || ((request == Request::Expand || request == Request::ExpandOnce) &&
                      node.operands[2].integer != static_cast<int>(ast::Expand::Place::Here));
  });
  return found;
}

class Analyser final : public Editor {
 public:
  Analyser(const Assignment& assignment, const std::function<void(const Analysis&)>& deliver)
      : assignment_(assignment), deliver_(deliver), workspace_{assignment.options, assignment.installation} {
    workspace_.editor = this;
    for (const auto& [path, document] : assignment.documents) texts_[path] = withMarksBlanked(document.text);
  }

  [[noreturn]] void run() {
    Finder finder(workspace_);
    NativeCode nativeCode({}, workspace_.options.searchPath, workspace_.installation, workspace_.diagnostics);
    Loader(workspace_, finder, nativeCode).loadAll();
    const Module* main = workspace_.program.find("");
    if (workspace_.hasErrors() && !hasRefused())
      checkBesideErrors(workspace_.program, workspace_.diagnostics);
    if (main != nullptr && main->main != nullptr && !workspace_.hasErrors() && !hasRefused())
      checkWholeProgram(workspace_.program, workspace_.diagnostics);
    Conditions::checkInIsolation(workspace_.program, workspace_.diagnostics);
    abandon();
  }

  [[noreturn]] void abandon() override {
    deliver_(summarise());
    std::abort();
  }

  [[nodiscard]] const std::string* unsavedText(const std::string& path) const override {
    const auto text = texts_.find(resolvedPath(path));
    return text != texts_.end() ? &text->second : nullptr;
  }

  [[nodiscard]] bool follows(const SourceFile& file) const override {
    return !isStandard(file) || resolvedPath(file.path()) == assignment_.document;
  }

  void noteOffer(const Offer& offer, bool hasAllImports) override {
    Record::WrittenModule& module = record_.modules[offer.key] = {offer.name, offer.files, offer.imports};
    for (const SourcePart& part :
         offer.source ? std::span(offer.source->parts) : std::span<const SourcePart>()) {
      if (part.kind != SourcePart::Kind::Routines) module.preambles.push_back(preambleOf(part, offer.name));
    }
    const bool isTrusted =
        offer.objectPath.empty()
            ? std::ranges::all_of(offer.files, [this](auto* file) { return trusts(file->path()); })
            : trusts(offer.objectPath);
    if (!isTrusted) untrusted_.insert(offer.key);
    if (!hasAllImports) noteLoss();
  }

  void noteName(const ast::Name& name, const Symbol& symbol) override { record_.addName(name, symbol); }

  void noteUse(const Match& match, const Definition& definition) override {
    record_.addUse(match, definition);
    latestUse_ = {usersLocation(match.words.front()), &definition};
  }

  void noteRoutine(const ast::Routine& syntax, Location heading, const Routine* routine) override {
    record_.addRoutine(syntax, heading, routine);
  }

  bool mayRun(const Routine& routine) override {
    if (!untrusted_.contains(routine.module->key)) return true;
    const auto [location, definition] = latestUse_;
    refusedUses_.push_back(location);
    // Refusing more than the body itself stops all of this module's definitions.
    if (definition == nullptr || &routine != definition->body || mayDeclare(*definition)) noteLoss();
    return false;
  }

  [[nodiscard]] bool hasRefused() const override { return !refusedUses_.empty(); }

 private:
  static std::pair<std::string, Record::Stretch> preambleOf(const SourcePart& part,
                                                            const std::string& module) {
    const char* kind = part.kind == SourcePart::Kind::PublicPreamble ? "public" : "private";
    // A missing `end` has been supplied, at no location.
    const auto last = std::find_if(part.tokens.rbegin(), part.tokens.rend(),
                                   [](const Token& token) { return token.location.file != nullptr; });
    return {module.empty() ? "preamble" : fmt::format("{} preamble for {}", kind, module),
            {part.heading, last != part.tokens.rend() ? last->location : Location{}}};
  }

  void noteLoss() {
    isIncomplete = true;
    firstDoubtful_ = std::min(firstDoubtful_, workspace_.diagnostics.all().size());
  }

  [[nodiscard]] bool isStandard(const SourceFile& file) const {
    const auto [entry, isNew] = standardFiles_.try_emplace(&file);
    if (isNew) entry->second = isWithin(resolvedPath(file.path()), workspace_.installation.standardLibrary());
    return entry->second;
  }

  [[nodiscard]] bool trusts(const std::string& file) const {
    const auto holdsIt = [path = resolvedPath(file)](const std::string& folder) {
      return isWithin(path, folder);
    };
    return holdsIt(workspace_.installation.standardLibrary()) ||
           std::ranges::any_of(assignment_.options.trustedFolders, holdsIt);
  }

  Analysis summarise() {
    Analysis analysis{{{assignment_.document}}};
    Glossary glossary(analysis, workspace_.program, record_,
                      [this](const SourceFile& file) { return isStandard(file); });
    for (const auto& [file, tokens] : lexFollowedFiles()) {
      // The glossary may add files meanwhile, and so move this one.
      const std::uint32_t number = glossary.numberOf(*file);
      AnalysedFile read{
          analysis.files[number].path, {}, findBlocks(*file, tokens, record_, workspace_.program)};
      readWords(*file, tokens, record_, glossary, read);
      analysis.files[number] = std::move(read);
    }
    for (const auto& [key, module] : record_.modules) {
      for (const SourceFile* file : module.files) glossary.numberOf(*file);
    }
    addProblems(workspace_.diagnostics, firstDoubtful_, glossary, analysis);
    markFaultyImports(record_, glossary, analysis);
    if (hasRefused()) explainRefusal(glossary, analysis);
    return analysis;
  }

  std::map<const SourceFile*, Tokens> lexFollowedFiles() {
    std::map<const SourceFile*, Tokens> lexed;
    Diagnostics reportedAlready;
    for (const auto& [key, module] : record_.modules) {
      std::size_t lastColumn = 0;  // The preamble's holds for the other files too.
      for (const SourceFile* file : module.files) {
        if (!follows(*file)) continue;
        syntax::LexedFile tokens = syntax::lexFile(*file, lastColumn, reportedAlready);
        if (lastColumn == 0) lastColumn = tokens.lastColumn;
        lexed.try_emplace(file, std::move(tokens.tokens));
      }
    }
    // A document of nothing but comments is in no module.
    const auto isDocument = [this](const auto& entry) {
      return resolvedPath(entry.first->path()) == assignment_.document;
    };
    if (const std::string* text = unsavedText(assignment_.document);
        text && std::ranges::none_of(lexed, isDocument)) {
      const SourceFile& file = workspace_.sources.add(assignment_.document, *text);
      lexed[&file] = syntax::lexFile(file, 0, reportedAlready).tokens;
    }
    return lexed;
  }

  void explainRefusal(Glossary& glossary, Analysis& analysis) {
    std::set<Span> uses;
    for (const Location use : refusedUses_) uses.insert(glossary.spanOf(use));
    analysis.files.front().problems.push_back(
        {uses.begin()->file == 0 ? uses.begin()->range : Range{}, Problem::Level::Information, "untrusted",
         "the project's own definitions are not run until you trust its folder, so their uses are not "
         "checked\n"
         "hint: trust the workspace in VS Code, or start the server with `elapse lsp --trust FOLDER`"});
  }

  const Assignment& assignment_;
  const std::function<void(const Analysis&)>& deliver_;
  Workspace workspace_;
  Record record_;
  std::map<std::string, std::string> texts_;
  mutable std::unordered_map<const SourceFile*, bool> standardFiles_;
  std::set<std::string> untrusted_;  // Keys of modules.
  std::pair<Location, const Definition*> latestUse_;
  std::vector<Location> refusedUses_;
  std::size_t firstDoubtful_ = SIZE_MAX;
};

}  // namespace

void analyse(const Assignment& assignment, const std::function<void(const Analysis&)>& deliver) {
  Analyser(assignment, deliver).run();
}

}  // namespace elapse::lsp
