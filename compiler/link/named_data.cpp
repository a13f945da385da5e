#include "compiler/link/named_data.h"

#include <algorithm>
#include <ranges>

#include "compiler/source/spelling.h"

namespace elapse {
namespace {

bool doesNothing(const Node& node) {
  return node.op == Op::Label || (node.op == Op::Block && std::ranges::all_of(node.operands, doesNothing));
}

const Node* findModellersStatement(const Node& node) {
  if (isModellersStatement(node)) return &node;
  for (const Node& operand : node.operands) {
    if (const Node* found = findModellersStatement(operand)) return found;
  }
  return nullptr;
}

// The links of sets, the variables that II.5 names after entities, and what libraries keep in processes.
bool isBookkeeping(const Program& program, const Symbol& symbol, const Class* memberOf) {
  if (memberOf == program.processClass) return true;
  const auto* variable = symbol.as<Variable>();
  if (variable == nullptr) return symbol.kind == SymbolKind::Constant || symbol.kind == SymbolKind::Routine;
  const auto isItsEntity = [variable](const Binding& binding) {
    const auto* entity = binding.symbol->as<Class>();
    return entity != nullptr && entity->variable == variable;
  };
  const auto namesakes = symbol.module->names.find(foldCase(symbol.name));
  return variable->isKeptBySet || variable->isComputed ||
         (namesakes != symbol.module->names.end() && std::ranges::any_of(namesakes->second, isItsEntity));
}

}  // namespace

std::vector<NamedDatum> namedData(const Program& program) {
  std::vector<NamedDatum> modellers;
  std::vector<NamedDatum> librarys;
  for (const auto& module : program.modules | std::views::reverse) {
    const bool isLibrarys = module == program.modules.front() || module->isStandardLibrary;
    std::vector<NamedDatum> own;
    for (const auto& [key, bindings] : module->names) {
      // Such a name is private to one expansion.
      if (key.find('#') != std::string::npos) continue;
      for (const auto& [symbol, memberOf, isPublic] : bindings) {
        const bool isAlias = foldCase(symbol->name) != key;
        const bool isOpen = !isLibrarys || (isPublic && memberOf != nullptr);
        own.push_back({isAlias ? key : symbol->name, symbol, memberOf, isLibrarys,
                       isOpen && !isAlias && !isBookkeeping(program, *symbol, memberOf)});
      }
    }
    std::ranges::sort(own, {},
                      [](const NamedDatum& datum) { return std::tie(datum.symbol->index, datum.name); });
    std::ranges::move(own, std::back_inserter(isLibrarys ? librarys : modellers));
  }
  std::ranges::move(librarys, std::back_inserter(modellers));
  return modellers;
}

bool isModellersStatement(const Node& node) {
  return node.isStatement && node.location.via == nullptr && node.location.file != nullptr &&
         !doesNothing(node);
}

const Node* firstModellersStatement(const Routine& routine) {
  const Node* first = routine.module->isStandardLibrary ? nullptr : findModellersStatement(routine.body);
  // What the compiler writes for a resource or a random variable lies wholly at the declaration.
  const bool isCompilers =
      first != nullptr && routine.isHidden && first->location.line == routine.location.line &&
      first->location.column == routine.location.column && routine.location.via == nullptr;
  return isCompilers ? nullptr : first;
}

const Routine* traceNamerOf(const Program& program, const Hierarchy& hierarchy, const Class& type) {
  for (const auto& module : program.modules) {
    const auto named = module->names.find("traced_as");
    if (named == module->names.end()) continue;
    for (const Binding& binding : named->second) {
      const auto* method = binding.symbol->as<Routine>();
      if (method == nullptr || !method->takesObject || method->given.size() != 1 ||
          !method->yielding.empty() || method->result != kTextType || !type.descendsFrom(*method->owner)) {
        continue;
      }
      const Routine& version = hierarchy.versionOf(firstDeclared(*method), type);
      if (version.hasBody) return &version;
    }
  }
  return nullptr;
}

}  // namespace elapse
