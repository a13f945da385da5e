#include "compiler/lower/unit.h"

#include <llvm/IR/MDBuilder.h>

#include <algorithm>

#include "compiler/link/runtime_catalog.h"
#include "compiler/lower/emitter.h"
#include "compiler/source/sources.h"

namespace elapse {

Unit::Unit(const LinkedProgram& linked, Ledger& ledger, llvm::LLVMContext& context)
    : linked(linked),
      context(context),
      i1(llvm::Type::getInt1Ty(context)),
      i8(llvm::Type::getInt8Ty(context)),
      i32(llvm::Type::getInt32Ty(context)),
      i64(llvm::Type::getInt64Ty(context)),
      f64(llvm::Type::getDoubleTy(context)),
      voidType(llvm::Type::getVoidTy(context)),
      ptr(llvm::PointerType::getUnqual(context)),
      ledger_(ledger),
      module_(std::make_unique<llvm::Module>("model", context)) {
  // All that matters until the back end names the target.
  module_->setDataLayout("e-i64:64");
  // Clang's own root, so that our tags can be told apart from those in the runtime's bitcode.
  llvm::MDBuilder metadata(context);
  anyMemory_ =
      metadata.createTBAAScalarTypeNode("omnipotent char", metadata.createTBAARoot("Simple C++ TBAA"));
  tags_ = {tagNamed("long"),       tagNamed("int"),  tagNamed("double"),      tagNamed("any pointer"),
           tagNamed("frame slot"), tagNamed("call"), tagNamed("array header")};
  for (const Class* type : linked.hierarchy.concrete()) {
    if (type->isNotice() && type->variable != nullptr) variableTags_[type->variable] = tags_.word;
  }
}

void Unit::emitPending() {
  while (!pending_.empty()) {
    const auto [function, body] = std::move(pending_.front());
    pending_.pop_front();
    Emitter emitter(*this, *function);
    body(emitter);
    emitter.finish();
  }
}

std::unique_ptr<llvm::Module> Unit::finish() {
  emitPending();
  return std::move(module_);
}

llvm::Type* Unit::valueType(Type type) const {
  if (type == kNoType) return voidType;
  if (type.isFractional()) return f64;
  if (type.isCounted()) return ptr;
  return type.is(Mode::Boolean) ? i1 : i64;
}

llvm::Type* Unit::storageType(Type type) const {
  if (type.is(Mode::Real)) return llvm::Type::getFloatTy(context);
  if (!valueType(type)->isIntegerTy()) return valueType(type);
  return llvm::Type::getIntNTy(context, static_cast<unsigned>(8 * storageBytes(type)));
}

llvm::FunctionType* Unit::functionType(const CallShape& shape, llvm::Type* leading) const {
  llvm::SmallVector<llvm::Type*> parameters{ptr};
  if (leading != nullptr) parameters.push_back(leading);
  for (const Type type : shape.given) parameters.push_back(valueType(type));
  llvm::SmallVector<llvm::Type*> outputs;
  for (const Type type : shape.outputs()) outputs.push_back(valueType(type));
  llvm::Type* returned = outputs.empty() ? voidType : outputs.front();
  if (outputs.size() > 1) returned = llvm::StructType::get(context, outputs);
  return llvm::FunctionType::get(returned, parameters, false);
}

llvm::MDNode* Unit::tagNamed(llvm::StringRef name) {
  llvm::MDBuilder metadata(context);
  llvm::MDNode* type = metadata.createTBAAScalarTypeNode(name, anyMemory_);
  return metadata.createTBAAStructTagNode(type, type, 0);
}

llvm::MDNode* Unit::tagOf(const Variable& variable) {
  llvm::MDNode*& tag = variableTags_[&variable];
  if (tag == nullptr) tag = tagNamed(fmt::format("{} {}", variable.name, variableTags_.size()));
  return tag;
}

llvm::MDNode* Unit::elementTagOf(Type array) {
  return tagNamed(fmt::format("element of shape {}", shapeOf(array)));
}

std::int64_t Unit::shapeOf(Type array) {
  return ledger_.shapes.try_emplace(arrayKindOf(array), std::ssize(ledger_.shapes) + 1).first->second;
}

std::int64_t Unit::numberOf(const Collector& ofArray) {
  return ledger_.arrayCollectors.try_emplace(&ofArray, std::ssize(ledger_.arrayCollectors)).first->second;
}

llvm::ConstantInt* Unit::integer(std::int64_t value) const {
  return llvm::ConstantInt::getSigned(i64, value);
}

llvm::GlobalVariable* Unit::privateData(llvm::Constant* initializer, const llvm::Twine& name,
                                        bool isConstant) {
  auto* data = new llvm::GlobalVariable(*module_, initializer->getType(), isConstant,
                                        llvm::GlobalValue::PrivateLinkage, initializer, "el." + name);
  if (isConstant) data->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::Global);
  return data;
}

