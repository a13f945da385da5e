// Turns declarations into symbols. A name is bound as soon as it is read, since a definition may ask about
// it; what depends on later declarations waits until the preamble is settled.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <unordered_set>

#include "compiler/check/build.h"
#include "compiler/check/names.h"
#include "compiler/check/transcript.h"

namespace elapse {

struct ModuleChecker;

// Whoever an attribute or a set belongs to.
struct Holder {
  const Class* memberOf = nullptr;
  bool hasObjects = false;                  // Otherwise there is one global.
  std::vector<const Class*> entities = {};  // Permanent ones, which make that global an array.
};

class Preamble {
 public:
  explicit Preamble(ModuleChecker& checker);

  // Reads into the current class block, if there is one.
  void read(Parser& parser);
  // Reads the declarations of `expand in the preamble`, wherever the use stands.
  void readExpansion(Tokens tokens);
  void settle();
  // The arrays that it subscripts, in the order of their declaration.
  std::vector<const Variable*> attributesOf(const Class& permanent);
  // From here on, further declarations are settled as they come.
  void close() { isClosed_ = true; }
  // Does what needs the headings of the routines.
  void attachRoutines();
  void finish();

  [[nodiscard]] bool isReading() const { return isReading_; }
  [[nodiscard]] const Background& background() const { return context_.background; }
  [[nodiscard]] const Class* currentClass() const { return context_.owner; }
  // Mode::None if the mode is unstated. In a preamble, a class may be named before it is declared.
  Type typeOf(const ast::Mode& mode);
  Type typeOf(const ast::DefineVariables& define, const Background& background);
  void apply(const ast::Normally& normally, Background& background);
  // Calls `bind` with each constant and its name.
  void defineConstants(const ast::DefineConstants& define,
                       const std::function<Node(const ast::Expr&)>& evaluate,
                       const std::function<void(const ast::Name&, const Constant&)>& bind);
  Class& makeNoticeClass(std::string name, Location location, bool hasObject);
  // Makes `routine` the one that the notice runs, with an attribute for each of its arguments.
  void giveNoticeArguments(Class& notice, const Routine& routine);

 private:
  // The order in which deferred work is done.
  enum class Stage : std::uint8_t { Members, Accessors, Sets, Owners, Statistics, Checks, Routines, Count };
  struct Context {
    const Class* owner = nullptr;
    Background background = {};
    ast::EntityKind section = ast::EntityKind::Temporary;
  };
  struct Deferred {
    Context context;
    Exposure exposure;
    std::function<void()> work;
  };
  struct Membership {
    std::vector<ast::RankKey> keys = {};
    bool isDefined = false;
  };

  void defer(Stage stage, std::function<void()> work);
  void run(Stage stage);

  // preamble.cpp
  void declare(const ast::DefineVariables& define, Location location);
  void declare(const ast::DefineConstants& define, Location location);
  void declare(const ast::Normally& normally, Location location);
  void declare(const ast::DefineRoutines& define, Location location);
  void declare(ast::Definition& definition, Location location);
  void declare(const Use& use, Location location);
  void defineVariable(const ast::Name& name, const ast::DefineVariables& define);
  void applyDefine(Variable& variable, const ast::DefineVariables& define);
  void defineParameter(const Variable& variable, const ast::DefineVariables& define);
  void defineRoutine(Routine& routine, const ast::DefineRoutines& define);
  void addAccessors(Variable& variable, bool reads, bool writes);
  std::vector<Type> typesOf(const std::vector<ast::Mode>& modes);
  const Symbol* ownMember(const ast::Name& name, SymbolKind kind);
  void requireMode(const ast::Name& name, Variable& variable);

