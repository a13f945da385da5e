// What the command line asks of the trace and the debugger. Their code, in inspect/, is linked only into a
// model that is built with -g.
#pragma once

#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "runtime/interface.h"

namespace elapse::rt {

struct Options;

struct InspectionOptions {
  bool isAsked() const { return traces || debugs || !timeline.empty(); }

  bool traces = false;
  bool debugs = false;
  double from = -INFINITY;
  double to = INFINITY;
  std::vector<std::string> only;
  std::string timeline;
  std::string commands;
};

// Follows one run.
class Inspector {
 public:
  virtual ~Inspector() = default;
  // Called as the run's own code, before `ElProgram::run`.
  virtual void begin() = 0;
  // Called however the run ended. Throws RunAbandoned after `quit`.
  virtual void finish() = 0;
};

struct RunAbandoned {};

using InspectorMaker = std::unique_ptr<Inspector> (*)(const ElProgram&, const Options&);
// Null unless the model was built with -g. A maker throws UsageError.
extern constinit InspectorMaker makeInspector;

// Null if the options ask for none.
std::unique_ptr<Inspector> inspectorFor(const ElProgram& program, const Options& options);

}  // namespace elapse::rt
