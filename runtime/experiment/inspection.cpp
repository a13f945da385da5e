#include "runtime/experiment/inspection.h"

#include "runtime/experiment/options.h"

namespace elapse::rt {

constinit InspectorMaker makeInspector = nullptr;

std::unique_ptr<Inspector> inspectorFor(const ElProgram& program, const Options& options) {
  return options.inspection.isAsked() ? makeInspector(program, options) : nullptr;
}

}  // namespace elapse::rt
