// Checks the body of one routine and spells it out as nodes. Each family of constructs has a body_*.cpp.
#pragma once

#include <deque>
#include <functional>
#include <span>

#include "compiler/check/build.h"
#include "compiler/check/library.h"
#include "compiler/check/preamble.h"
#include "compiler/check/requests.h"

namespace elapse {

class Body {
 public:
  // A fork or a routine value has the body around it as `outer`, and copies the locals that it uses.
  Body(ModuleChecker& checker, Routine& routine, Background background, Body* outer = nullptr);

  // `owner` is the class's name as the heading spelled it.
  void check(const ast::Routine& syntax, const ast::Name& owner);
  void checkDefinition(Definition& definition, const ast::Block& block);
  void write(const std::function<Node(Body&)>& writer);

  Node value(const ast::Expr& expr);
  Node value(const ast::Expr& expr, Type wanted);
  Type typeOfSlot(const Tokens& tokens);
  static std::vector<std::string> builtinNames();
  [[nodiscard]] bool hasLocal(const ast::Name& name) const {
    return localsByKey_.contains(keyOf(name)) || (outer_ != nullptr && outer_->hasLocal(name));
  }
  // The body of a routine that tells whether its first argument ranks before its second.
  Node comparison(const Class& member, const std::vector<ast::RankKey>& keys);
  // A preamble can hold this statement too.
  Node check(const ast::Report& report, Location location);

 private:
  using Nodes = build::Nodes;

  // What a name is wanted for, which decides among its meanings.
  enum class Purpose : std::uint8_t {
    Value,
    Whole,   // An array as such: no subscripts are implied.
    Assign,  // Also stands for Whole when an array is reserved.
    Call,
    Notice,  // A process method's latest notice.
    Set,
  };
  struct Wish {
    Purpose purpose = Purpose::Value;
    std::span<const ast::Expr> given = {};  // Arguments that follow `given`.
    Type implicit = {};                     // The type for an undeclared local, if the statement knows it.
  };
  // Checked at most once, since a macro in it has effects.
  struct Argument {
    const ast::Expr* syntax = nullptr;
    std::optional<Node> checked = {};
  };
  // A name with its object found, and the arguments or subscripts that remain.
  struct Resolved {
    const ast::Expr* syntax = nullptr;
    const ast::Expr* head = nullptr;
    const Symbol* symbol = nullptr;
    std::string builtin = {};  // Case folded.
    std::optional<Node> object = {};
    std::string objectSpelling = {};
    const Class* exactClass = nullptr;  // `Parent'M`: call that class's version.
    std::deque<Argument> arguments = {};
    std::size_t groups = 0;  // Of parentheses.
    bool isCalled = false;   // `$F` calls the subprogram variable F.
    bool hasFailed = false;
  };
  struct Place {
    Node read = build::invalid();
    std::function<Node(Node)> store = {};  // Unset for plain storage, which `read` then denotes.
    Nodes setUp = {};                      // Evaluates the subscripts, once.
  };
  struct SetUse {
    const Ownership* ownership = nullptr;  // Null after an error, and for `ev.s`.
    bool isEventSet = false;
    Nodes owner = {};  // Pinned by `setUp`.
    Nodes setUp = {};
    std::string spelling = {};
    std::string ownerSpelling = {};
  };
  struct Local {
    const Symbol* symbol = nullptr;
    bool isImplicit = false;
    bool awaitsDefine = false;  // An argument.
    bool isRead = false;
    bool isAssigned = false;
    bool isInitialised = false;  // By something other than `add` or `subtract`.
    ast::Name name = {};
  };
  // The `protect` parts around a statement, outermost first; a `finally` is negative.
  using Regions = std::vector<int>;
  struct LoopState {
    const Expansion* via = nullptr;
    bool hasDo = false;
    Regions regions = {};
    std::int64_t leave = 0;
    std::int64_t cycle = 0;
    std::optional<Node> found = {};  // The flag of a `find`.
    Nodes before = {};
    Nodes after = {};
  };
  // One `for`, `while` or `until` that drives a loop.
  struct Driver {
    Node start = {};
    Node isOver = {};
    Node step = {};
    bool isCounted = true;
  };
  struct LabelState {
    std::int64_t number = 0;
    bool isDefined = false;
    Location location = {};
    Regions regions = {};
    std::string name = {};
  };
  struct Jump {
    std::string label;
    ast::Name name;
    Regions regions;
  };
  struct IndexedJump {
    ast::Name name;
    Node index;
    std::int64_t dispatch = 0;
    Regions regions;
  };
  struct SlotUse {
    std::int64_t slot = 0;
    Node position;
  };

