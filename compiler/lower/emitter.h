// Emits one LLVM function. Its methods are spread over a file for each family of constructs.
//
// Whoever evaluates a text or a routine value owns it. A routine takes over its given values and hands over
// its outputs; the runtime only borrows.
#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/Support/SaveAndRestore.h>

#include "compiler/lower/frames.h"
#include "compiler/lower/unit.h"
#include "runtime/interface.h"

namespace elapse {

struct Connector;

using Value = llvm::Value;
using Values = llvm::SmallVector<Value*, 4>;
using Block = llvm::BasicBlock;

// C passes a `bool` widened with zeros.
void markBooleans(llvm::Function& function);

// The members of an ElClass, an ElProgram and their like.
llvm::Function* creatorOf(Unit& unit, const Class& type);
llvm::Function* destroyerOf(Unit& unit, const Class& type);
llvm::Function* starterOf(Unit& unit, const Class& notice);
llvm::Function* comparatorOf(Unit& unit, const Routine& routine);
// Takes the caller's ElCall, the routine value and the given values. It cannot give up control.
llvm::Function* valueCallerOf(Unit& unit, const CallShape& shape, bool isTracking);

class Emitter {
 public:
  Emitter(Unit& unit, llvm::Function& function);

  [[nodiscard]] llvm::IRBuilder<>& ir() { return ir_; }
  [[nodiscard]] Value* argument(unsigned index) const { return function_.getArg(index); }
  void finish();

  // ---- Whole functions ----
  void emitRoutine(const Routine& routine, bool isTracking);
  void emitCreator(const Class& type);
  void emitDestroyer(const Class& type);
  void emitStarter(const Class& notice);
  void emitComparator(const Routine& routine);
  void emitValueCaller(const CallShape& shape, bool isTracking);
  // For C: ElField::assign, and the function that stands for a routine value.
  void emitAssigner(const Variable& attribute);
  void emitCallback();
  void connect(const Connector& connector);
  // Errors are reported as those of the caller, whose ElCall is the first argument.
  void speakForCaller() { caller_ = argument(0); }
  // Calls a routine that takes nothing, as the outermost of the chain.
  void callOutermost(const Routine& routine);
  Values callRoutine(const Routine& routine, const Values& given);
  // Takes over `closure`, like the given values.
  Values callValue(const CallShape& shape, Value* closure, const Values& given);
  Value* retain(Value* value, Type type);

  // ---- Control flow ----
  void when(Value* condition, llvm::function_ref<void()> action);

 private:
  struct Owned {
    Value* value;
    Type type;
  };
  // A place whose object and subscripts have been evaluated, and not yet checked.
  struct Place {
    const Node* node = nullptr;
    Value* base = nullptr;  // The object of an attribute, or the array of an element.
    const Variable* root = nullptr;
    Value* object = nullptr;  // Of the root.
    Values subscripts;
  };
  // Memory that is known to be live. It must be found again after anything that can run the model's code.
  struct Cell {
    Value* address = nullptr;
    Type type;
    const Variable* variable = nullptr;  // Null for an element.
    Value* holder = nullptr;             // The object or the ElArray.
    Value* offset = nullptr;             // Of an element, from the first.
  };
  struct Protection {
    struct Exit {
      Block* target;
      std::size_t depth;
    };
    Block* lastPart = nullptr;
    Value* exitNumber = nullptr;
    std::vector<Exit> exits;
  };
  struct Label {
    Block* block = nullptr;
    std::size_t depth = 0;  // The number of protected parts around it.
  };
  // Which change of a condition's truth is worth waking for.
  enum class Polarity : std::uint8_t { ToTrue, ToFalse, Either };
  class Merge;

