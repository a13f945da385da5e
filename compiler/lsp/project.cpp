#include "compiler/lsp/project.h"

#include "compiler/lsp/words.h"
#include "compiler/source/spelling.h"
#include "compiler/store/files.h"
#include "compiler/syntax/words.h"

namespace elapse::lsp {
namespace {

constexpr const char* kMain = ":main";
constexpr const char* kMainPreamble = " private";
// A search of a home folder must not keep the editor waiting.
constexpr std::size_t kMostEntriesSearched = 50'000;

std::string publicPreambleOf(const std::string& key) { return key + " public"; }

void addHeadings(const Tokens& tokens, const std::string& key, Contents& contents) {
  const syntax::Words words(tokens);
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (at != 0 && !words.is(at - 1, "end") && tokens[at].location.column > 1) continue;
    if (words.is(at, "main") && !words.is(at + 1, "=")) contents.singles.insert(kMain);
    const bool isDefinition = words.isAny(at, {"statement", "macro", "declaration"});
    contents.hasDefinitions = contents.hasDefinitions || isDefinition;
    std::size_t name =
        at + (words.isAny(at, {"left", "right"}) || words.spells(at, {"process", "method"}) ? 1 : 0);
    if (!isDefinition &&
        !words.isAny(name, {"routine", "subroutine", "function", "event", "upon", "process", "method"}))
      continue;
    // Definitions may share a word, as may methods and the two sides of a function.
    const bool mayRecur = isDefinition || name != at || words.is(at, "method") || words.is(name + 2, "'");
    name += words.isAny(name + 1, {"to", "for"}) && !isDefinition ? 2 : 1;
    if (words.is(name + 1, "'")) name += 2;
    if (!words.has(name, TokenKind::Word) || words.startsLine(name)) continue;
    if (key.empty()) contents.routines.insert(foldCase(tokens[name].text));
    if (!mayRecur) contents.singles.insert(key + ':' + foldCase(tokens[name].text));
  }
}

Contents contentsOfText(std::string_view text) {
  Contents contents;
  const SourceFile file("", text);
  Diagnostics ignored;
  for (const ModuleSource& module : outline({&file}, ignored)) {
    const std::string key = foldCase(module.name.text);
    contents.modules.insert(key);
    for (const Import& import : module.imports) contents.imports.insert(foldCase(import.subsystem.text));
    for (const SourcePart& part : module.parts) {
      const bool isPreamble = part.kind != SourcePart::Kind::Routines;
      if (!isPreamble) addHeadings(part.tokens, key, contents);
      if (isPreamble)
        contents.singles.insert(part.kind == SourcePart::Kind::PublicPreamble ? publicPreambleOf(key)
                                                                              : key + kMainPreamble);
      for (const Token& token : part.tokens) {
        if (token.kind != TokenKind::Word && token.kind != TokenKind::Quoted) continue;
        const std::string& word = *contents.words.insert(foldCase(token.text)).first;
        if (isPreamble && key.empty() && !isKeyword(word)) contents.preambleWords.insert(word);
      }
    }
  }
  return contents;
}

std::size_t countShared(const std::set<std::string>& few, const std::set<std::string>& many) {
  return static_cast<std::size_t>(
      std::ranges::count_if(few, [&](const std::string& word) { return many.contains(word); }));
}

// How strongly a file that clashes with nothing in `group` belongs with it; 0 if it doesn't.
std::size_t affinity(const Contents& group, const Contents& file, const std::string& stem,
                     bool hasOnlyPreamble) {
  constexpr std::size_t kCertain = 1'000'000;
  for (const std::string& key : file.modules) {
    const bool completes = file.singles.contains(publicPreambleOf(key));
    const bool isWanted = group.modules.contains(key) || (group.imports.contains(key) && completes);
    // A file with a main module is another program, unless the group lacks the public preamble in it.
    const bool isFree = !file.modules.contains("") || (group.modules.contains(key) && completes);
    if (!key.empty() && isWanted && isFree)
      return kCertain + (stem == key ? 2 : stem.starts_with(key) ? 1 : 0);
  }
  if (!group.modules.contains("") || !file.modules.contains("")) return 0;
  std::size_t score = countShared(file.routines, group.words);
  // A program that has both its preamble and its `main` takes in only what it calls.
  const bool hasPreamble = file.singles.contains(kMainPreamble);
  if (!hasPreamble && !file.singles.contains(kMain)) return score;
  score += countShared(group.routines, file.words) + countShared(file.preambleWords, group.words) +
           countShared(group.preambleWords, file.words);
  return score + (hasPreamble && hasOnlyPreamble && !group.routines.empty() && !group.singles.contains(kMain)
                      ? 1
                      : 0);
}

}  // namespace

