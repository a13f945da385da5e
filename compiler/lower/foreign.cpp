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

std::string describeDefinition(const Routine& routine) {
  const Location where = usersLocation(routine.location);
  return where.file == nullptr
             ? fmt::format("`{}`", routine.name)
             : fmt::format("`{}` (defined at {}:{})", routine.name, where.file->path(), where.line);
}

bool isTableOfPointers(Type type) { return type.rank > 1 || (type.isArray() && type.mode == Mode::Text); }

bool needsScratch(const Routine& routine) {
  return llvm::any_of(routine.given, isTableOfPointers) ||
         llvm::is_contained(CallShape::of(routine).outputs(), kTextType);
}

}  // namespace

bool isStaticLibrary(const std::string& foreignLibrary) {
  return foreignLibrary.ends_with(".o") || foreignLibrary.ends_with(".a") || foreignLibrary.ends_with(".c");
}

void Emitter::emitForeign(const Routine& routine) {
  speakForCaller();
  const Values given = argumentsFrom(1);
  Value* mark = needsScratch(routine) ? callRuntime(RuntimeFunction::el_scratch_mark) : nullptr;
  Values arguments;
  for (const auto [value, type] : llvm::zip_equal(given, routine.given)) {
    if (type.is(Mode::Subprogram)) arguments.push_back(callbackFor(value));
    arguments.push_back(toForeign(value, type, routine.name));
  }
  const std::size_t firstYielded = arguments.size();
  for (const Type type : routine.yielding) {
    arguments.push_back(newSlot(cTypeOf(unit_, type)));
    ir_.CreateStore(llvm::Constant::getNullValue(cTypeOf(unit_, type)), arguments.back());
  }
  llvm::SmallVector<llvm::Type*> parameters;
  for (const Value* passed : arguments) parameters.push_back(passed->getType());
  auto* type = llvm::FunctionType::get(cTypeOf(unit_, routine.result), parameters, false);
  Value* address = foreignAddress(routine, type);
  noteForeignCall(at());
  llvm::CallInst* call = ir_.CreateCall(type, address, arguments);
  call->addFnAttr(llvm::Attribute::NoBuiltin);
  for (const auto [index, parameter] : llvm::enumerate(parameters)) {
    if (parameter->isIntegerTy() && parameter != unit_.i64) call->addParamAttr(index, llvm::Attribute::SExt);
  }

  Values outputs;
  if (routine.result != kNoType) outputs.push_back(fromForeign(call, routine.result, routine.name));
  for (const auto [index, yielded] : llvm::enumerate(routine.yielding)) {
    Value* value = ir_.CreateLoad(cTypeOf(unit_, yielded), arguments[firstYielded + index]);
    outputs.push_back(fromForeign(value, yielded, routine.name));
  }
  // Only now, since a returned text may point into a given one.
  releaseAll(given, routine.given);
  if (mark != nullptr) callRuntime(RuntimeFunction::el_scratch_release, {mark});
  returnOutputs(outputs);
}

// It is left behind afterwards, which saves a store. Whatever leads back into C sets it again.
void Emitter::noteForeignCall(Value* call) {
  store(call, unit_.shared(), offsetof(ElShared, foreignCall), unit_.tags().pointer);
}

// A routine value goes to C as this function and its argument.
Value* Emitter::callbackFor(Value* closure) {
  auto* type = llvm::FunctionType::get(unit_.voidType, {unit_.ptr}, false);
  llvm::Function* callback =
      unit_.helper("callback", "callback", type, [](Emitter& emitter) { emitter.emitCallback(); });
  return ir_.CreateSelect(ir_.CreateIsNull(closure), unit_.null(), callback);
}

void Emitter::emitCallback() {
  caller_ = load(unit_.ptr, unit_.shared(), offsetof(ElShared, foreignCall), unit_.tags().pointer);
  pollStack();  // The call graph cannot see a recursion through C.
  callValue({}, retain(argument(0), kSubprogramType), {});
  noteForeignCall(caller_);
  ir_.CreateRetVoid();
}

void Emitter::emitAssigner(const Variable& attribute) {
  speakForCaller();
  const Type type = attribute.type;
  Value* value = type.is(Mode::Text)   ? argument(4)
                 : type.isFractional() ? narrow(argument(3), type)
                                       : convert(argument(2), kIntegerType, type, attribute.name);
  const Node node{.op = Op::Variable, .type = type, .symbol = &attribute, .text = attribute.owner->name};
  assignTo({&node, argument(1), &attribute, argument(1), {}}, value);
  ir_.CreateRetVoid();
}

void Emitter::connect(const Connector& connector) {
  const auto addressOf = [this](const std::string& symbol) -> Value* {
    if (symbol.empty()) return unit_.null();
    return unit_.module().getOrInsertFunction(symbol, unit_.voidType).getCallee();
  };
  hasOwnCall_ = false;
  if (connector.mention.file != nullptr) speakFor("connect", connector.mention, unit_.null());
  callRuntime(RuntimeFunction::el_connect, {addressOf(connector.connect), addressOf(connector.disconnect)});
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
                                unit_.string(folderOf(routine)), unit_.string(describeDefinition(routine))});
    ir_.CreateStore(found, known);
  });
  return ir_.CreateLoad(unit_.ptr, known);
}

Value* Emitter::toForeign(Value* value, Type type, const std::string& subject) {
  if (type.is(Mode::Text)) return callRuntime(RuntimeFunction::el_text_bytes, {value});
  if (isTableOfPointers(type))
    return callRuntime(RuntimeFunction::el_foreign_array, {value, unit_.string(subject)});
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
  if (type.is(Mode::Alpha)) return convert(coerce(value, unit_.i64), kIntegerType, type, subject);
  if (type.isArray()) return toArray(coerce(value, unit_.i64), type, subject);
  if (!type.is(Mode::Reference)) return retain(coerce(value, unit_.valueType(type)), type);
  Value* reference = choose(
      ir_.CreateIsNotNull(value), [&] { return load(unit_.i64, value, 0, nullptr); }, unit_.integer(0));
  return toReference(reference, kPointerType, *type.referent, subject);
}

}  // namespace elapse
