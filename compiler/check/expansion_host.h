// Answers a definition's body during one use, and assembles what it expands to.
#pragma once

#include <deque>

#include "compiler/check/program.h"
#include "compiler/check/requests.h"
#include "compiler/syntax/ast.h"
#include "runtime/run/host.h"

namespace elapse {

class Body;
struct ModuleChecker;

struct ExpansionOutput {
  struct Pieces {
    Tokens preamble;
    Tokens routines;
  };
  Tokens here;
  std::vector<std::pair<std::string, Pieces>> elsewhere;  // By key; "" for those without one.
};

class ExpansionHost : public rt::Host {
 public:
  // For one use by the modeller, with all that it nests: recursion that branches or doubles stays shallow.
  static constexpr std::size_t kMostTokens = 4'000'000;

  ExpansionHost(ModuleChecker& checker, const Definition& definition, const Use& use, const Match& match,
                Body& user, std::size_t& tokenBudget);

  void findModes(const std::vector<bool>& wanted);
  [[nodiscard]] bool hasFaultySlot() const { return hasFaultySlot_; }
  ExpansionOutput takeOutput() { return std::move(output_); }

  std::string answer(std::int64_t request, std::int64_t first, std::int64_t second,
                     std::string_view text) override;
  std::string locateFile(std::string_view name, bool forOutput) override;

 private:
  struct Filling {
    const Tokens* slot = nullptr;  // Otherwise `source` was computed.
    bool isOperand = false;
    std::string source = {};
  };

  [[nodiscard]] const Tokens& slotTokens(std::int64_t slot, std::int64_t position) const;
  [[nodiscard]] std::string slotText(std::int64_t slot, std::int64_t position) const;
  void expand(const Template& text, Tokens* into);
  [[nodiscard]] bool holdsStill(std::int64_t slot, std::int64_t position, std::string_view text) const;
  void insertAssigned(std::int64_t slot, std::int64_t position, std::string_view text);
  Tokens* destination(ast::Expand::Place place, const std::string& key);
  void fill(const Filling& filling, Location location, Tokens& into);
  const Expansion* scopeFor(const Expansion* inDefinition);
  [[nodiscard]] const Expansion* usersScope(const Token& computed) const;
  [[nodiscard]] const Expansion* scopeThatKnows(ast::Name name) const;
  Tokens lexComputed(std::string_view source, Location location);
  void diagnose(bool isError, std::int64_t slot, std::int64_t position, std::string_view message);
  std::string spellMode(Type type, bool asKey);
  const std::vector<std::string>& members(MemberList list, std::string_view className);

  ModuleChecker& checker_;
  const Definition& definition_;
  const Use& use_;
  const Match& match_;
  Body& user_;
  std::size_t& tokenBudget_;
  std::vector<const Expansion*> scopes_;  // The first is also the `via` of all that this use spells.
  std::deque<Tokens> assigned_;           // What the body has put in place of slots.
  std::vector<Filling> fillings_;
  std::map<std::pair<std::int64_t, std::int64_t>, Type> modes_;
  std::vector<std::string> members_;
  Tokens listedMembers_;  // All that this use has listed, each in the scope of its class's name.
  ExpansionOutput output_;
  bool hasFaultySlot_ = false;
};

}  // namespace elapse
