// The link step: what can only be known of a whole program.
#pragma once

#include "compiler/check/program.h"
#include "compiler/link/call_graph.h"
#include "compiler/link/idle_links.h"
#include "compiler/link/layout.h"
#include "compiler/link/lifetimes.h"
#include "compiler/link/unshared_arrays.h"
#include "compiler/source/diagnostics.h"

namespace elapse {

// Reports the mistakes that show only when the modules are put together. The program must have been checked
// without errors. Lowering does this itself, so only a command that stops short of it needs to.
void checkWholeProgram(const Program& program, Diagnostics& diagnostics);
// For a program with errors: reports those of these mistakes that cannot have followed from the errors.
void checkBesideErrors(const Program& program, Diagnostics& diagnostics);

enum class Extent : std::uint8_t {
  Whole,
  Inspected,  // Whole, and with the statistics that only a debugger would read.
  Open,       // The last module is still being checked, and roots are added to `reach` as they are needed.
};

// Each part is worked out from those before it.
struct LinkedProgram {
  LinkedProgram(const Program& checked, Extent extent, Diagnostics& diagnostics, bool isShared = false);
  LinkedProgram(const LinkedProgram&) = delete;
  LinkedProgram& operator=(const LinkedProgram&) = delete;

  // Finds the work that a whole program can do without.
  void simplify(Extent extent);

  const Program& program;
  const bool isShared;
  Hierarchy hierarchy;
  ExposureToC exposure;
  Reach reach;
  std::vector<const Result*> offered;  // To the host of a shared library.
  std::vector<const Result*> results;  // Those of an experiment, if the model reports none itself.
  Specialisation specialisation;       // Empty until `simplify`, as are the last three.
  CallGraph calls;
  Conditions conditions;
  Layout layout;

  IdleLinks idleLinks;
  UnsharedArrays unsharedArrays;
  Lifetimes lifetimes;
};

}  // namespace elapse
