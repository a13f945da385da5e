#include "compiler/object/twins.h"

#include <algorithm>

namespace elapse {
namespace {

// Their order depends on where the use stood, but not among those of one kind and name.
std::vector<const Symbol*> symbolsOf(const KeyedExpansion& expansion) {
  std::vector<const Symbol*> symbols;
  for (const auto& [name, binding] : expansion.names) {
    if (name.empty()) symbols.push_back(binding.symbol);
  }
  std::ranges::sort(symbols, {},
                    [](const Symbol* symbol) { return std::tie(symbol->kind, symbol->name, symbol->index); });
  // A notice gets its arguments whenever its routine's heading has been read.
  for (std::size_t index = 0; index < symbols.size(); ++index) {
    if (const auto* type = symbols[index]->as<Class>())
      symbols.insert(symbols.end(), type->arguments.begin(), type->arguments.end());
  }
  return symbols;
}

}  // namespace

Twins findTwins(const Module& module, const Program& program) {
  Twins twins;
  for (const auto& [key, expansion] : module.keyedExpansions) {
    const auto first = std::ranges::find_if(
        program.modules, [&key](const auto& other) { return other->keyedExpansions.contains(key); });
    if (first == program.modules.end()) continue;
    const std::vector<const Symbol*> own = symbolsOf(expansion);
    const std::vector<const Symbol*> kept = symbolsOf((*first)->keyedExpansions.at(key));
    const auto areAlike = [](const Symbol* one, const Symbol* other) {
      return one->kind == other->kind && one->name == other->name;
    };
    if (!std::ranges::equal(own, kept, areAlike)) throw UnlikeExpansions((*first)->name);
    for (std::size_t index = 0; index < own.size(); ++index) {
      if (own[index]->module == &module) twins[own[index]->index] = kept[index];
    }
  }
  return twins;
}

void retire(Module& module, const Twins& twins) {
  for (const auto& [index, twin] : twins) {
    auto marker = std::make_unique<Constant>();
    marker->kind = Constant::kKind;
    marker->module = &module;
    marker->index = index;
    marker->value.symbol = twin;
    module.symbols[index] = std::move(marker);
  }
}

const Symbol& standingFor(const Symbol& symbol) {
  const auto* marker = symbol.as<Constant>();
  return marker != nullptr && marker->name.empty() ? *marker->value.symbol : symbol;
}

}  // namespace elapse
