#include "runtime/workers/ctrl_c.h"

namespace elapse::rt {
namespace {

constinit volatile std::sig_atomic_t wasPressed = 0;

}  // namespace

CtrlCWatch::CtrlCWatch() {
  wasPressed = 0;
  sigaction(SIGINT, nullptr, &outer_);
  if (outer_.sa_handler == SIG_IGN) return;
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { wasPressed = 1; };
  sigaction(SIGINT, &action, nullptr);
}

CtrlCWatch::~CtrlCWatch() { sigaction(SIGINT, &outer_, nullptr); }

void throwIfCtrlC() {
  if (wasPressed != 0) throw CtrlC{};
}

}  // namespace elapse::rt
