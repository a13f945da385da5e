// One LLVM module in the making: its types, constants and symbols, and the functions still to be emitted.
#pragma once

#include <llvm/ADT/StringMap.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>

#include <deque>
#include <functional>
#include <map>
#include <memory>

#include "compiler/link/link.h"

namespace elapse {

class Emitter;
class Inspection;

// The symbols that stand for one checked symbol.
enum class Role : std::uint8_t {
  Own,
  Watches,
  Tracking,
  FrameBytes,
  Value,
  ForeignAddress,
  ValueCaller,
  ArrayData,
  ArrayLow,
  ArrayCount
};

// EL_STEP.
inline constexpr llvm::CallingConv::ID kStepConvention = llvm::CallingConv::PreserveNone;

// What all the modules lowered from one program must agree on.
struct Ledger {
  std::map<std::pair<const void*, Role>, std::string> names;
  std::map<ArrayKind, std::int64_t> shapes;
  std::map<const Collector*, std::int64_t> arrayCollectors;
  // In an open program, a call of a routine value goes through a pointer, since more routines may come to
  // fit.
  std::deque<CallShape> valueCalls;
  std::map<std::string, const CallShape*> valueCallsByKey;
};

// Accesses with different tags never overlap. The first four are those of the C types, for what the runtime's
// inlined code touches too.
struct AliasTags {
  llvm::MDNode *word, *int32, *real, *pointer, *frameSlot;
  llvm::MDNode* call;         // An ElCall, which no inlined code reads.
  llvm::MDNode* arrayHeader;  // An array's reference, data and bounds, which no inlined code writes.
};

class Unit {
 public:
  using Body = std::function<void(Emitter&)>;

  Unit(const LinkedProgram& linked, Ledger& ledger, llvm::LLVMContext& context);

  const LinkedProgram& linked;
  llvm::LLVMContext& context;
  llvm::IntegerType *const i1, *const i8, *const i32, *const i64;
  llvm::Type *const f64, *const voidType;
  llvm::PointerType* const ptr;
  Inspection* inspection = nullptr;  // Set with -g.

  [[nodiscard]] llvm::Module& module() { return *module_; }
  [[nodiscard]] bool isOpen() const { return linked.reach.isOpen(); }
  // Emits every function that has been asked for.
  void emitPending();
  std::unique_ptr<llvm::Module> finish();

  // ---- Types ----
  [[nodiscard]] llvm::Type* valueType(Type type) const;
  [[nodiscard]] llvm::Type* storageType(Type type) const;
  // Takes the caller's ElCall, any `leading` types, then the given values. Several outputs make a structure.
  [[nodiscard]] llvm::FunctionType* functionType(const CallShape& shape, llvm::Type* leading = nullptr) const;
  [[nodiscard]] const AliasTags& tags() const { return tags_; }
  llvm::MDNode* tagOf(const Variable& variable);
  llvm::MDNode* elementTagOf(Type array);
  std::int64_t shapeOf(Type array);
  std::int64_t numberOf(const Collector& ofArray);

  // ---- Constants ----
  [[nodiscard]] llvm::ConstantInt* integer(std::int64_t value) const;
  [[nodiscard]] llvm::Constant* zero(Type type) const {
    return llvm::Constant::getNullValue(valueType(type));
  }
  [[nodiscard]] llvm::Constant* null() const { return llvm::ConstantPointerNull::get(ptr); }
  llvm::Constant* string(std::string_view bytes);
  llvm::Constant* text(std::string_view bytes);
  llvm::Constant* site(Location location, const std::string& routine, bool isHidden);
  llvm::Constant* unboundValue(const RoutineValue& value);
  llvm::GlobalVariable* privateData(llvm::Constant* initializer, const llvm::Twine& name,
                                    bool isConstant = true);

  // ---- Data ----
  llvm::Constant* shared();
  llvm::GlobalVariable* classTable();
  // Zero at the start of every run.
  llvm::GlobalVariable* global(const Symbol& symbol, Role role, llvm::Type* type);
  llvm::GlobalVariable* global(const Variable& variable) {
    return global(variable, Role::Own, storageType(variable.type));
  }
  llvm::GlobalVariable* global(const Collector& collector) {
    return global(collector, Role::Own,
                  llvm::ArrayType::get(i64, storageBytes(collector) / sizeof(std::int64_t)));
  }
  [[nodiscard]] const std::vector<llvm::GlobalVariable*>& globals() const { return globals_; }
  // Holds the function that calls routine values of this shape, in an open program.
  llvm::GlobalVariable* valueCallerSlot(const CallShape& shape);

  // ---- Functions ----
  llvm::Function* runtime(RuntimeFunction function);
  // For a routine that can wait this is its `ElFrame::step`. A tracking version watches all that it reads.
  llvm::Function* routine(const Routine& routine, bool isTracking = false);
  // A function of this module only, emitted once for each `key`.
  llvm::Function* helper(const std::string& key, const llvm::Twine& name, llvm::FunctionType* type,
                         Body body);
  llvm::Function* exported(const std::string& name, llvm::FunctionType* type, Body body);

  // Known once the routine has been emitted; until then it can be loaded from `frameBytesHolder`.
  [[nodiscard]] std::optional<std::int64_t> frameBytes(const Routine& routine) const;
  llvm::GlobalVariable* frameBytesHolder(const Routine& routine);
  void setFrameBytes(const Routine& routine, std::int64_t bytes);

 private:
  struct Name {
    const std::string& text;
    bool isNew;
  };

  Name nameOf(const void* owner, Role role, std::string_view hint);
  llvm::GlobalVariable* data(Name name, llvm::Constant* initializer);
  llvm::Function* define(const llvm::Twine& name, llvm::FunctionType* type, bool isExported, Body body);
  llvm::MDNode* tagNamed(llvm::StringRef name);
  llvm::Constant* siteData(Location location, const std::string& routine, llvm::Constant* inside,
                           bool isHidden);

  Ledger& ledger_;
  std::unique_ptr<llvm::Module> module_;
  llvm::MDNode* anyMemory_ = nullptr;
  AliasTags tags_{};
  std::unordered_map<const Variable*, llvm::MDNode*> variableTags_;
  llvm::StringMap<llvm::Constant*> strings_, texts_;
  llvm::DenseMap<llvm::Constant*, llvm::Constant*> sites_;
  llvm::StringMap<llvm::Function*> helpers_;
  std::vector<llvm::GlobalVariable*> globals_;
  std::unordered_map<const Routine*, std::int64_t> frameBytes_;
  std::deque<std::pair<llvm::Function*, Body>> pending_;
};

}  // namespace elapse