  // preamble_classes.cpp
  void declare(const ast::BeginClass& begin, Location location);
  void declare(const ast::EndClass& end, Location location);
  void declare(const ast::Describe& describe, Location location);
  void declare(const ast::Hook& hook, Location location);
  const Class* classNamed(const ast::Path& path);
  Class* declareClass(const ast::Name& name, ClassKind kind);
  std::vector<Holder> holdersOf(const ast::Describe& describe);
  void addClause(const Holder& holder, const ast::Clause& clause);
  Variable& makeVariable(const Holder& holder, const ast::Name& name, Type type);
  // For a name that the language itself gives, which old programs also declare in order to pack or type it.
  void subscriptBy(Variable& variable, const Holder& holder);
  Bindings namesakes(const ast::Name& name, SymbolKind kind, const Class* memberOf);
  void bindGenerated(const ast::Name& name, const Symbol& symbol, const Class* memberOf);
  Variable* addAttribute(const Holder& holder, const ast::Name& name);
  void addMethod(const Holder& holder, const ast::Name& name, bool isProcess);
  void makeSchedulable(Routine& method);
  void addParent(const Class& child, const ast::Path& parent);
  void addOverride(const Class& child, const ast::Path& path);
  void addHook(const ast::Hook& hook, ast::Hook::Action action);
  const Symbol* hookSubject(const ast::Path& path, ast::Hook::Action action);
  // A name of the given kind as a declaration means it: a member of the current class, a global, or the only
  // one.
  std::optional<Binding> find(const ast::Path& path, SymbolKind kind, std::string_view what);

  // preamble_entities.cpp
  void declare(const ast::EntitySection& section, Location location);
  void declare(const ast::External& external, Location location);
  void declare(const ast::PriorityOrder& order, Location location);
  void declare(const ast::BreakTies& ties, Location location);
  const Class* declareEntity(const ast::Name& name, ast::EntityKind kind);
  // The hidden parent through which `newcomer` has a member that `earlier` has too.
  const Class& share(const Class& earlier, const Class& newcomer, const std::string& memberName);
  const Class* noticeNamed(const ast::Path& path);

  // preamble_sets.cpp
  void declare(const ast::DefineSets& define, Location location);
  void defineSet(const ast::Name& name, const ast::DefineSets& define);
  Set* addMembership(const Holder& holder, const ast::Name& name);
  void addLinks(Set& set, const ast::Name& name);
  void addOwnership(const Holder& holder, const ast::Path& path, const Set* known = nullptr);
  void addOwnerAttributes(Ownership& ownership, const Holder& holder, const ast::Name& name, int rank);
  const Routine& makeComparison(const std::string& title, Location location, const Class& member,
                                std::vector<ast::RankKey> keys);

  // preamble_statistics.cpp
  void declare(const ast::Collect& collect, Location location);
  void declare(const ast::Report& report, Location location);
  void addCollectors(const ast::Collect& collect);
  const Routine& makeBounds(const Variable& subject, const ast::Collect::Item& item);

  // preamble_builtins.cpp
  void addResource(Class& resource, const ast::Name& name);
  // A set whose members use the links of `set`, as do those of other owners under other names.
  void addSharedSet(const Holder& holder, const ast::Name& name, const Set& set);
  void addRandomVariable(const Holder& holder, const ast::Name& name, bool isLinear);
  void addSampler(Variable& variable, const ast::Name& name, bool isLinear);
  const Class& builtinEntity(const ast::Name& name,
                             const std::vector<std::pair<std::string, Type>>& attributes);

  ModuleChecker& checker_;
  std::unordered_map<const Class*, std::map<std::uint32_t, const Variable*>> ownArrays_;  // By their indexes.
  std::optional<std::unordered_map<const Class*, std::vector<const Variable*>>> importedArrays_;
  Names& names_;
  Diagnostics& diagnostics_;
  Context context_;
  std::vector<Context> outerContexts_;
  std::array<std::deque<Deferred>, static_cast<std::size_t>(Stage::Count)> deferred_;
  bool isReading_ = false;
  bool isClosed_ = false;

  std::unordered_set<const Symbol*> undeclaredClasses_;  // Only named so far.
  std::unordered_set<const Symbol*> awaitingDefine_;     // Named by `every` or `the system`.
  std::unordered_set<const Symbol*> plainGlobals_;       // Defined, and so far nobody's attribute.
  std::unordered_map<const Set*, Membership> memberships_;
  std::unordered_map<const Ownership*, std::pair<Holder, int>> owners_;  // With the rank of an array of sets.
  std::unordered_map<const Variable*, ast::Expr> streams_;
  std::unordered_map<const Variable*, const Collector*> collected_;
  const Set* waitingClaims_ = nullptr;
  const Set* grantedClaims_ = nullptr;
  const Set* randomEntries_ = nullptr;
  bool hasExternalNotices_ = false;
  bool hasExternalUnits_ = false;
  build::Nodes setUp_;  // Runs before the module's `initialize`.
  Location setUpLocation_;
};

}  // namespace elapse