  // body.cpp
  Node statements(const ast::Block& block);
  Node statement(const ast::Stmt& stmt);
  void finish(Node body);
  void nameObject(const ast::Name& spelled);
  void nameArguments(const std::vector<ast::Name>& names, std::size_t first);
  Local* findLocal(const ast::Name& name);
  Local* findLocal(const std::string& key);
  Local& addLocal(const ast::Name& name, const Symbol& symbol);
  Variable& makeLocal(const ast::Name& name, Type type, bool isSaved);
  void reportUnassigned();
  [[nodiscard]] std::string meaningOfUndeclared(const ast::Name& name) const;
  [[nodiscard]] std::vector<std::string> candidateNames() const;
  Node temporary(Type type);
  // Makes `value` safe to use again, by adding to `steps` if need be.
  Node pin(Node value, Nodes& steps);
  // Likewise the object and the subscripts of a place.
  Node pinPlace(Node place, Nodes& steps);
  std::int64_t newLabel() { return nextLabel_++; }
  Node countedLoop(Node first, Node last, const std::function<Node(const Node&)>& pass);
  Node forEachElement(const Node& array, const std::string& spelling, const std::function<Node(Node)>& visit);
  Node check(const ast::DefineVariables& define, Location location);
  Node check(const ast::DefineConstants& define, Location location);
  Node check(const ast::Normally& normally, Location location);
  void defineArgument(Local& local, Type type, const ast::Name& name);

  // body_names.cpp
  Resolved resolve(const ast::Expr& expr, const Wish& wish);
  void flatten(const ast::Expr& expr, Resolved& resolved);
  bool resolveLocal(Resolved& resolved, const Wish& wish);
  void resolveDeclared(Resolved& resolved, const Meanings& meanings, const Wish& wish);
  bool resolveOnArgument(Resolved& resolved, const Meanings& meanings, const Binding* own, const Wish& wish);
  void takeObject(Resolved& resolved, const Binding& member);
  void resolveOnSelf(Resolved& resolved, const Binding& member);
  void resolveUnqualified(Resolved& resolved, const Bindings& bindings, const Wish& wish);
  void resolveUnknown(Resolved& resolved, const Wish& wish);
  Node entityVariable(const Class& entity, const ast::Name& user);
  const Class* entityNamed(const ast::Expr& expr);
  Type typeOf(Argument& argument);
  Node take(Argument& argument);
  Node take(Argument& argument, Type wanted);
  Node storageOf(const Variable& variable, Resolved& resolved, bool impliesSubscripts);
  Node subscripted(Node array, Resolved& resolved);
  Node fetch(Resolved& resolved, Purpose purpose);
  Node fetchVariable(const Variable& variable, Resolved& resolved, Purpose purpose);
  Node fetchResult(const Result& result, Resolved& resolved);
  Node applyRest(Node value, Resolved& resolved);
  static Nodes indexesOf(Node place);
  static const Variable* rootOf(const Node& place);

  // body_expressions.cpp
  Node condition(const ast::Expr& expr);
  Node number(const ast::Expr& expr);
  Node whole(const ast::Expr& expr);
  Node unlocatedValue(const ast::Expr& expr);
  Node literal(const ast::Expr& expr);
  Node negated(const ast::Expr& expr);
  Node binary(const ast::Expr& expr);
  Node chain(const ast::Expr& expr);
  Node related(Op relation, Node left, Node right, Location location);
  Node classTest(const ast::Expr& expr);
  Node coerce(Node value, Type wanted, const ast::Expr& source);
  Node requireNumber(Node value, const ast::Expr& source);
  void hintAtUndeclared(Diagnostic& diagnostic, const ast::Expr& expr);
  void hintAtUndeclared(Diagnostic& diagnostic, const ast::Name& name);

  // body_assignment.cpp
  Place place(const ast::Expr& expr, Type implicit = {});
  Place place(Resolved& resolved);
  Place variablePlace(const Variable& variable, Resolved& resolved);
  Place callPlace(Nodes arguments, const std::function<Node(Nodes)>& read, std::function<Node(Nodes)> write);
  Place notAssignable(const Resolved& resolved, std::string_view what);
  static Node store(Place place, Node value);
  Node assign(const ast::Expr& target, Node value, Type implicit = {});
  Node check(const ast::Assign& assignment, Location location);
  Node check(const ast::Erase& erase, Location location);
  Node check(const ast::Monitor& monitor, Location location);
  Node check(const ast::Reset& reset, Location location);

