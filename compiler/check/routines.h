// Matches routines with their declarations. All headings are read before any body is checked, so routines may
// come in any order and need no `define`.
#pragma once

#include <deque>
#include <functional>

#include "compiler/check/preamble.h"

namespace elapse {

class Body;

class Routines {
 public:
  using Writer = std::function<Node(Body&)>;

  enum class Readiness : std::uint8_t { Ready, Unfinished, Faulty };

  explicit Routines(ModuleChecker& checker);

  // The preambles are over: reads what they have expanded to.
  void open();
  void read(Parser& parser);
  void readExpansion(Tokens tokens);
  // Routines that the compiler spelled. They are hidden from call chains.
  void readBuiltin(Tokens tokens);
  // Has `write` produce the body once every name is known.
  void writeLater(Routine& routine, Writer write);
  void checkForeign(Routine& routine);

  // Returns false if nothing was left to check.
  bool checkPending();
  // Makes the routines that a use inside a body has expanded to ready to be called.
  void settleExpansion();
  // Checks the routine out of turn, if it is waiting.
  Readiness complete(const Routine& routine);
  void close();

 private:
  struct Pending {
    Routine* routine = nullptr;
    std::shared_ptr<ast::Routine> syntax = {};
    Writer write = {};
    Background background = {};
    ast::Name owner = {};  // As the heading spelled it.
  };
  struct Deferred {
    Tokens tokens;
    Exposure exposure;
    bool isBuiltin = false;
  };

  void readTokens(Deferred deferred);
  void add(ast::Routine& syntax, Location location);
  void add(const ast::MethodsFor& heading, Location location);
  void add(ast::Definition& definition, Location location);
  void add(const Use& use, Location location);
  Routine* routineFor(const ast::Routine& syntax, Location location);
  Routine* startRoutine(const ast::Routine& syntax, Location location);
  Routine* methodFor(const ast::Routine& syntax);
  Routine* plainRoutineFor(const ast::Routine& syntax);
  Routine* leftFunctionFor(const ast::Routine& syntax);
  Routine* noticeRoutineFor(const ast::Routine& syntax);
  Routine* accessorFor(const ast::Routine& syntax, bool isLeft);
  Routine& makeRoutine(const std::string& name, Location location);
  void expandArgumentDefines(ast::Routine& syntax);
  void takeSignature(Routine& routine, const ast::Routine& syntax);
  void takeArguments(std::vector<Type>& types, std::size_t first, const std::vector<ast::Name>& names,
                     const ast::Routine& syntax);
  bool fitsHeading(const Routine& routine, const ast::Routine& syntax);
  void settleSignatures();
  void check(const Routine& routine);

  ModuleChecker& checker_;
  Diagnostics& diagnostics_;
  std::vector<Deferred> deferred_;
  std::deque<const Routine*> queue_;
  std::unordered_map<const Routine*, Pending> pending_;
  std::unordered_map<const Routine*, Location> headings_;
  std::unordered_set<const Routine*> accessors_;  // Their headings may name fewer arguments than they get.
  std::unordered_set<const Routine*> faulty_;
  std::vector<std::pair<Routine*, ast::Name>> leftFunctions_;
  const Class* methodsClass_ = nullptr;
  ast::Name methodsName_;
  std::size_t settledSymbols_ = 0;
  bool isOpen_ = false;
  Dialect plainDialect_;  // For the routines that the compiler writes.
  bool isBuiltin_ = false;
  bool isChecking_ = false;
};

}  // namespace elapse
