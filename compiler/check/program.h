// A checked program. A module never changes one that it imports: what it adds to another's class or variable
// (attributes, hooks, collectors, overrides) is its own symbol, and the link step gathers these.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/check/node.h"
#include "compiler/syntax/parser.h"
#include "compiler/syntax/prototype.h"

namespace elapse {

struct Module;
struct Routine;
struct Set;
struct Variable;

enum class SymbolKind : std::uint8_t {
  Variable,
  Constant,
  Routine,
  Signature,
  Class,
  Set,
  Ownership,
  Collector,
  Result,
  Hook,
  Definition
};

struct Symbol {
  Symbol() = default;
  Symbol(const Symbol&) = delete;
  Symbol& operator=(const Symbol&) = delete;
  virtual ~Symbol() = default;

  SymbolKind kind = SymbolKind::Variable;
  std::string name;  // As declared.
  Location location;
  const Module* module = nullptr;
  std::uint32_t index = 0;  // In Module::symbols; of a local, in Routine::locals.

  // Null if the symbol is of another kind.
  template <class T>
  [[nodiscard]] const T* as() const {
    return kind == T::kKind ? static_cast<const T*>(this) : nullptr;
  }
};

enum class Storage : std::uint8_t { Local, Global, Attribute };

// Class attributes and `saved` locals are globals, and an attribute of a permanent entity is a global array.
struct Variable : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Variable;
  Storage storage = Storage::Global;
  Type type;
  const Class* owner = nullptr;  // Of an Attribute.
  std::string destroyGuard;      // If set, destroying the owner while this isn't 0 fails: "<Class> <guard>".

  // The rest concerns only the checker.
  std::vector<const Class*> entities;  // The permanent entities that subscript it.
  bool isKeptBySet = false;            // So it cannot be assigned.
  bool readsAsFlag = false;            // `m.SET` holds the owner, and reads as 0 or 1.
  bool holdsNotice = false;            // Reads as 0 once the notice is gone.
  bool isDummy = false;
  bool isComputed = false;  // A function attribute or a random variable: it stores nothing.
  const Routine* reader =
      nullptr;  // The right monitor, a function attribute, or a random variable's sampler.
  const Routine* writer = nullptr;  // The left monitor; it takes the value last.
  const Routine* loader = nullptr;  // Reads a random variable's table.
};

struct Constant : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Constant;
  Node value;
};

struct Signature : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Signature;
  std::vector<Type> given;
  std::vector<Type> yielding;
  Type result;
};

struct Routine : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Routine;
  std::string title;        // For call chains: "Clock'Tick".
  std::vector<Type> given;  // With the object first, in an object method.
  std::vector<Type> yielding;
  Type result;
  const Class* owner = nullptr;  // Of a method.
  bool takesObject = false;
  const Routine* overrides = nullptr;  // The method that was declared first, which is what Dispatch names.

  // The given arguments, the yielded ones, then the rest. All but the given ones start as zero.
  std::vector<std::unique_ptr<Variable>> locals;
  Node body;
  bool hasConditions = false;  // Its body has a `wait until`.
  bool hasBody =
      false;  // Calling a routine with none is an error: at link time, or at run time if dispatched.
  bool isHidden = false;  // Written by the compiler, so errors name its caller.

  bool isForeign = false;
  std::string foreignSymbol;
  std::string foreignLibrary;  // As written; relative to the folder of `location`.

  // The rest concerns only the checker.
  bool knowsGiven = false;
  bool knowsYielding = false;
  bool isProcess = false;
  const Routine* left = nullptr;  // The left version of a function; it takes the value last.
  const Class* notice = nullptr;  // Of a process method, as is the attribute that holds its latest notice.
  const Variable* noticeAttribute = nullptr;
};

enum class ClassKind : std::uint8_t {
  Object,
  Temporary,
  Shared,     // A hidden parent that holds what several entity types have in common.
  Permanent,  // This and a Resource have no objects, only numbers.
  Resource,
  Process,  // Notices: of a process, a process method or a fork. They descend from Program::processClass.
  Event,
};

// An ancestor that is reached twice is inherited once.
struct Class : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Class;
  ClassKind classKind = ClassKind::Object;
  std::vector<const Class*> parents;
  const Variable* variable = nullptr;  // An entity type's integer global.
  const Variable* count = nullptr;     // `n.X` of a permanent entity.

  // Of notices. The routine is given the `arguments`, attributes of exactly its types, except that an
  // object is kept in Program::processObject; an object method is dispatched on it. It is null for the root
  // class.
  const Routine* routine = nullptr;
  std::vector<const Variable*> arguments;
  const Routine* breakTies = nullptr;  // (integer, integer) to boolean.
  bool savesNotice = false;
  bool isExternal = false;

  // The rest concerns only the checker.
  std::vector<const Variable*> attributes;  // Those that this module declared, in order.
  const Routine* request = nullptr;         // Of a resource.
  const Set* queue = nullptr;
  const Routine* withdraw = nullptr;
  const Routine* relinquish = nullptr;

  [[nodiscard]] bool isNotice() const {
    return classKind == ClassKind::Process || classKind == ClassKind::Event;
  }
  [[nodiscard]] bool isPermanent() const {
    return classKind == ClassKind::Permanent || classKind == ClassKind::Resource;
  }
  // The class itself, and then each of its ancestors once.
  [[nodiscard]] std::vector<const Class*> lineage() const;
  // True of the class itself.
  [[nodiscard]] bool descendsFrom(const Class& ancestor) const;
};

