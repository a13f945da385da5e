// What follows from who calls whom: which routines can wait, and which must watch the stack.
#pragma once

#include <unordered_map>
#include <vector>

#include "compiler/link/reach.h"

namespace elapse {

class CallGraph {
 public:
  // In an open program nothing waits and everything watches the stack.
  explicit CallGraph(const Reach& reach);

  [[nodiscard]] bool canWait(const Routine& routine) const;
  [[nodiscard]] bool canExhaustStack(const Routine& routine) const;
  // Each after those that it calls, except where they call it too.
  [[nodiscard]] const std::vector<const Routine*>& waitingRoutines() const { return waiting_; }

 private:
  struct Vertex {
    const Routine* routine = nullptr;
    std::vector<std::size_t> callees;
    bool canWait = false;
    bool canExhaustStack = false;
    std::size_t height = 0;  // The longest chain of calls from it, leaving out recursion.
  };

  void addEdges(Vertex& vertex, const Reach& reach);
  void findComponents();
  void finishComponent(const std::vector<std::size_t>& members);

  std::vector<Vertex> vertices_;
  std::unordered_map<const Routine*, std::size_t> indexes_;
  std::vector<const Routine*> waiting_;
};

}  // namespace elapse