  // ---- emitter.cpp ----
  Block* newBlock(const char* name);
  void continueAt(Block* block);
  void jumpTo(Block* block);
  void whenRarely(Value* condition, llvm::function_ref<void()> action);
  void branch(Value* condition, llvm::function_ref<void()> action, llvm::MDNode* weights);
  Value* choose(Value* condition, llvm::function_ref<Value*()> compute, Value* otherwise);
  llvm::AllocaInst* newSlot(llvm::Type* type, const llvm::Twine& name = "");
  Value* offsetBy(Value* address, std::int64_t bytes);
  Value* load(llvm::Type* type, Value* address, std::int64_t offset, llvm::MDNode* tag);
  void store(Value* value, Value* address, std::int64_t offset, llvm::MDNode* tag);
  Value* coerce(Value* value, llvm::Type* type);
  Value* clock();
  void speakFor(std::string title, Location location, Value* caller, bool isHidden = false);
  Value* at();
  Value* site();
  Value* caller();
  Value* callRuntime(RuntimeFunction function, llvm::ArrayRef<Value*> arguments = {});
  void callCold(RuntimeFunction function, llvm::ArrayRef<Value*> arguments);
  void fail(RuntimeFunction function, llvm::ArrayRef<Value*> arguments);
  void failBecause(const std::string& cause);
  void require(Value* condition, RuntimeFunction failure, llvm::ArrayRef<Value*> arguments);
  void release(Value* value, Type type);
  void releaseAll(const Values& values, const std::vector<Type>& types);
  Values zeros(const std::vector<Type>& types) const;

  // ---- expressions.cpp ----
  Value* evaluate(const Node& node);
  Value* evaluateOperation(const Node& node);
  Values evaluateAll(llvm::ArrayRef<Node> nodes);
  Value* constant(const Node& node);
  Value* arithmetic(const Node& node);
  Value* checkedArithmetic(Op op, Value* left, Value* right);
  Value* comparison(const Node& node, Polarity polarity);
  Value* watchedComparison(const Node& node);
  Value* truthOf(const Node& node);
  void test(const Node& node, Block* ifTrue, Block* ifFalse, Polarity polarity);
  Value* conditional(const Node& node);
  Value* sequence(const Node& node);

  // ---- conversions.cpp ----
  Value* convert(Value* value, Type from, Type to, const std::string& subject);
  Values convertAll(const Values& values, const std::vector<Type>& from, const std::vector<Type>& to,
                    const std::string& subject);
  Value* narrow(Value* value, Type to);
  Value* toReference(Value* value, Type from, const Class& wanted, const std::string& subject);
  Value* toArray(Value* value, Type to, const std::string& subject);

  // ---- places.cpp ----
  Place evaluatePlace(const Node& node);
  Cell locate(const Place& place);
  Cell locateInUnsharedArray(const Place& place);
  void copyHeader(const Variable& unsharedArray, Value* reference);
  Cell attributeCell(const Variable& attribute, Value* object);
  Cell elementCell(Type arrayType, Value* array, Value* offset);
  Value* load(const Cell& cell);
  void store(Value* value, const Cell& cell);
  llvm::MDNode* tagOf(const Cell& cell);
  Value* read(const Place& place);
  void assign(const Node& node);
  void assignTo(const Place& place, Value* value);
  void runChangingHooks(const Place& place);
  Value* newArray(const Node& node);
  Value* arrayBound(const Node& node);
  Value* liveArray(Value* reference, Value* subscript, const std::string& subject);
  void forEachElement(Value* reference, Type type, llvm::function_ref<void(const Cell&)> visit);

  // ---- objects.cpp ----
  Value* slotOf(Value* reference);
  Value* isLive(Value* reference);
  Value* liveSlot(Value* reference, const std::string& subject);
  Value* liveSlot(Value* reference, Type type, const std::string& subject);
  Value* classNumberOf(Value* reference);
  Value* isOfClass(Value* reference, const Class& type);
  Value* isA(const Node& node);
  void destroy(const Node& node);
  void checkGuard(const Class& type, const Variable& attribute, Value* object);
  void dispose(const Variable& attribute, Value* object);
  void runHooks(const Node& node);
  void runHook(const Hook& hook, const Values& values, const std::vector<Type>& types);

  // ---- statistics.cpp ----
  std::vector<const Collector*> collectorsOf(const Place& place) const;
  Value* statisticsOf(const Collector& collector, const Cell& cell);
  void startCollector(const Collector& collector, Value* block, Value* time);
  void makeHistogram(const Collector& collector, const Place& place);
  void observe(const Collector& collector, const Cell& cell, Value* held, Value* value);
  Value* statistic(const Node& node);
  void reset(const Node& node);

  // ---- statements.cpp ----
  void execute(const Node& node);
  void findLabels(const Node& node, std::size_t depth);
  void leave(Block* target, std::size_t depth);
  void protect(const Node& node);
  void pollStack();
  void pollInterruption();
  Value* stackLimit();
  void beginLocals(const Routine& routine, const Values& given);
  Values endLocals(const Routine& routine, bool keepsOutputs);