void Contents::add(const Contents& other) {
  for (const auto list : {&Contents::modules, &Contents::imports, &Contents::singles, &Contents::words,
                          &Contents::routines, &Contents::preambleWords}) {
    (this->*list).insert((other.*list).begin(), (other.*list).end());
  }
}

std::vector<std::string> Project::filesWith(const std::string& path) {
  std::map<std::string, const Contents*> others;
  for (const std::string& other : sourcesIn(folderOf(path))) {
    if (other != path) others[other] = &contentsOf(other);
  }
  const bool hasOnePreamble = std::ranges::count_if(others, [](const auto& other) {
                                return other.second->singles.contains(kMainPreamble);
                              }) == 1;
  Contents group = contentsOf(path);
  std::vector<std::string> files{path};
  while (true) {
    std::erase_if(others,
                  [&](const auto& other) { return countShared(other.second->singles, group.singles) > 0; });
    std::pair<std::size_t, std::string> best;
    for (const auto& [other, contents] : others) {
      const std::string stem = foldCase(std::filesystem::path(other).stem().native());
      if (const std::size_t score = affinity(group, *contents, stem, hasOnePreamble); score > best.first)
        best = {score, other};
    }
    if (best.first == 0) break;
    group.add(*others.extract(best.second).mapped());
    files.push_back(best.second);
  }
  // A definition holds only from where it stands.
  std::ranges::sort(files, {}, [this](const std::string& file) {
    const Contents& contents = known_.at(file).contents;
    return std::tuple(!contents.singles.contains(kMainPreamble), !contents.hasDefinitions, file);
  });
  return files;
}

std::vector<std::string> Project::importersSpelling(const std::string& word, const std::string& path,
                                                    const std::vector<std::string>& folders) {
  namespace fs = std::filesystem;
  std::set<std::string> files = sourcesIn(folderOf(path));
  for (const auto& [open, document] : documents_) files.insert(open);
  std::size_t searched = 0;
  for (const std::string& folder : folders) {
    std::error_code failure;
    for (fs::recursive_directory_iterator
             next(folder, fs::directory_options::skip_permission_denied, failure),
         end;
         !failure && next != end && ++searched < kMostEntriesSearched; next.increment(failure)) {
      if (next->path().filename().native().starts_with('.')) next.disable_recursion_pending();
      if (hasExtension(next->path().native(), ".sim")) files.insert(resolvedPath(next->path()));
    }
  }
  // A module that spans files names its imports in only one of them.
  std::vector<std::string> found;
  for (const std::string& file : files) {
    const Contents& contents = contentsOf(file);
    const bool mayImport = !contents.imports.empty() || !contents.singles.contains(kMainPreamble);
    const auto spellsIt = [&](const char* prefix) { return contents.words.contains(prefix + word); };
    if (mayImport && std::ranges::any_of(std::array{"", "n.", "f.", "l.", "p.", "s.", "m."}, spellsIt))
      found.push_back(file);
  }
  return found;
}

std::set<std::string> Project::subsystemsIn(const std::string& folder) {
  std::set<std::string> keys;
  for (const std::string& file : sourcesIn(folder)) {
    const Contents& contents = contentsOf(file);
    for (const std::string& key : contents.modules) {
      if (contents.singles.contains(publicPreambleOf(key))) keys.insert(key);
    }
  }
  return keys;
}

std::set<std::string> Project::sourcesIn(const std::string& folder) const {
  std::set<std::string> files;
  std::error_code failure;
  for (std::filesystem::directory_iterator next(folder, failure), end; !failure && next != end;
       next.increment(failure)) {
    if (hasExtension(next->path().native(), ".sim")) files.insert(next->path());
  }
  for (const auto& [path, document] : documents_) {
    if (folderOf(path) == folderOf(joinPath(folder, "."))) files.insert(path);
  }
  return files;
}

const Contents& Project::contentsOf(const std::string& path) {
  const auto open = documents_.find(path);
  std::error_code failure;
  const std::pair stamp(std::filesystem::last_write_time(path, failure),
                        std::filesystem::file_size(path, failure));
  const auto [entry, isNew] = known_.try_emplace(path);
  if (isNew || entry->second.stamp != stamp) {
    const std::string text = open != documents_.end()          ? open->second.text
                             : stamp.second <= kMaxSourceBytes ? readRegularFile(path).value_or("")
                                                               : "";
    entry->second = {stamp, contentsOfText(text)};
  }
  return entry->second.contents;
}

}  // namespace elapse::lsp