  // body_calls.cpp
  Node check(const ast::Call& call, Location location);
  Node check(const ast::Return& exit, Location location);
  Node check(const ast::Closure& closure, Location location);
  bool takeGiven(Resolved& resolved, std::span<const Type> types, const std::string& title, Nodes& into);
  Node callRoutine(const Routine& routine, Resolved& resolved, std::span<const ast::Expr> yielding);
  Node callValue(Node routine, Resolved& resolved, std::span<const ast::Expr> yielding, Type result);
  Node withYields(Node call, std::span<const Type> types, std::span<const ast::Expr> targets);
  Node routineValue(Resolved& resolved);
  // Checks `write` as a routine of its own, whose first arguments are the values added to `captured`.
  Routine& outline(const std::string& title, Location location, Nodes& captured,
                   const std::function<Node(Body&)>& write, Type result = {});

  // body_library.cpp
  static bool isBuiltin(const std::string& name);
  Node fetchBuiltin(Resolved& resolved);
  Place builtinPlace(Resolved& resolved);
  std::optional<Nodes> libraryArguments(const LibraryEntry& entry, Resolved& resolved);
  [[nodiscard]] Type libraryType(char letter) const;
  bool expectArguments(Resolved& resolved, std::size_t least, std::size_t most);
  using Builtin = Node (Body::*)(Resolved&);
  static const std::map<std::string, Builtin, std::less<>>& specialBuiltins();
  Node builtinConstant(Resolved& resolved);
  Node builtinRounding(Resolved& resolved);
  Node builtinNumeric(Resolved& resolved);
  Node builtinConcat(Resolved& resolved);
  Node builtinHash(Resolved& resolved);
  Node builtinExtent(Resolved& resolved);
  Node builtinObject(Resolved& resolved);
  Node builtinWallDate(Resolved& resolved);
  static bool namesBuiltinArray(const Resolved& resolved, std::string_view name);

  // body_control.cpp
  Node check(const ast::If& branch, Location location);
  Node check(const ast::Select& select, Location location);
  Node check(const ast::Label& label, Location location);
  Node check(const ast::GoTo& jump, Location location);
  Node check(const ast::Simple& simple, Location location);
  Node check(const ast::Protect& protect, Location location);
  Node check(const ast::Fail& failure, Location location);
  LabelState& labelFor(const std::string& key);
  Node defineLabel(const std::string& key, const ast::Name& name);
  Node jumpTo(const std::string& key, const ast::Name& name);
  Node finishJumps();
  bool mayJump(const Regions& from, const Regions& to, Location location);

  // body_loops.cpp
  Node check(const ast::Loop& loop, Location location);
  Node check(const ast::Find& find, Location location);
  Node check(const ast::Compute& compute, Location location);
  Node leaveOrCycle(bool leaves, Location location);
  LoopState* enclosingLoop(Location location, std::string_view word);
  Driver driverOf(const ast::LoopPhrase& phrase);
  Driver countDriver(const ast::LoopPhrase& phrase);
  Driver entityDriver(const ast::LoopPhrase& phrase);
  Place controlVariable(const ast::Expr& expr, Type implicit);

  // body_objects.cpp
  Node check(const ast::CreateOrDestroy& action, Location location);
  Node check(const ast::Every& every, Location location);
  Node check(const ast::Reserve& reserve, Location location);
  Node check(const ast::Release& release, Location location);
  Node createObject(const ast::Expr& target);
  bool namesSeeds(const ast::Expr& expr);
  Node notAnArray(const ast::Expr& expr);
  Node destroyObject(const ast::Expr& subject, const Class* entity);
  Node createEvery(const Class& entity, const ast::Expr& expr);
  // The arrays that `reserve` and `release` act on: one, or those behind an array of sets.
  Nodes arraysNamed(const ast::Expr& expr, std::size_t rank, Nodes& steps);
  Node reserveArray(const Node& array, std::span<const std::pair<Node, Node>> extents,
                    const std::string& spelling);

  // body_sets.cpp
  Node check(const ast::File& file, Location location);
  Node check(const ast::Remove& remove, Location location);
  bool namesSet(const ast::Expr& expr);
  SetUse setNamed(const ast::Expr& expr, bool allowsEventSet);
  static Node ownerSide(const SetUse& set, const Variable* Ownership::* attribute);
  static Node isMember(const SetUse& set, const Node& member, const std::string& spelling);
  Node memberOf(const SetUse& set, const ast::Expr& expr, Nodes& steps);
  Node eventSetNeedsClass(const ast::Expr& expr);
  Node setTest(const ast::Expr& expr);
  Driver memberDriver(const ast::LoopPhrase& phrase);
  Driver setDriver(SetUse set, const ast::LoopPhrase& phrase, const std::function<Node(Node)>& deliver);

