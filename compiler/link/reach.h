// The routines, classes and data that a program can reach, and where each indirect call can lead.
#pragma once

#include <map>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/link/exposure.h"

namespace elapse {

// What one Op::Bind makes.
struct RoutineValue {
  const Routine* routine = nullptr;
  std::size_t boundCount = 0;
  bool isDispatched = false;
  std::int32_t number = 0;  // ElClosure::routine.
};

// What a call passes and what it expects back.
struct CallShape {
  std::vector<Type> given;
  std::vector<Type> yielding;
  Type result;

  static CallShape of(const Routine& routine) { return {routine.given, routine.yielding, routine.result}; }
  static CallShape ofValueCall(const Node& call);
  // The result, if there is one, and then the yielded values.
  [[nodiscard]] std::vector<Type> outputs() const;
  // Equal for equal shapes only.
  [[nodiscard]] std::string key() const;
};

// One version of a method, and the classes that run it.
struct Version {
  const Routine* routine = nullptr;
  Classes classes;
};

// What runs, or is read, without any code of the program asking for it.
struct Roots {
  std::vector<const Routine*> routines;
  Classes classes;
  std::vector<const Collector*> collectors;
  std::vector<const Variable*> attributes;  // C can read and write them.
};

using Bodies = std::unordered_map<const Routine*, Node>;

// The variable that a place is, or is an element of; null if it is reached in another way.
const Variable* rootOf(const Node& place);
// The class by which a call of `method` on a value of type `object` is dispatched.
const Class& dispatchClass(const Routine& method, Type object);
void reportMissingBody(const Routine& routine, Location use, Diagnostics& diagnostics);

class Reach {
 public:
  // `unfinished` is the module being checked, if there is one. The program is then open: more roots will
  // come, so no answer may rest on what has not been reached, and no process runs.
  Reach(const Hierarchy& hierarchy, const Module* unfinished)
      : hierarchy_(&hierarchy), unfinished_(unfinished) {}
  // What the same roots reach when these bodies stand for the routines' own.
  [[nodiscard]] Reach through(Bodies bodies) const;

  void addRoot(const Routine& routine, Diagnostics& diagnostics);
  void addRoot(const Class& external, Diagnostics& diagnostics);
  void addRoot(const Collector& reported, Diagnostics& diagnostics);
  void addRoots(const ExposureToC& exposure, Diagnostics& diagnostics);
  // Adds the collectors of the variables in use, except histograms, whose bounds would run the model's code.
  void keepForDebugger(const Program& program);

  [[nodiscard]] bool isOpen() const { return unfinished_ != nullptr; }
  [[nodiscard]] const Roots& roots() const { return roots_; }
  [[nodiscard]] const Node& bodyOf(const Routine& routine) const;
  [[nodiscard]] const std::vector<const Routine*>& histogramBounds() const { return histogramBounds_; }
  [[nodiscard]] bool calls(RuntimeFunction function) const { return runtimeCalls_.contains(function); }
  // Whether the main module has a `report` that no definition wrote.
  [[nodiscard]] bool hasModellersReport() const { return hasModellersReport_; }
  // Those with a body, and the foreign ones, in the order in which they were reached.
  [[nodiscard]] const std::vector<const Routine*>& routines() const { return routines_; }
  [[nodiscard]] const Classes& createdClasses() const { return createdInOrder_; }
  [[nodiscard]] bool isCreated(const Class& type) const { return created_.contains(&type); }
  // Whether code mentions this variable, or reads a result of this collector.
  [[nodiscard]] bool isUsed(const Symbol& symbol) const { return isOpen() || used_.contains(&symbol); }
  [[nodiscard]] bool isOnlyForDebugger(const Collector& collector) const {
    return kept_.contains(&collector);
  }
  [[nodiscard]] bool isAssigned(const Variable& variable) const { return assigned_.contains(&variable); }
  // Whether something other than a call in the source leads to it.
  [[nodiscard]] bool isCalledBack(const Routine& routine) const { return calledBack_.contains(&routine); }
  // Whether a routine or a global of the module is reached.
  [[nodiscard]] bool touches(const Module& module) const { return touched_.contains(&module); }
  [[nodiscard]] std::vector<const Collector*> usedCollectors(const Variable& subject) const;

  // The classes that an object of `type` can have, by number.
  [[nodiscard]] const Classes& possibleClasses(const Class& type) const;
  [[nodiscard]] const std::vector<Version>& versionsOf(const Routine& method, const Class& type) const;
  [[nodiscard]] const std::vector<RoutineValue>& routineValues() const { return values_; }
  [[nodiscard]] const RoutineValue& valueMadeBy(const Node& bind) const;
  [[nodiscard]] std::vector<RoutineValue> valuesFitting(const CallShape& shape) const;
  [[nodiscard]] std::vector<const Routine*> valueCallees(const CallShape& shape) const;
  // The routines that a Call, Dispatch or CallValue can run; none for any other node.
  [[nodiscard]] std::vector<const Routine*> calleesOf(const Node& node) const;

 private:
  using ValueKey = std::tuple<const Symbol*, std::size_t, bool>;

  void addRoot(const Variable& attribute, Diagnostics& diagnostics);
  void scanPending();
  void scan(const Node& node);
  void reach(const Routine& routine);
  void call(const Routine& routine, Location where);
  void callBack(const Routine& routine, bool isDispatched, Location where);
  void dispatch(const Routine& method);
  void create(const Class& type);
  void startNotice(const Class& notice);
  void runHooks(const Hooks& hooks);
  void bind(const Node& node);
  void use(const Variable& variable);
  void use(const Collector& collector);
  void requireFinished(const Node& node);
  void appendCallees(const Routine& routine, const Class* dispatchedOn,
                     std::vector<const Routine*>& callees) const;

  const Hierarchy* hierarchy_;
  const Module* unfinished_;
  Diagnostics* diagnostics_ = nullptr;  // Only while a root is being added.

  Roots roots_;
  Bodies bodies_;
  std::vector<const Routine*> routines_, histogramBounds_;
  std::size_t scanned_ = 0;
  bool hasModellersReport_ = false;
  std::unordered_set<const Routine*> reached_, dispatched_, calledBack_, missing_;
  std::unordered_map<const Class*, std::vector<const Routine*>> dispatchedByOwner_;
  std::unordered_set<const Class*> created_;
  Classes createdInOrder_;
  std::unordered_set<RuntimeFunction> runtimeCalls_;
  std::unordered_set<const Symbol*> used_, assigned_, kept_;
  std::unordered_set<const Module*> touched_;
  std::vector<RoutineValue> values_;
  std::map<ValueKey, std::size_t> valueIndexes_;

  mutable std::unordered_map<const Class*, Classes> possible_;
  mutable std::map<std::pair<const Routine*, const Class*>, std::vector<Version>> versions_;
};

}  // namespace elapse
