// Keeps a module's statements, macros and declarations, and expands their uses.
#pragma once

#include <deque>
#include <functional>

#include "compiler/check/preamble.h"

namespace elapse {

class Body;
struct ExpansionOutput;

class Definitions {
 public:
  using Consumer = std::function<void(Parser&)>;

  explicit Definitions(ModuleChecker& checker);

  void importDialects();
  void add(ast::Definition definition);
  // Checks the bodies that no use has needed. Returns false if there were none.
  bool checkPending();

  // Runs the definition and hands what it expands to in place to `consume`. Returns false after an error.
  bool expand(const Use& use, Body& user, const Consumer& consume);
  void expandDeclaration(const Use& use, const Consumer& consume);

  const Expansion& newScope(Expansion expansion);
  // Whose loop it is: that of the user, if the use that wrote it has `do` and `loop` around a slot.
  [[nodiscard]] const Expansion* authorOfLoop(const Expansion* via) const;
  std::string freshName(std::string_view stem);
  // The mode as a `define` in `scope` could write it.
  std::string spellMode(Type type, const Expansion* scope);

 private:
  struct Pending {
    Definition* definition = nullptr;
    Routine* routine = nullptr;
    ast::Block body;
    Background background;
  };
  struct Facts {
    bool isRunnable = false;
    bool isLoop = false;
    std::vector<bool> needsMode;  // For each slot.
  };

  void check(const Definition& definition);
  const Facts& prepare(const Definition& definition, Location use);
  bool isFinished(const Definition& definition, Location use, Facts& facts);
  const Match* choose(const Use& use, Body& user);
  // How well the slots' modes fit: nothing if one doesn't, else higher for closer.
  std::optional<int> fit(const Match& match, Body& user, bool reports);
  void refuseSlot(const Definition& definition, const Tokens& tokens, const std::string& wanted, Type given);
  Type slotMode(const Definition& definition, const Slot& slot);
  bool withinLimits(const Use& use);
  void place(ExpansionOutput output, std::uint64_t firstScope, const Consumer& consume);

  ModuleChecker& checker_;
  Diagnostics& diagnostics_;
  std::unordered_map<const Prototype*, const Definition*> byPrototype_;
  std::unordered_map<const Definition*, Pending> pending_;
  std::deque<const Definition*> queue_;
  std::unordered_map<const Definition*, Facts> facts_;
  std::unordered_set<const Definition*> faulty_;
  std::unordered_map<const Slot*, Type> slotModes_;
  std::unordered_set<std::uint64_t> loopUses_;  // By the serial of their expansion.
  KeyedExpansion aliases_;
  std::uint64_t nextScope_;
  std::uint64_t nextFresh_ = 1;
  int depth_ = 0;
  std::size_t tokenBudget_ = 0;           // What the modeller's current use may still expand to.
  const Prototype* outermost_ = nullptr;  // Of the latest use that the user wrote.
  std::unordered_set<const Prototype*> runaways_;
  bool hasRunAway_ = false;
  bool isRunning_ = false;
};

}  // namespace elapse
