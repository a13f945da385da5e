#include "compiler/check/module_checker.h"

#include <algorithm>

#include "compiler/source/spelling.h"

namespace elapse {

ModuleChecker::ModuleChecker(Module& checked, const CheckContext& context)
    : program(context.program),
      module(checked),
      sources(context.sources),
      diagnostics(context.diagnostics),
      expander(context.expander),
      transcript(context.transcript),
      names(program, module, diagnostics),
      preamble(*this),
      routines(*this),
      definitions(*this) {}

void ModuleChecker::check(ModuleSource source) {
  if (transcript != nullptr) transcript->modules[&module];
  definitions.importDialects();
  for (SourcePart& part : source.parts) {
    if (part.kind == SourcePart::Kind::Routines) continue;
    const bool isPublic = part.kind == SourcePart::Kind::PublicPreamble;
    const Names::Exposing exposure(names, Exposure{.isPublic = isPublic});
    Parser parser(std::move(part.tokens), Parser::Origin::Source, dialect, diagnostics);
    preamble.read(parser);
    preamble.settle();
    if (isPublic) module.substitutions = dialect.substitutionsInForce();
  }
  preamble.close();
  routines.open();
  for (SourcePart& part : source.parts) {
    if (part.kind != SourcePart::Kind::Routines) continue;
    Parser parser(std::move(part.tokens), Parser::Origin::Source, dialect, diagnostics);
    routines.read(parser);
  }
  // Checking a body may expand to further routines and definitions.
  while (routines.checkPending() || definitions.checkPending()) {
  }
  routines.close();
  preamble.finish();
}

Routine& ModuleChecker::makeHiddenRoutine(std::string name, Location location, std::vector<Type> given,
                                          Type result) {
  auto& routine = module.make<Routine>(name, location);
  routine.title = std::move(name);
  routine.given = std::move(given);
  routine.result = result;
  routine.knowsGiven = routine.knowsYielding = routine.isHidden = true;
  return routine;
}

void ModuleChecker::dependOn(const Symbol& symbol) {
  if (symbol.module != &module) module.intimates.insert(symbol.module->key);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count == 0 ? "no" : std::to_string(count), noun, count == 1 ? "" : "s");
}

std::string describe(Type type) {
  if (type.is(Mode::None)) return spell(type);
  const std::string words = spell(type) + (type.isArray() ? " array" : "");
  const bool startsWithVowel = std::string_view("aeiouAEIOU").find(words.front()) != std::string_view::npos;
  return (startsWithVowel ? "an " : "a ") + words;
}

const Module& checkModule(ModuleSource source, std::vector<Module::Import> imports,
                          const CheckContext& context) {
  Module& module = *context.program.modules.emplace_back(std::make_unique<Module>());
  module.name = source.name.text;
  module.key = foldCase(module.name);
  module.imports = std::move(imports);
  ModuleChecker checker(module, context);
  Observer* observer = checker.names.observer = context.observer;
  if (observer != nullptr) checker.names.isIncomplete = observer->isIncomplete;
  checker.check(std::move(source));
  if (observer != nullptr && checker.names.isIncomplete) observer->isIncomplete = true;
  return module;
}

}  // namespace elapse