// The member's side of a set.
struct Set : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Set;
  const Class* member = nullptr;
  bool isLifo = false;
  const Routine* precedes = nullptr;  // Of a ranked set.
  const Variable* predecessor = nullptr;
  const Variable* successor = nullptr;
  const Variable* membership = nullptr;
  const Variable* rankNode = nullptr;
};

// The owner's side. Both routines take the member, then the owner's subscripts.
struct Ownership : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Ownership;
  const Set* set = nullptr;
  const Variable* first = nullptr;
  const Variable* last = nullptr;
  const Variable* count = nullptr;
  const Variable* rankRoot = nullptr;
  const Routine* file = nullptr;  // Also takes an ast::Position and a neighbour, last.
  const Routine* remove = nullptr;
};

// One block of statistics for each value of `subject`: for an array, each element reached under that name.
struct Collector : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Collector;
  const Variable* subject = nullptr;
  bool accumulates = false;
  std::string qualifier;   // Case folded.
  std::int32_t keeps = 0;  // ElKeeps.
  // Makes it a histogram. Given the object, if the subject is an attribute; yields low, high and width.
  const Routine* bounds = nullptr;
};

struct Result : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Result;
  const Collector* collector = nullptr;
  std::int32_t statistic = 0;  // ElStatistic.
};

enum class HookEvent : std::uint8_t {
  Creating,
  Destroying,
  Changing,  // The code generator runs these itself.
  BeforeFiling,
  AfterFiling,
  BeforeRemoving,
  AfterRemoving,
  BeforeScheduling,
  AfterScheduling,
  BeforeCancelling,
  AfterCancelling,
  BeforeInterrupting,
  AfterInterrupting,
};

// `routine` is given, converted, as many of the event's values as it takes. The values of Creating and
// Destroying are the object; those of Changing are the object, if any, and then the subscripts. A hook cannot
// wait.
struct Hook : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Hook;
  HookEvent event = HookEvent::Creating;
  const Symbol* subject = nullptr;   // A Class, Set or Variable.
  const Routine* routine = nullptr;  // Dispatched, if it is an object method.
};

struct Definition : Symbol {
  static constexpr SymbolKind kKind = SymbolKind::Definition;
  Prototype prototype;
  std::vector<Template> templates;
  const Routine* body = nullptr;  // It takes nothing, and works through `el_ask_host`.
  bool isPublic = false;
};

struct Binding {
  const Symbol* symbol = nullptr;
  const Class* memberOf = nullptr;
  bool isPublic = false;
};

struct Parameter {
  std::string name;
  Type type;
  std::string defaultValue;
};

// What one keyed expansion declared, so that other modules share it and do not emit it again.
struct KeyedExpansion {
  std::vector<std::pair<std::string, Binding>> names;
};

struct Module {
  struct Import {
    const Module* module = nullptr;
    bool isPublic = false;
  };

  std::string name;  // "" for the main module.
  std::string key;   // Case folded.
  std::vector<Import> imports;
  // Those of the public preamble come first, so their indexes depend on nothing private.
  std::vector<std::unique_ptr<Symbol>> symbols;
  std::unordered_map<std::string, std::vector<Binding>> names;
  std::vector<Substitution> substitutions;  // Public ones.
  std::map<std::string, KeyedExpansion> keyedExpansions;
  // Modules whose private side this one depends on: it used their definitions or their keyed expansions.
  std::set<std::string> intimates;

  std::vector<const Class*> priorityOrder;  // Notices not listed follow, in the order of modules and symbols.
  std::vector<Parameter> parameters;
  std::vector<const Routine*> initializers;  // Run in this order.
  const Routine* main = nullptr;
  const Routine* snap = nullptr;
  bool usesModernGenerator = false;
  bool isStandardLibrary = false;  // Set once it has been checked.

  template <class T>
  T& make(std::string symbolName, Location location) {
    auto made = std::make_unique<T>();
    T& symbol = *made;
    symbol.kind = T::kKind;
    symbol.name = std::move(symbolName);
    symbol.location = location;
    symbol.module = this;
    symbol.index = static_cast<std::uint32_t>(symbols.size());
    symbols.push_back(std::move(made));
    return symbol;
  }
};

struct Program {
  Program();

  // Each after those that it imports. The first is the built-in `library.m`.
  std::vector<std::unique_ptr<Module>> modules;
  const Class* processClass = nullptr;
  // The object that a process works on. Only the notices that have one descend from this attribute's owner.
  const Variable* processObject = nullptr;
  // Those among the statements of the last module's routines. They leave every declaration as it was meant.
  std::size_t errorsInStatements = 0;

  [[nodiscard]] const Module* find(const std::string& key) const;
};

}  // namespace elapse
