// A prototype, compiled into steps for the matcher.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "compiler/syntax/prototype.h"

namespace elapse::syntax {

struct Instruction {
  enum class Kind : std::uint8_t {
    Literal,
    Slot,
    Keep,      // Gives `slot` the last `target` words.
    Absent,    // Gives `slot` an empty entry.
    Branch,    // Goes on, or else to `target`.
    Optional,  // A Branch into a `[ ... ]` part.
    Jump,
    Accept,
  };
  Kind kind = Kind::Accept;
  std::string word = {};
  int slot = -1;
  std::size_t target = 0;
  bool canBreak = false;   // From here, the use can end or a block can start without another token.
  bool isRequired = true;  // False for a slot in an optional or repeated part.
};

// What may come next from some step on.
struct Lookahead {
  struct Word {
    std::string word;
    bool opensOptional = false;
  };
  std::vector<Word> words;
  bool hasSlot = false;
  bool hasBlock = false;
  bool hasEnd = false;
};

class Pattern {
 public:
  explicit Pattern(const Prototype& prototype);

  [[nodiscard]] const Prototype& prototype() const { return *prototype_; }
  [[nodiscard]] const std::vector<Instruction>& code() const { return code_; }
  [[nodiscard]] const Slot& slotOf(const Instruction& instruction) const {
    return prototype_->slots[static_cast<std::size_t>(instruction.slot)];
  }
  [[nodiscard]] const Lookahead& lookahead(std::size_t step) const { return lookaheads_[step]; }
  // Whether the optional part at `step` can start with `word`.
  [[nodiscard]] bool opensWith(std::size_t step, const std::string& word) const;

 private:
  [[nodiscard]] Lookahead lookFrom(std::size_t step) const;
  void compile(const PrototypePart& part, bool isRequired);
  void compileAlternatives(const PrototypePart& part, bool isRequired);
  void compileRepetition(const PrototypePart& part);
  void markAbsent(const PrototypePart& whole, const PrototypePart* taken);
  std::size_t emit(Instruction instruction);

  const Prototype* prototype_;
  std::vector<Instruction> code_;
  std::vector<Lookahead> lookaheads_;  // For each step.
};

inline bool isBlockSlot(const Slot& slot) {
  return slot.kind == SlotKind::Statements || slot.kind == SlotKind::Declarations;
}

}  // namespace elapse::syntax
