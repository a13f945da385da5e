// What each of the protocol's methods does, once the editor has introduced itself.
#pragma once

#include "compiler/lsp/analyses.h"
#include "compiler/lsp/presentation.h"

namespace elapse::lsp {

class Service {
 public:
  // Nothing while the analysis that it needs is being made; the request is then to be put again.
  using Answer = std::optional<json::Value>;

  Service(const Options& options, const Installation& installation, const json::Value& initializeParams);

  static json::Value capabilities();
  // These two throw ProtocolError.
  Answer answer(const std::string& method, const json::Value& params);
  void notice(const std::string& method, const json::Value& params);

  Analyses& analyses() { return analyses_; }
  // The parameters of a `publishDiagnostics` for each file of which there is news.
  std::vector<json::Value> newDiagnostics();

 private:
  struct Query {
    const std::string& path;
    const Analysis& analysis;
    const json::Value& params;

    [[nodiscard]] const Word* word() const;
  };

  Documents::iterator openDocument(const json::Value& params);
  void change(const json::Value& params);

  Answer hover(const Query& query);
  Answer definition(const Query& query);
  Answer declaration(const Query& query);
  Answer references(const Query& query);
  Answer highlights(const Query& query);
  Answer outline(const Query& query);
  Answer completion(const Query& query);
  Answer tokens(const Query& query);

  const Options& options_;
  const Installation& installation_;
  Abilities abilities_;
  std::vector<std::string> folders_;  // Of the editor's workspace.
  Documents documents_;
  Project project_{documents_};
  Analyses analyses_;
  std::map<std::string, json::Value> published_;
};

}  // namespace elapse::lsp
