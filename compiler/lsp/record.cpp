#include "compiler/lsp/record.h"

#include "compiler/source/spelling.h"

namespace elapse::lsp {

bool isSpelledAt(std::string_view name, Location location) {
  if (location.via != nullptr || name.empty()) return false;
  const std::string_view written = textAt(location);
  if (written == name) return true;
  const std::string folded = foldCase(written);
  const bool isQuoted = written.starts_with('\'');
  return isQuoted ? folded.find(foldCase(name)) != std::string::npos : folded == foldCase(name);
}

void Record::addName(const ast::Name& name, const Symbol& symbol) {
  if (!isSpelledAt(name.text, name.location)) return;
  const Symbol*& meaning = names[spotOf(name.location)];
  // `owns a Queue` declares the owner's side, and only then looks for the members'.
  const bool declaresOwnership = meaning != nullptr && meaning->kind == SymbolKind::Ownership &&
                                 spotOf(meaning->location) == spotOf(name.location);
  if (!declaresOwnership) meaning = &lasting(symbol);
}

const Symbol& Record::lasting(const Symbol& symbol) {
  const auto* local = symbol.as<Variable>();
  if (local == nullptr || local->storage != Storage::Local) return symbol;
  // A method's object is declared nowhere, and bears the name of its class.
  const Class* referent = local->type.referent;
  if (referent != nullptr && referent->name == local->name && !isSpelledAt(local->name, local->location))
    return *referent;
  Variable& copy = locals_[{spotOf(usersLocation(local->location)), local->name}];
  copy.name = local->name;
  copy.location = local->location;
  copy.module = local->module;
  copy.storage = Storage::Local;
  copy.type = local->type;
  return copy;
}

void Record::addUse(const Match& match, const Definition& definition) {
  const Location first = match.words.front();
  Location last = first;
  const auto reach = [&](Location location) {
    if (location.via == nullptr && location.file == first.file && spotOf(location) > spotOf(last))
      last = location;
  };
  for (const Location& word : match.words) {
    if (word.via == nullptr)
      usedWords.try_emplace(spotOf(word), UsedWord{&definition, &word == match.words.data()});
    reach(word);
  }
  if (first.via != nullptr) return;
  addOperands(match);
  if (definition.prototype.kind != DefinitionKind::Declaration) return;
  for (const auto& slot : match.slots) {
    if (!slot.empty() && !slot.back().empty()) reach(slot.back().back().location);
  }
  declarationUses.push_back({first, last});
}

void Record::addOperands(const Match& match) {
  for (std::size_t slot = 0; slot < match.slots.size(); ++slot) {
    const SlotKind kind = match.prototype->slots[slot].kind;
    if (kind != SlotKind::Expression && kind != SlotKind::Typed && kind != SlotKind::Variable &&
        kind != SlotKind::Name)
      continue;
    for (const Tokens& entry : match.slots[slot]) {
      for (const Token& token : entry) operands.insert(spotOf(token.location));
    }
  }
}

void Record::addRoutine(const ast::Routine& syntax, Location heading, const Routine* routine) {
  if (routine != nullptr && routine->isHidden) return;  // The compiler wrote it, as for a resource.
  const ast::Name& name = syntax.name.name;
  if (routine != nullptr && !names.contains(spotOf(name.location))) addName(name, *routine);
  for (const auto* list : {&syntax.given, &syntax.yielding}) {
    for (const ast::Name& argument : *list) arguments.insert(spotOf(argument.location));
  }
  if (heading.via != nullptr || heading.file == nullptr) return;
  const bool hasEnd = spotOf(syntax.end) != spotOf(heading);
  routines.push_back({routine != nullptr ? routine->title : ast::spell(syntax.name),
                      routine,
                      name.location.file != nullptr ? name.location : heading,
                      {heading, hasEnd ? syntax.end : Location{}}});
}

}  // namespace elapse::lsp
