// The syntax that the checker ended up with, and what it took it to mean. Kept only for `--emit=expanded`.
#pragma once

#include <map>
#include <tuple>

#include "compiler/check/program.h"

namespace elapse {

// What `normally` has set.
struct Background {
  Type type{Mode::Real};  // Mode::None when it is `undefined`.
  int rank = 0;
  bool isSaved = false;

  bool operator==(const Background&) const = default;
};

struct Transcript {
  struct WrittenRoutine {
    std::shared_ptr<const ast::Routine> syntax;
    const Routine* routine = nullptr;
    Background background;
  };
  struct Declaration {
    ast::Decl syntax;
    const Class* owner = nullptr;  // The class block that it counts as being in.
    Background background;
    ast::EntityKind section = ast::EntityKind::Temporary;
  };
  struct WrittenModule {
    std::vector<Declaration> declarations;
    std::vector<WrittenRoutine> routines;
  };
  using Place = std::tuple<const SourceFile*, const Expansion*, std::uint32_t, std::uint16_t>;
  static Place placeOf(Location location) {
    return {location.file, location.via, location.line, location.column};
  }

  std::map<const Module*, WrittenModule> modules;
  std::map<const Use*, ast::Block> statements;
  std::map<std::shared_ptr<const Use>, ast::Expr> macros;
  // The names in expressions. Null stands for a local.
  std::map<std::shared_ptr<const ast::Path>, const Symbol*> meanings;
  // For each `leave` and `cycle`, the number of loops around it that lie inside the one that it acts on.
  std::map<Place, std::size_t> loopsPassed;
};

}  // namespace elapse
