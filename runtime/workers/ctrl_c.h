// Ctrl-C, as the process that hands out runs sees it.
#pragma once

#include <csignal>

namespace elapse::rt {

struct CtrlC {};

// While one exists, SIGINT only interrupts what is waiting, and makes `throwIfCtrlC` throw.
class CtrlCWatch {
 public:
  CtrlCWatch();
  CtrlCWatch(const CtrlCWatch&) = delete;
  CtrlCWatch& operator=(const CtrlCWatch&) = delete;
  ~CtrlCWatch();

 private:
  struct sigaction outer_{};
};

void throwIfCtrlC();

}  // namespace elapse::rt