  // ---- calls.cpp ----
  Value* call(const Node& node);
  Value* runtimeCall(const Node& node);
  Values dispatch(const Routine& method, const Class& type, const Values& given, const std::string& subject);
  Values switchOnVersions(const Routine& method, const Class& type, const Values& given,
                          const std::vector<Type>& outputs,
                          llvm::function_ref<Values(const Routine&, const Values&)> run);
  Values callVersions(const Routine& method, const Class& type, const Values& given);
  Values callFunction(llvm::FunctionCallee callee, Value* leading, const Values& given);
  Values argumentsFrom(unsigned first) const;
  void returnOutputs(const Values& outputs);

  // ---- routine_values.cpp ----
  Value* bind(const Node& node);
  llvm::Function* dropperOf(const RoutineValue& value);
  bool mayWaitIn(const CallShape& shape) const;
  Values switchOnValues(const CallShape& shape, Value* closure, const Values& given);
  Values callBound(const RoutineValue& value, const CallShape& shape, Value* closure, const Values& given);

  // ---- waiting.cpp ----
  void emitFramedRoutine(const Routine& routine);
  Value* enterFrame(const Routine& routine, Value* frame, Value* callerCall, const Values& given);
  Values takeOutputs(const Routine& routine, Value* frame);
  Values callFramed(const Routine& routine, const Values& given);
  void giveUpControlIf(Value* condition, llvm::function_ref<void()> beforeUnwinding = nullptr);
  Value* startRoot(const Routine& routine, Value* frame, const Values& given);
  void waitUntil(const Node& node);
  Value* watchesOf(const Variable& variable, Value* object);
  Interest interestIn(const Cell& cell) const;
  void watch(const Cell& cell);
  void watchClock(Op relation, Value* deadline, Polarity polarity);
  Value* watchCrossing(Op relation, Value* left, Value* right, Polarity polarity);
  void wake(const Cell& cell, Value* old, Value* value);

  // ---- probes.cpp ----
  std::vector<Value*> openScope(const Routine& routine);
  void moveToLine(unsigned line);
  bool isProbed(const Node& node) const;
  Value* evaluateProbed(const Node& node);
  void probeReturn();
  void probeIf(const char* flag, const char* probe, llvm::function_ref<Value*()> subject);

  // ---- foreign.cpp ----
  void emitForeign(const Routine& routine);
  Value* foreignAddress(const Routine& routine, llvm::FunctionType* type);
  Value* callbackFor(Value* closure);
  void noteForeignCall(Value* call);
  Value* toForeign(Value* value, Type type, const std::string& subject);
  Value* fromForeign(Value* value, Type type, const std::string& subject);

  Unit& unit_;
  const LinkedProgram& linked_;
  llvm::Function& function_;
  llvm::IRBuilder<> ir_;
  Block* entry_;

  // The call chain.
  std::string title_;
  bool hasOwnCall_ = false;
  bool isHidden_ = false;
  Location heading_;
  Location where_;
  Value* caller_ = nullptr;
  Value* ownCall_ = nullptr;

  // A routine's body.
  std::vector<Value*> locals_;
  Value* result_ = nullptr;
  Block* returned_ = nullptr;
  std::unordered_map<std::int64_t, Label> labels_;
  std::vector<Protection> protections_;
  const Place* assigned_ = nullptr;
  bool isTracking_ = false;

  // One of the modeller's routines, with -g.
  llvm::Constant* scope_ = nullptr;
  bool hasProbes_ = false;
  Location probed_;                  // Of the last probe.
  std::uint32_t statementLine_ = 0;  // Of the innermost statement that is still being emitted.

  // A routine that can wait.
  Value* frame_ = nullptr;
  bool mayGiveUpControl_ = false;
  Block* unwound_ = nullptr;
  std::vector<Owned> temporaries_;  // Evaluated and not yet handed on.
  std::vector<Suspension> suspensions_;
  std::int64_t calleeFrameOffset_ = 0;
  std::int64_t calleeFrameBytes_ = 0;
};

// Joins the values that several paths bring to one block.
class Emitter::Merge {
 public:
  Merge(Emitter& emitter, const std::vector<Type>& types);
  void add(const Values& values);
  Values finish();

 private:
  Emitter& emitter_;
  Block* block_;
  Values joined_;
};

}  // namespace elapse
