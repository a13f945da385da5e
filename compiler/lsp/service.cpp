#include "compiler/lsp/service.h"

#include "compiler/lsp/completion.h"
#include "compiler/lsp/references.h"
#include "compiler/source/spelling.h"

namespace elapse::lsp {
namespace {

std::vector<std::string> workspaceFolders(const json::Value& initializeParams) {
  std::vector<std::string> folders;
  const auto add = [&folders](const json::Value* uri) {
    if (uri != nullptr && uri->getAsString()) folders.push_back(pathOfUri(uri->getAsString()->str()));
  };
  const json::Value* listed = findMember(initializeParams, {"workspaceFolders"});
  if (listed != nullptr && listed->getAsArray() != nullptr) {
    for (const json::Value& folder : *listed->getAsArray()) add(findMember(folder, {"uri"}));
  }
  if (folders.empty()) add(findMember(initializeParams, {"rootUri"}));
  return folders;
}

std::string uriIn(const json::Value& params) { return textMember(member(params, "textDocument"), "uri"); }

}  // namespace

Service::Service(const Options& options, const Installation& installation,
                 const json::Value& initializeParams)
    : options_(options),
      installation_(installation),
      abilities_(Abilities::of(initializeParams)),
      folders_(workspaceFolders(initializeParams)),
      analyses_(options, installation, documents_, project_) {}

json::Value Service::capabilities() {
  constexpr int kIncremental = 2;
  return json::Object{
      {"positionEncoding", "utf-16"},
      {"textDocumentSync", json::Object{{"openClose", true}, {"change", kIncremental}, {"save", true}}},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"declarationProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"documentSymbolProvider", true},
      {"completionProvider", json::Object{{"triggerCharacters", json::Array{"'", ":"}}}},
      {"semanticTokensProvider", json::Object{{"legend", tokenLegend()}, {"full", true}}}};
}

Service::Answer Service::answer(const std::string& method, const json::Value& params) {
  static const std::map<std::string, Answer (Service::*)(const Query&)> kHandlers{
      {"textDocument/hover", &Service::hover},
      {"textDocument/definition", &Service::definition},
      {"textDocument/declaration", &Service::declaration},
      {"textDocument/references", &Service::references},
      {"textDocument/documentHighlight", &Service::highlights},
      {"textDocument/documentSymbol", &Service::outline},
      {"textDocument/completion", &Service::completion},
      {"textDocument/semanticTokens/full", &Service::tokens}};
  const auto handler = kHandlers.find(method);
  if (handler == kHandlers.end())
    throw ProtocolError(ErrorCode::MethodNotFound, "there is no method `" + method + '`');
  const std::string& path = openDocument(params)->first;
  const Analysis* analysis = analyses_.demand(path);
  return analysis != nullptr ? (this->*handler->second)({path, *analysis, params}) : std::nullopt;
}

void Service::notice(const std::string& method, const json::Value& params) {
  if (method == "textDocument/didOpen") {
    const json::Value& item = member(params, "textDocument");
    Document document{uriIn(params), textMember(item, "text"), integerMember(item, "version")};
    const std::string path = pathOfUri(document.uri);
    documents_[path] = std::move(document);
    published_.erase(path);
    analyses_.noteEdit(path);
  } else if (method == "textDocument/didChange") {
    change(params);
  } else if (method == "textDocument/didClose") {
    const auto closed = documents_.extract(openDocument(params));
    project_.forget(closed.key());
    analyses_.dropUnopened();
    analyses_.noteChangesOnDisk();
  } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
    analyses_.noteChangesOnDisk();
  }
}

Documents::iterator Service::openDocument(const json::Value& params) {
  const std::string uri = uriIn(params);
  auto open = std::ranges::find(documents_, uri, [](const auto& entry) -> auto& { return entry.second.uri; });
  if (open == documents_.end()) open = documents_.find(pathOfUri(uri));
  if (open == documents_.end()) throw ProtocolError(ErrorCode::InvalidParams, '`' + uri + "` is not open");
  return open;
}

// A malformed list of changes changes nothing.
void Service::change(const json::Value& params) {
  auto& [path, document] = *openDocument(params);
  std::string text = document.text;
  for (const json::Value& change : arrayMember(params, "contentChanges")) {
    const json::Value* range = findMember(change, {"range"});
    const bool isWhole = range == nullptr || range->getAsNull();
    const std::size_t start = isWhole ? 0 : offsetOf(text, positionMember(*range, "start"));
    const std::size_t end = isWhole ? text.size() : offsetOf(text, positionMember(*range, "end"));
    if (end < start) throw ProtocolError(ErrorCode::InvalidParams, "a range ends before it starts");
    text.replace(start, end - start, textMember(change, "text"));
  }
  document.version = integerMember(member(params, "textDocument"), "version");
  document.text = std::move(text);
  analyses_.noteEdit(path);
}