  // body_simulation.cpp
  Node check(const ast::Schedule& schedule, Location location);
  Node check(const ast::NoticeAction& action, Location location);
  Node check(const ast::Wait& wait, Location location);
  Node check(const ast::WaitUntil& wait, Location location);
  Node check(const ast::Suspend& suspend, Location location);
  Node check(const ast::SimulateUntil& simulate, Location location);
  Node check(const ast::Request& request, Location location);
  Node check(const ast::Fork& fork, Location location);
  Node externalTest(const ast::Expr& expr);
  bool allowsSimulation(Location location);
  Node duration(const ast::Expr& amount, ast::TimeUnit unit);
  Node entityNotice(const ast::Schedule& schedule, const Class& entity, Nodes& steps);
  Node methodNotice(const ast::Schedule& schedule, const Routine& method, Resolved& resolved, Nodes& steps);
  Node callNotice(const ast::Schedule& schedule, Location location, Nodes& steps);
  Node noticeToSchedule(const ast::Schedule& schedule, Location location, Nodes& steps);
  Node existingNotice(Resolved& resolved);
  Node notSchedulable(const Resolved& resolved);
  const Routine* processMethodOf(const Resolved& resolved);
  Node newProcess(Routine& routine, Nodes arguments, bool hasObject, Nodes& steps);

  // body_transfers.cpp
  Node check(const ast::Transfer& transfer, Location location);
  Node check(const ast::Print& print, Location location);
  Node check(const ast::Skip& skip, Location location);
  Node check(const ast::UnitAction& action, Location location);
  Node check(const ast::Section& section, Location location);
  Node usingUnit(const ast::Expr& unit, bool reads, Node transfer);
  Node readItem(const ast::Expr& item, bool isFreeForm,
                const std::function<Node(Type, const std::string&)>& read);
  Node readUnformatted(const ast::Expr& item, bool isBinary);
  Node writeBinary(const ast::Expr& item);
  Node formatted(const ast::Transfer& transfer, Location location);
  Node positioning(const ast::Format& format, bool reads);
  Node readFormatted(const ast::Expr& item, const ast::Format& format);
  Node writeFormatted(Node item, const ast::Expr& source, const ast::Format& format);
  Node writeField(Node shown, const ast::Expr& source, ast::Format::Kind kind, const Node& width,
                  const Node& places);
  Node breakingLines(const ast::Transfer& transfer, Location location, Node pass);
  Node printField(Node item, const ast::Expr& source);
  Node untransferable(Type type, const ast::Expr& source, std::string_view how);

  // body_listing.cpp
  Node check(const ast::List& list, Location location);
  Node listValue(Node name, Node item, const ast::Expr& source, bool isRow);
  Node listAttributes(const Class& type, const Node& reference, const ast::Expr& source);
  Node listEntities(const ast::List::Item& item);

  // body_definitions.cpp
  Node check(const ast::Expand& expand, Location location);
  Node check(const ast::Diagnose& diagnose, Location location);
  Node check(const Use& use, Location location);
  const ast::Expr& expandMacro(const ast::Expr& use, const std::function<void(const ast::Expr&)>& visit);
  bool isInDefinition(Location location, std::string_view word);
  std::optional<SlotUse> slotUse(const ast::Expr& expr);
  Node fillHole(const ast::Expand::Hole& hole);
  Node askForList(Node count, const std::function<Node(const Node&)>& entry);
  Node builtinReflection(Resolved& resolved);

  ModuleChecker& checker_;
  Names& names_;
  Diagnostics& diagnostics_;
  Routine& routine_;
  Background background_;
  Body* outer_;
  Definition* definition_ = nullptr;
  const Variable* self_ = nullptr;
  const Expansion* headingScope_ = nullptr;
  bool isLeftFunction_ = false;
  bool hasLostStatements_ = false;
  bool hasLostExpansion_ = false;  // It may have defined any local.

  std::unordered_map<std::string, Local*> localsByKey_;
  std::deque<Local> locals_;
  std::vector<std::pair<const Variable*, const Variable*>> captures_;  // The outer one, and the copy.
  std::unordered_map<const Symbol*, std::int64_t> slots_;
  Nodes prologue_;
  std::deque<ast::Expr> madeExpressions_;

  std::int64_t nextLabel_ = 1;
  std::deque<LoopState> loops_;
  Regions regions_;
  int nextRegion_ = 1;
  std::unordered_map<std::string, LabelState> labels_;
  std::map<std::string, std::vector<std::int64_t>> labelSubscripts_;
  std::vector<Jump> jumps_;
  std::vector<IndexedJump> indexedJumps_;
  int heres_ = 0;
};

// A place to check the expressions of a preamble, where there are no locals.
class PreambleScope {
 public:
  explicit PreambleScope(ModuleChecker& checker);
  Body& body() { return body_; }

 private:
  Routine routine_;
  Body body_;
};

}  // namespace elapse
