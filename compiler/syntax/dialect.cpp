#include "compiler/syntax/dialect.h"

#include <algorithm>

#include "compiler/source/spelling.h"
#include "compiler/syntax/words.h"

namespace elapse {

bool Dialect::State::Entry::isVisibleTo(const Token& firstWord) const {
  if (isPublic) return true;
  for (const Expansion* scope = firstWord.scope; scope != nullptr; scope = scope->outer) {
    if (std::ranges::find(homes, scope->home) != homes.end()) return true;
  }
  return false;
}

const Dialect::State::Entries* Dialect::State::search(DefinitionKind kind, const std::string& word) const {
  const auto& table = definitions[static_cast<std::size_t>(kind)];
  const auto found = table.find(word);
  return found != table.end() ? &found->second : nullptr;
}

const Tokens* Dialect::State::replacementOf(const std::string& word) const {
  const auto found = latestSubstitution.find(word);
  return found != latestSubstitution.end() ? &substitutions[found->second].replacement : nullptr;
}

void Dialect::State::noteVariables(const ast::DefineVariables& define) {
  if (define.mode.rank <= 0) return;
  for (const ast::Name& name : define.names) {
    const std::string word = foldCase(name.text);
    if (syntax::isAmong(word, {"if", "while", "until"})) arraysNamedAsTests.insert(word);
  }
}

void Dialect::State::noteConstants(const ast::DefineConstants& define) {
  for (const auto& item : define.items) constants.insert(foldCase(item.name.text));
}

bool Dialect::State::mayNameConstant(const Token& word) const {
  const std::string folded = foldCase(word.text);
  return constants.contains(folded) || (word.scope != nullptr && foreignConstants.contains(folded));
}

Dialect::Dialect() : state_(std::make_unique<State>()) {}
Dialect::~Dialect() = default;

void Dialect::add(const Prototype& prototype, std::string home, bool isPublic) {
  if (prototype.firstWord.empty()) return;
  state_->sieves[static_cast<std::size_t>(prototype.kind)].set(State::meshOf(prototype.firstWord));
  State::Entries& entries =
      state_->definitions[static_cast<std::size_t>(prototype.kind)][prototype.firstWord];
  // A subsystem may be imported by several routes.
  for (State::Entry& entry : entries) {
    if (entry.prototype != &prototype) continue;
    entry.isPublic = entry.isPublic || isPublic;
    entry.homes.push_back(std::move(home));
    return;
  }
  entries.push_back({&prototype, {std::move(home)}, isPublic});
}

void Dialect::add(Substitution substitution) {
  state_->latestSubstitution[substitution.word] = state_->substitutions.size();
  state_->substitutions.push_back(std::move(substitution));
}

void Dialect::addConstant(const std::string& foldedName, bool isPublic) {
  (isPublic ? state_->constants : state_->foreignConstants).insert(foldedName);
}

const std::vector<Substitution>& Dialect::substitutions() const { return state_->substitutions; }

std::vector<Substitution> Dialect::substitutionsInForce() const {
  std::vector<Substitution> inForce;
  for (const Substitution& one : state_->substitutions) {
    if (state_->replacementOf(one.word) == &one.replacement) inForce.push_back(one);
  }
  return inForce;
}

}  // namespace elapse
