// Chooses names that keep their meaning when modules are merged and hygiene is gone. A name changes only by a
// suffix, so those that derive from it, such as `n.Queue`, follow.
#pragma once

#include <unordered_set>

#include "compiler/check/names.h"
#include "compiler/check/transcript.h"

namespace elapse::listing {

class Renamer {
 public:
  Renamer(const Program& program, const Transcript& transcript);

  // Where the names that follow stand.
  void enter(Module& module);
  const Class* owner = nullptr;

  std::string operator()(const ast::Expr& expr);
  std::string operator()(const ast::Path& path);
  std::string operator()(const ast::Name& declared) { return (*this)(ast::Path{declared}); }
  std::string operator()(const ast::Mode& mode);
  std::string operator()(const Class& type) { return type.name + suffixOf(type); }
  std::string operator()(Type type);
  std::string local(const ast::Name& name);
  std::string label(const ast::Name& name) { return name.text + scopeSuffix(keyOf(name)); }
  std::string suffixOf(const Symbol& symbol);
  // The expression with its macros expanded and its names changed.
  ast::Expr rewritten(const ast::Expr& expr);

 private:
  struct Entry {
    std::string key;
    const Class* memberOf = nullptr;
  };

  ast::Path rewritten(const ast::Path& path, const Symbol* meaning);
  const Symbol* meaningOf(const ast::Path& path);
  [[nodiscard]] const Symbol* sourceOf(const Symbol& symbol, const Entry& entry) const;
  std::string scopeSuffix(const std::string& key);

  const Program& program_;
  const Transcript& transcript_;
  Diagnostics ignored_;
  Module* module_ = nullptr;
  std::optional<Names> names_;
  std::unordered_map<const Symbol*, Entry> entries_;
  std::unordered_map<std::string, const Module*> keepers_;  // Who keeps a name that several modules have.
  std::unordered_set<std::string> spelledByDefinitions_;    // So no local or member may hide them.
  std::unordered_map<std::string, std::size_t> scopes_;
};

}  // namespace elapse::listing
