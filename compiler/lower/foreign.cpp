// A foreign routine is an ordinary function that converts its arguments and calls C.
#include <filesystem>

#include "compiler/lower/emitter.h"
#include "compiler/lower/lower.h"
#include "compiler/source/sources.h"

namespace elapse {
namespace {

bool isPassedAsAddress(Type type) {
  return type.isArray() || type.is(Mode::Reference) || type.is(Mode::Pointer);
}

llvm::Type* cTypeOf(const Unit& unit, Type type) {
  return isPassedAsAddress(type) ? unit.ptr : unit.storageType(type);
}

std::string folderOf(const Routine& routine) {
  const SourceFile* file = usersLocation(routine.location).file;
  std::error_code ignored;
  return file != nullptr ? std::filesystem::absolute(file->path(), ignored).parent_path().string()
                         : std::string();
}

}  // namespace

bool isStaticLibrary(const std::string& foreignLibrary) {
  return foreignLibrary.ends_with(".o") || foreignLibrary.ends_with(".a") || foreignLibrary.ends_with(".c");
}

void Emitter::emitForeign(const Routine& routine) {
  speakForCaller();
  const Values given = argumentsFrom(1);
  Values arguments;
  for (const auto [value, type] : llvm::zip_equal(given, routine.given)) {
    arguments.push_back(toForeign(value, type, routine.name));
  }
  for (const Type type : routine.yielding) {
    arguments.push_back(newSlot(cTypeOf(unit_, type)));
    ir_.CreateStore(llvm::Constant::getNullValue(cTypeOf(unit_, type)), arguments.back());
  }
  llvm::SmallVector<llvm::Type*> parameters;
  for (const Value* passed : arguments) parameters.push_back(passed->getType());
  auto* type = llvm::FunctionType::get(cTypeOf(unit_, routine.result), parameters, false);
  llvm::CallInst* call = ir_.CreateCall(type, foreignAddress(routine, type), arguments);
  call->addFnAttr(llvm::Attribute::NoBuiltin);
  for (const auto [index, parameter] : llvm::enumerate(parameters)) {
    if (parameter->isIntegerTy() && parameter != unit_.i64) call->addParamAttr(index, llvm::Attribute::SExt);
  }

  Values outputs;
  if (routine.result != kNoType) outputs.push_back(fromForeign(call, routine.result, routine.name));
  for (const auto [index, yielded] : llvm::enumerate(routine.yielding)) {
    Value* value = ir_.CreateLoad(cTypeOf(unit_, yielded), arguments[given.size() + index]);
    outputs.push_back(fromForeign(value, yielded, routine.name));
  }
  // Only now, since a returned text may point into a given one.
  releaseAll(given, routine.given);
  returnOutputs(outputs);
}

Value* Emitter::foreignAddress(const Routine& routine, llvm::FunctionType* type) {
  if (routine.foreignLibrary.empty() || isStaticLibrary(routine.foreignLibrary)) {
    // LLVM would take such a name for one of its own; the first byte tells it not to look.
    const std::string prefix = routine.foreignSymbol.starts_with("llvm.") ? "\1" : "";
    return unit_.module().getOrInsertFunction(prefix + routine.foreignSymbol, type).getCallee();
  }
  Value* known = unit_.global(routine, Role::ForeignAddress, unit_.ptr);
  whenRarely(ir_.CreateIsNull(ir_.CreateLoad(unit_.ptr, known)), [&] {
    Value* found = callRuntime(RuntimeFunction::el_foreign_symbol,
                               {unit_.string(routine.foreignLibrary), unit_.string(routine.foreignSymbol),
                                unit_.string(folderOf(routine))});
    ir_.CreateStore(found, known);
  });
  return ir_.CreateLoad(unit_.ptr, known);
}

Value* Emitter::toForeign(Value* value, Type type, const std::string& subject) {
  if (type.is(Mode::Text)) return callRuntime(RuntimeFunction::el_text_bytes, {value});
  if (!type.isArray() && !type.is(Mode::Reference)) return coerce(value, cTypeOf(unit_, type));
  const auto address = [&] {
    if (!type.isArray()) return liveSlot(value, subject);
    return load(unit_.ptr, liveArray(value, unit_.integer(0), subject), offsetof(ElArray, data),
                unit_.tags().pointer);
  };
  return choose(ir_.CreateIsNotNull(value), address, unit_.null());
}

Value* Emitter::fromForeign(Value* value, Type type, const std::string& subject) {
  if (type.is(Mode::Text)) return callRuntime(RuntimeFunction::el_text_from_bytes, {value});
  if (type.is(Mode::Alpha)) return callRuntime(RuntimeFunction::el_itoa, {value});
  if (type.isArray()) return toArray(coerce(value, unit_.i64), type, subject);
  if (!type.is(Mode::Reference)) return retain(coerce(value, unit_.valueType(type)), type);
  Value* reference = choose(
      ir_.CreateIsNotNull(value), [&] { return load(unit_.i64, value, 0, nullptr); }, unit_.integer(0));
  return toReference(reference, kPointerType, *type.referent, subject);
}

}  // namespace elapse