llvm::Constant* Unit::string(std::string_view bytes) {
  llvm::Constant*& known = strings_[bytes];
  if (known == nullptr) {
    llvm::GlobalVariable* data = privateData(llvm::ConstantDataArray::getString(context, bytes), "string");
    data->setAlignment(llvm::Align(1));
    known = data;
  }
  return known;
}

// Its count of holders is so high that it need not be kept straight, but it is written to.
llvm::Constant* Unit::text(std::string_view bytes) {
  static_assert(sizeof(ElText) == 3 * sizeof(std::int64_t));
  if (bytes.empty()) return null();
  llvm::Constant*& known = texts_[bytes];
  if (known == nullptr) {
    const auto characters =
        std::count_if(bytes.begin(), bytes.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
    known = privateData(
        llvm::ConstantStruct::getAnon({integer(kElImmortal), integer(std::ssize(bytes)), integer(characters),
                                       llvm::ConstantDataArray::getString(context, bytes)}),
        "text", false);
  }
  return known;
}

llvm::Constant* Unit::siteData(Location location, const std::string& routine, llvm::Constant* inside,
                               bool isHidden) {
  static_assert(sizeof(ElSite) == 32 && offsetof(ElSite, line) == 24);
  llvm::Constant* contents = llvm::ConstantStruct::getAnon(
      {string(location.file != nullptr ? location.file->path() : std::string()), string(routine), inside,
       llvm::ConstantInt::get(i32, location.line), llvm::ConstantInt::get(i32, isHidden ? 1 : 0)});
  llvm::Constant*& known = sites_[contents];
  if (known == nullptr) known = privateData(contents, "site");
  return known;
}

llvm::Constant* Unit::site(Location location, const std::string& routine, bool isHidden) {
  // The inside of the standard library is of no use to a modeller.
  for (; location.via != nullptr; location = location.via->use) {
    const Module* author = linked.program.find(location.via->home);
    if (author == nullptr || !author->isStandardLibrary) break;
  }
  llvm::Constant* inside =
      location.via != nullptr ? siteData(location, location.via->definition, null(), false) : null();
  return siteData(usersLocation(location), routine, inside, isHidden);
}

// One for each routine, so that two values of the same routine are equal.
llvm::Constant* Unit::unboundValue(const RoutineValue& value) {
  static_assert(sizeof(ElClosure) == 24 && offsetof(ElClosure, routine) == 8);
  return data(
      nameOf(value.routine, Role::Value, value.routine->title),
      llvm::ConstantStruct::getAnon({integer(kElImmortal), llvm::ConstantInt::getSigned(i32, value.number),
                                     llvm::ConstantInt::get(i32, sizeof(ElClosure)), null()}));
}

Unit::Name Unit::nameOf(const void* owner, Role role, std::string_view hint) {
  const auto [entry, isNew] = ledger_.names.try_emplace({owner, role});
  if (isNew) entry->second = fmt::format("el.{}#{}", hint, ledger_.names.size());
  return {entry->second, isNew};
}

// The first module to name a symbol defines it, and later ones declare it.
llvm::GlobalVariable* Unit::data(Name name, llvm::Constant* initializer) {
  if (llvm::GlobalVariable* known = module_->getNamedGlobal(name.text)) return known;
  const auto linkage = isOpen() ? llvm::GlobalValue::ExternalLinkage : llvm::GlobalValue::InternalLinkage;
  return new llvm::GlobalVariable(*module_, initializer->getType(), false, linkage,
                                  name.isNew ? initializer : nullptr, name.text);
}

llvm::Constant* Unit::shared() {
  return module_->getOrInsertGlobal("el_shared",
                                    llvm::ArrayType::get(i64, sizeof(ElShared) / sizeof(std::int64_t)));
}

llvm::GlobalVariable* Unit::classTable() {
  static_assert(sizeof(ElClass) == 72 && offsetof(ElClass, create) == 24 &&
                offsetof(ElClass, isExternal) == 64);
  auto* entry = llvm::StructType::get(context, {ptr, i64, i32, i32, ptr, ptr, ptr, ptr, ptr, i32});
  const Name name = nameOf(&linked, Role::Own, "classes");
  // A later increment leaves out the length, so that its code can be kept when a module gains a class.
  const std::size_t length = name.isNew ? linked.hierarchy.concrete().size() + kElFirstModelClass : 0;
  return data(name, llvm::Constant::getNullValue(llvm::ArrayType::get(entry, length)));
}

llvm::GlobalVariable* Unit::global(const Symbol& symbol, Role role, llvm::Type* type) {
  const Name name = nameOf(&symbol, role, symbol.name);
  llvm::GlobalVariable* global = data(name, llvm::Constant::getNullValue(type));
  if (name.isNew) globals_.push_back(global);
  return global;
}

llvm::GlobalVariable* Unit::valueCallerSlot(const CallShape& shape) {
  const CallShape*& known = ledger_.valueCallsByKey[shape.key()];
  if (known == nullptr) known = &ledger_.valueCalls.emplace_back(shape);
  return data(nameOf(known, Role::ValueCaller, "value caller"), null());
}

llvm::Function* Unit::runtime(RuntimeFunction function) {
  const RuntimeEntry& entry = catalogEntry(function);
  if (llvm::Function* known = module_->getFunction(entry.name)) return known;
  const auto typeOf = [this](CType type) -> llvm::Type* {
    switch (type) {
      case CType::Void: return voidType;
      case CType::Bool: return i1;
      case CType::Integer: return i64;
      case CType::Double: return f64;
      default: return ptr;
    }
  };
  llvm::SmallVector<llvm::Type*> parameters;
  for (const CType type : entry.parameters) parameters.push_back(typeOf(type));
  auto* declared = llvm::Function::Create(llvm::FunctionType::get(typeOf(entry.result), parameters, false),
                                          llvm::GlobalValue::ExternalLinkage, entry.name, *module_);
  markBooleans(*declared);
  if (entry.effect == RuntimeEffect::Fails) {
    declared->setDoesNotReturn();
    declared->addFnAttr(llvm::Attribute::Cold);
  }
  return declared;
}

llvm::Function* Unit::define(const llvm::Twine& name, llvm::FunctionType* type, bool isExported, Body body) {
  const auto linkage = isExported ? llvm::GlobalValue::ExternalLinkage : llvm::GlobalValue::InternalLinkage;
  auto* function = llvm::Function::Create(type, linkage, name, *module_);
  markBooleans(*function);
  // Run-time errors are exceptions, which pass through generated code.
  function->setUWTableKind(llvm::UWTableKind::Default);
  if (body) pending_.emplace_back(function, std::move(body));
  return function;
}

llvm::Function* Unit::routine(const Routine& routine, bool isTracking) {
  const Name name = nameOf(&routine, isTracking ? Role::Tracking : Role::Own, routine.title);
  if (llvm::Function* known = module_->getFunction(name.text)) return known;
  const bool hasFrame = !isTracking && linked.calls.canWait(routine);
  llvm::FunctionType* type =
      hasFrame ? llvm::FunctionType::get(i1, {ptr}, false) : functionType(CallShape::of(routine));
  const Body body = [&routine, isTracking](Emitter& emitter) { emitter.emitRoutine(routine, isTracking); };
  llvm::Function* function = define(name.text, type, isOpen(), name.isNew ? body : nullptr);
  if (hasFrame) function->setCallingConv(kStepConvention);
  return function;
}

llvm::Function* Unit::helper(const std::string& key, const llvm::Twine& name, llvm::FunctionType* type,
                             Body body) {
  llvm::Function*& known = helpers_[key];
  if (known == nullptr) known = define("el." + name, type, false, std::move(body));
  return known;
}

llvm::Function* Unit::exported(const std::string& name, llvm::FunctionType* type, Body body) {
  return define(name, type, true, std::move(body));
}

std::optional<std::int64_t> Unit::frameBytes(const Routine& routine) const {
  const auto found = frameBytes_.find(&routine);
  return found == frameBytes_.end() ? std::nullopt : std::optional(found->second);
}

llvm::GlobalVariable* Unit::frameBytesHolder(const Routine& routine) {
  llvm::GlobalVariable* holder = data(nameOf(&routine, Role::FrameBytes, "frame bytes"), integer(0));
  holder->setConstant(true);
  return holder;
}

void Unit::setFrameBytes(const Routine& routine, std::int64_t bytes) {
  frameBytes_[&routine] = bytes;
  if (ledger_.names.contains({&routine, Role::FrameBytes}))
    frameBytesHolder(routine)->setInitializer(integer(bytes));
}

}  // namespace elapse