std::vector<json::Value> Service::newDiagnostics() {
  std::vector<json::Value> news;
  const auto findings = analyses_.findings();
  for (auto earlier = published_.begin(); earlier != published_.end();) {
    const auto now = findings.find(earlier->first);
    if (now != findings.end() && (documents_.contains(now->first) || !now->second->empty())) {
      ++earlier;
      continue;
    }
    news.emplace_back(json::Object{{"uri", member(earlier->second, "uri")}, {"diagnostics", json::Array{}}});
    earlier = published_.erase(earlier);
  }
  for (const auto& [path, found] : findings) {
    const auto open = documents_.find(path);
    if (!found || (found->empty() && open == documents_.end())) continue;
    json::Array diagnostics;
    for (const auto& [problem, analysis] : *found)
      diagnostics.push_back(diagnosticOf(*problem, *analysis, documents_));
    json::Value params =
        json::Object{{"uri", uriOfPath(path, documents_)}, {"diagnostics", std::move(diagnostics)}};
    if (open != documents_.end()) (*params.getAsObject())["version"] = open->second.version;
    const auto [earlier, isFirst] = published_.try_emplace(path, params);
    if (isFirst || earlier->second != params) news.push_back(earlier->second = std::move(params));
  }
  return news;
}

const Word* Service::Query::word() const { return wordAt(analysis, positionMember(params, "position")); }

Service::Answer Service::hover(const Query& query) {
  const Word* word = query.word();
  return word != nullptr ? hoverOf(*word, query.analysis, abilities_) : nullptr;
}

// From a routine's own heading, it leads back to the declaration.
Service::Answer Service::definition(const Query& query) {
  const Word* word = query.word();
  const Span body = word != nullptr ? query.analysis.meanings.at(word->meaning).body : Span{};
  if (!body || body == Span{0, word->range}) return declaration(query);
  return locationOf(body, query.analysis, documents_);
}

Service::Answer Service::declaration(const Query& query) {
  const Word* word = query.word();
  const Span span = word != nullptr ? query.analysis.meanings.at(word->meaning).declaration : Span{};
  return span ? locationOf(span, query.analysis, documents_) : nullptr;
}

Service::Answer Service::references(const Query& query) {
  const Word* word = query.word();
  if (word == nullptr) return json::Value(nullptr);
  References found(query.analysis, *word,
                   isTrue(findMember(query.params, {"context", "includeDeclaration"})));
  // The whole workspace may use the standard library, and checking all of it would take too long.
  if (found.subject().isExported && !found.subject().isStandard) {
    for (const std::string& file :
         project_.importersSpelling(foldCase(found.subject().name), query.path, folders_)) {
      if (found.covers(file)) continue;
      const Analysis* importer = analyses_.demand(file);
      if (importer == nullptr) return std::nullopt;
      found.addFrom(*importer);
    }
  }
  json::Array locations;
  for (const auto& [path, range] : found.places())
    locations.push_back(json::Object{{"uri", uriOfPath(path, documents_)}, {"range", range}});
  return locations;
}

Service::Answer Service::highlights(const Query& query) {
  const Word* word = query.word();
  if (word == nullptr) return json::Value(nullptr);
  const References found(query.analysis, *word, true);
  json::Array ranges;
  for (const auto& [path, range] : found.places()) {
    if (path == query.path) ranges.push_back(json::Object{{"range", range}});
  }
  return ranges;
}

Service::Answer Service::outline(const Query& query) {
  return outlineOf(query.analysis, documents_, abilities_);
}

Service::Answer Service::completion(const Query& query) {
  const auto importable = [&] {
    std::set<std::string> keys = project_.subsystemsIn(folderOf(query.path));
    keys.merge(project_.subsystemsIn(installation_.standardLibrary()));
    for (const std::string& folder : options_.searchPath) keys.merge(project_.subsystemsIn(folder));
    return keys;
  };
  return completionsFor({query.analysis, documents_.at(query.path).text,
                         positionMember(query.params, "position"), abilities_.snippets, importable});
}

Service::Answer Service::tokens(const Query& query) { return tokensOf(query.analysis); }

}  // namespace elapse::lsp
