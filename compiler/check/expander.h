#pragma once

#include "compiler/check/program.h"
#include "runtime/run/host.h"

namespace elapse {

// Runs the bodies of definitions for one module. The data of the subsystems that they use lasts as long as it
// does.
class Expander {
 public:
  virtual ~Expander() = default;

  // The body reaches only finished routines, and only classes of modules that are complete. Returns false
  // after reporting, at `use`, why it could not be compiled or did not return.
  virtual bool run(const Definition& definition, Location use, rt::Host& host) = 0;
  // The body is about to read `path`, which makes it an input of the module.
  virtual void noteInput(const std::string& path) = 0;
};

}  // namespace elapse
