#include "compiler/lower/dwarf.h"

#include <llvm/BinaryFormat/Dwarf.h>

#include <filesystem>

#include "compiler/source/sources.h"
#include "runtime/interface.h"

namespace elapse {
namespace {

constexpr unsigned kDwarfVersion = 4;
constexpr std::int64_t kByteBits = 8;
constexpr std::int64_t kWordBytes = 8;

std::string workingFolder() {
  std::error_code ignored;
  return std::filesystem::current_path(ignored);
}

Location locationOfMain(const Program& program) {
  const Module* module = program.find("");
  return module != nullptr && module->main != nullptr ? usersLocation(module->main->location) : Location{};
}

}  // namespace

Dwarf::Dwarf(Unit& unit)
    : unit_(unit),
      builder_(unit.module()),
      folder_(workingFolder()),
      compileUnit_(builder_.createCompileUnit(
          llvm::dwarf::DW_LANG_C11, fileOf(locationOfMain(unit.linked.program)), "Elapse", true, "", 0)) {
  unit.module().addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  unit.module().addModuleFlag(llvm::Module::Max, "Dwarf Version", kDwarfVersion);
}

llvm::DIFile* Dwarf::fileOf(Location location) {
  return builder_.createFile(location.file != nullptr ? location.file->path() : "model", folder_);
}

llvm::DIType* Dwarf::structure(
    const std::string& name, std::int64_t bytes,
    const std::vector<std::tuple<std::string, llvm::DIType*, std::int64_t>>& members) {
  llvm::SmallVector<llvm::Metadata*> fields;
  for (const auto& [member, type, offset] : members) {
    fields.push_back(builder_.createMemberType(nullptr, member, nullptr, 0, type->getSizeInBits(), 0,
                                               offset * kByteBits, llvm::DINode::FlagZero, type));
  }
  return builder_.createStructType(nullptr, name, nullptr, 0, bytes * kByteBits, 0, llvm::DINode::FlagZero,
                                   nullptr, builder_.getOrCreateArray(fields));
}

llvm::DIType* Dwarf::openArrayOf(llvm::DIType* element) {
  return builder_.createArrayType(
      0, 0, element, builder_.getOrCreateArray({builder_.getOrCreateSubrange(0, std::int64_t{0})}));
}

// runtime/inspect/elapse_gdb.py knows these types by their names.
llvm::DIType* Dwarf::typeOf(Type type, bool isLocal) {
  using namespace llvm::dwarf;
  const auto basic = [this](llvm::StringRef name, std::int64_t bytes, unsigned encoding) {
    return builder_.createBasicType(name, bytes * kByteBits, encoding);
  };
  llvm::DIType* word = basic("integer", kWordBytes, DW_ATE_signed);
  if (type.isArray()) {
    return structure("elapse array", kWordBytes,
                     {{"reference", word, 0}, {"elements", openArrayOf(typeOf(type.element())), kWordBytes}});
  }
  switch (type.mode) {
    case Mode::Integer2:
    case Mode::Integer4: return isLocal ? word : basic(spell(type), storageBytes(type), DW_ATE_signed);
    case Mode::Real:
    case Mode::Double:
      return isLocal || type.is(Mode::Double) ? basic("double", sizeof(double), DW_ATE_float)
                                              : basic("float", sizeof(float), DW_ATE_float);
    case Mode::Boolean: return basic("boolean", 1, DW_ATE_boolean);
    case Mode::Alpha: return basic("char32_t", sizeof(char32_t), DW_ATE_UTF);
    case Mode::Text:
      return builder_.createPointerType(
          structure("elapse text", sizeof(ElText),
                    {{"bytes", word, offsetof(ElText, bytes)},
                     {"text", openArrayOf(basic("char", 1, DW_ATE_signed_char)), sizeof(ElText)}}),
          kWordBytes * kByteBits);
    case Mode::Subprogram: return builder_.createPointerType(nullptr, kWordBytes * kByteBits);
    default: return word;
  }
}

void Dwarf::describeRoutine(llvm::Function& function, const Routine& routine,
                            const std::vector<ShownLocal>& locals, llvm::Instruction& callHolder) {
  // A routine's own location may be that of its declaration, or of the statement that forks it.
  const Node* first = firstModellersStatement(routine);
  const Location start = first != nullptr ? first->location : usersLocation(routine.location);
  const unsigned line = start.line;
  llvm::DISubprogram* subprogram = builder_.createFunction(
      fileOf(start), routine.title, "", fileOf(start), line,
      builder_.createSubroutineType(builder_.getOrCreateTypeArray({nullptr})), line, llvm::DINode::FlagZero,
      llvm::DISubprogram::SPFlagDefinition | llvm::DISubprogram::SPFlagOptimized);
  function.setSubprogram(subprogram);
  unsigned argument = 0;
  for (const auto& [variable, offset] : locals) {
    llvm::DIType* type = typeOf(variable->type, true);
    llvm::DILocalVariable* local =
        variable->index < routine.given.size()
            ? builder_.createParameterVariable(subprogram, variable->name, ++argument, fileOf(start), line,
                                               type, true)
            : builder_.createAutoVariable(subprogram, variable->name, fileOf(start), line, type, true);
    const std::array<std::uint64_t, 3> path{llvm::dwarf::DW_OP_deref, llvm::dwarf::DW_OP_plus_uconst,
                                            static_cast<std::uint64_t>(offset)};
    builder_.insertDeclare(&callHolder, local, builder_.createExpression(path),
                           llvm::DILocation::get(unit_.context, line, 0, subprogram),
                           callHolder.getParent()->getTerminator());
  }
  builder_.finalizeSubprogram(subprogram);
}

void Dwarf::describeGlobal(const NamedDatum& datum, const Variable& variable) {
  const Location declared = usersLocation(variable.location);
  unit_.global(variable)->addDebugInfo(builder_.createGlobalVariableExpression(
      compileUnit_, datum.name, "", fileOf(declared), declared.line, typeOf(variable.type), false));
}

void Dwarf::describeClass(const Class& type, const std::vector<NamedDatum>& data) {
  const LinkedProgram& linked = unit_.linked;
  std::vector<std::tuple<std::string, llvm::DIType*, std::int64_t>> members;
  for (const NamedDatum& datum : data) {
    const auto* attribute = datum.symbol->as<Variable>();
    if (attribute == nullptr || !linked.layout.has(*attribute) ||
        !linked.hierarchy.descends(type, *attribute->owner)) {
      continue;
    }
    if (datum.isListed || (attribute->isKeptBySet && !datum.isLibrarys && !attribute->readsAsFlag))
      members.emplace_back(datum.name, typeOf(attribute->type), linked.layout.offsetOf(*attribute));
  }
  builder_.retainType(builder_.createTypedef(structure(type.name, linked.layout.endOf(type), members),
                                             fmt::format("elapse_class_{}", linked.hierarchy.numberOf(type)),
                                             nullptr, 0, compileUnit_));
}

void Dwarf::finish(const std::vector<NamedDatum>& data) {
  for (const NamedDatum& datum : data) {
    const auto* variable = datum.symbol->as<Variable>();
    if (variable != nullptr && variable->storage == Storage::Global && !variable->isComputed &&
        !datum.isLibrarys) {
      describeGlobal(datum, *variable);
    }
  }
  for (const Class* type : unit_.linked.reach.createdClasses()) describeClass(*type, data);
  builder_.finalize();
}

}  // namespace elapse
