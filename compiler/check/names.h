// What the names of a module mean outside its routines: imports, privacy, members and hygiene.
#pragma once

#include <unordered_set>

#include "compiler/check/meanings.h"
#include "compiler/check/observer.h"
#include "compiler/source/diagnostics.h"

namespace elapse {

// `name` with a prefix, belonging to the same author: `n.Queue` from `Queue`.
ast::Name prefixed(std::string_view prefix, const ast::Name& name);

// The key of a name in a table. A name that an expansion spelled gets one of its own.
std::string keyOf(const ast::Name& name);

// Who may see the names that are being declared.
struct Exposure {
  bool isPublic = false;
  KeyedExpansion* keyed = nullptr;  // Shared with the whole program.
  std::uint64_t firstOwnScope = 0;  // Scopes from this serial on were spelled by the keyed expansion itself.
};

class Names {
 public:
  Names(const Program& program, Module& module, Diagnostics& diagnostics);

  // Sets who sees the names that are declared while it lives.
  class Exposing {
   public:
    Exposing(Names& names, Exposure exposure) : names_(names), outer_(names.exchangeExposure(exposure)) {}
    Exposing(const Exposing&) = delete;
    Exposing& operator=(const Exposing&) = delete;
    ~Exposing() { names_.exchangeExposure(outer_); }

   private:
    Names& names_;
    Exposure outer_;
  };
  [[nodiscard]] const Exposure& exposure() const { return exposure_; }

  // Set once unknown declarations have been lost to an error, after which unknown names prove nothing.
  bool isIncomplete = false;

  Observer* observer = nullptr;
  void note(const ast::Name& name, const Symbol* meaning) const {
    if (observer != nullptr && meaning != nullptr) observer->noteName(name, *meaning);
  }

  // The diagnostics from `first` on may have cost the declarations of the words around them.
  void noteLosses(std::size_t first);
  [[nodiscard]] bool mayBeLost(const ast::Name& name) const;

  void bind(const ast::Name& name, const Symbol& symbol, const Class* memberOf = nullptr);
  // Like `bind`, but reports a clash instead and returns false.
  bool declare(const ast::Name& name, const Symbol& symbol, const Class* memberOf = nullptr);
  void unbind(const ast::Name& name, const Symbol& symbol);
  void reportClash(const ast::Name& name, const Symbol& earlier);

  // What this module has declared under exactly this name.
  Meanings own(const ast::Name& name);
  // All that the name can mean, members of every class included. The path's `owner` is left to the caller.
  Meanings lookUp(const ast::Path& path);
  Meanings meaningsIn(Meanings::Sources sources) { return {sources, index_, module_}; }
  // The one that is no member, if any; reports an ambiguity.
  const Symbol* global(const Bindings& bindings, const ast::Name& name);
  // The nearest that `owner` has or inherits, if any; reports an ambiguity.
  const Binding* member(const Bindings& bindings, const Class& owner, const ast::Name& name);
  // The members of exactly this class that the module can name, in no order. Null gives the sets of entities.
  const Bindings& membersOf(const Class* holder);
  const Class* findClass(const ast::Path& path);
  // Reports an unknown one.
  const Class* requireClass(const ast::Path& path);
  // The class in `Class'name`.
  const Class* requireOwner(const ast::Path& path) { return requireClass({path.owner, {}, path.subsystem}); }

  // The imported subsystem that keeps this name to itself, if any.
  [[nodiscard]] const Module* keeperOf(const ast::Name& name) const;
  // `what` is "name", "class" and so on. `others` are further candidates for the hint.
  void reportUnknown(const ast::Path& path, std::string_view what, std::vector<std::string> others = {});
  [[nodiscard]] std::string nearest(const ast::Name& name, std::vector<std::string> others) const;
  const std::vector<const Module*>& visibleFrom(const Module& home);

 private:
  Exposure exchangeExposure(Exposure next);
  void noteMember(const std::string& key, const Binding& binding);
  const Bindings* importedBy(const Module& home, const std::string& key);
  Meanings lookUpIn(const ast::Name& subsystem, const Module& home, const std::string& key);
  [[nodiscard]] const Module& homeOf(const ast::Name& name) const;

  const Program& program_;
  Module& module_;
  Diagnostics& diagnostics_;
  bool hadNames_;  // The module was checked before, as for a listing.
  Exposure exposure_;
  std::size_t symbolsExposed_ = 0;
  std::unordered_map<const Module*, std::vector<const Module*>> visible_;
  std::unordered_multimap<std::string, Location> lostWords_;
  std::unordered_map<std::string, Bindings> shared_;  // The names of all keyed expansions.
  // What a module's imports have under the names that were looked up so far.
  std::unordered_map<const Module*, std::unordered_map<std::string, Bindings>> imported_;
  std::unordered_set<std::uint64_t> declaringScopes_;  // By serial. Most expansions declare only locals.
  std::unordered_map<const Class*, Bindings> members_;
  bool knowsImportedMembers_ = false;
  MemberIndex index_;
};

}  // namespace elapse
