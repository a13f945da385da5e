#include "compiler/syntax/pattern.h"

#include <algorithm>
#include <set>

namespace elapse::syntax {
namespace {

using Kind = Instruction::Kind;
using Part = PrototypePart::Kind;

// The slots that get an entry each time `part` is passed.
void collectSlots(const PrototypePart& part, std::set<int>& slots) {
  if (part.kind == Part::Repetition || part.kind == Part::CommaRepetition) return;
  if (part.slot >= 0) slots.insert(part.slot);
  for (const PrototypePart& inner : part.parts) collectSlots(inner, slots);
}

}  // namespace

Pattern::Pattern(const Prototype& prototype) : prototype_(&prototype) {
  compile(prototype.pattern, true);
  emit({.kind = Kind::Accept});
  for (std::size_t step = 0; step < code_.size(); ++step) {
    const Lookahead& next = lookaheads_.emplace_back(lookFrom(step));
    code_[step].canBreak = next.hasEnd || next.hasBlock;
  }
}

std::size_t Pattern::emit(Instruction instruction) {
  code_.push_back(std::move(instruction));
  return code_.size() - 1;
}

void Pattern::compile(const PrototypePart& part, bool isRequired) {
  switch (part.kind) {
    case Part::Literal: emit({.kind = Kind::Literal, .word = part.word}); break;
    case Part::Slot: emit({.kind = Kind::Slot, .slot = part.slot, .isRequired = isRequired}); break;
    case Part::Sequence:
      for (const PrototypePart& inner : part.parts) compile(inner, isRequired);
      break;
    case Part::Optional: {
      const std::size_t branch = emit({.kind = Kind::Optional});
      for (const PrototypePart& inner : part.parts) compile(inner, false);
      const std::size_t jump = emit({.kind = Kind::Jump});
      code_[branch].target = code_.size();
      markAbsent(part, nullptr);
      code_[jump].target = code_.size();
      break;
    }
    case Part::Choice: compileAlternatives(part, isRequired); break;
    case Part::Repetition:
    case Part::CommaRepetition: compileRepetition(part); break;
  }
}

void Pattern::compileAlternatives(const PrototypePart& part, bool isRequired) {
  std::vector<std::size_t> jumps;
  for (const PrototypePart& alternative : part.parts) {
    const bool isLast = &alternative == &part.parts.back();
    const std::size_t branch = isLast ? 0 : emit({.kind = Kind::Branch});
    compile(alternative, isRequired);
    if (part.slot >= 0) {
      emit({.kind = Kind::Keep, .slot = part.slot, .target = alternative.parts.size()});
    } else {
      markAbsent(part, &alternative);
    }
    if (isLast) break;
    jumps.push_back(emit({.kind = Kind::Jump}));
    code_[branch].target = code_.size();
  }
  for (const std::size_t jump : jumps) code_[jump].target = code_.size();
}

void Pattern::compileRepetition(const PrototypePart& part) {
  const std::size_t start = code_.size();
  for (const PrototypePart& inner : part.parts) compile(inner, false);
  const std::size_t branch = emit({.kind = Kind::Branch});
  if (part.kind == Part::CommaRepetition) emit({.kind = Kind::Literal, .word = ","});
  emit({.kind = Kind::Jump, .target = start});
  code_[branch].target = code_.size();
}

void Pattern::markAbsent(const PrototypePart& whole, const PrototypePart* taken) {
  std::set<int> all;
  std::set<int> present;
  collectSlots(whole, all);
  if (taken != nullptr) collectSlots(*taken, present);
  for (const int slot : all) {
    if (!present.contains(slot)) emit({.kind = Kind::Absent, .slot = slot});
  }
}

bool Pattern::opensWith(std::size_t step, const std::string& word) const {
  const std::vector<Lookahead::Word>& words = lookahead(step + 1).words;
  return std::any_of(words.begin(), words.end(),
                     [&](const Lookahead::Word& one) { return one.word == word; });
}

Lookahead Pattern::lookFrom(std::size_t step) const {
  Lookahead result;
  std::vector<bool> seen(2 * code_.size());
  std::vector<std::pair<std::size_t, bool>> pending = {{step, false}};
  while (!pending.empty()) {
    const auto [at, isInOptional] = pending.back();
    pending.pop_back();
    auto isSeen = seen[2 * at + (isInOptional ? 1 : 0)];
    if (isSeen) continue;
    isSeen = true;
    const Instruction& instruction = code_[at];
    switch (instruction.kind) {
      case Kind::Literal: result.words.push_back({instruction.word, isInOptional}); break;
      case Kind::Slot:
        result.hasSlot = true;
        result.hasBlock = result.hasBlock || isBlockSlot(slotOf(instruction));
        break;
      case Kind::Accept: result.hasEnd = true; break;
      case Kind::Jump: pending.emplace_back(instruction.target, isInOptional); break;
      case Kind::Keep:
      case Kind::Absent: pending.emplace_back(at + 1, isInOptional); break;
      case Kind::Branch:
      case Kind::Optional:
        pending.emplace_back(instruction.target, isInOptional);
        pending.emplace_back(at + 1, isInOptional || instruction.kind == Kind::Optional);
        break;
    }
  }
  return result;
}

}  // namespace elapse::syntax
