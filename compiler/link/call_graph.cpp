#include "compiler/link/call_graph.h"

#include <algorithm>
#include <limits>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

// The runtime keeps a margin below the stack's limit. A chain of routines within these bounds fits in it.
constexpr std::size_t kLargeRoutineNodes = 2000;
constexpr std::size_t kLongChain = 32;

}  // namespace

CallGraph::CallGraph(const Reach& reach) {
  if (reach.isOpen()) return;
  for (const Routine* routine : reach.routines()) {
    indexes_[routine] = vertices_.size();
    vertices_.emplace_back().routine = routine;
  }
  for (Vertex& vertex : vertices_) addEdges(vertex, reach);
  findComponents();
}

void CallGraph::addEdges(Vertex& vertex, const Reach& reach) {
  std::size_t nodeCount = 0;
  forEachNode(reach.bodyOf(*vertex.routine), [&](const Node& node) {
    ++nodeCount;
    vertex.canWait = vertex.canWait || isWait(node);
    for (const Routine* callee : reach.calleesOf(node)) vertex.callees.push_back(indexes_.at(callee));
  });
  std::sort(vertex.callees.begin(), vertex.callees.end());
  vertex.callees.erase(std::unique(vertex.callees.begin(), vertex.callees.end()), vertex.callees.end());
  // Any cycle that these edges do not show passes through a routine that is called back.
  vertex.canExhaustStack =
      nodeCount > kLargeRoutineNodes || reach.isCalledBack(firstDeclared(*vertex.routine));
}

// Tarjan's algorithm, with a stack of our own since a chain of calls can be as long as the program.
void CallGraph::findComponents() {
  constexpr std::size_t kUnseen = 0;
  constexpr std::size_t kFinished = std::numeric_limits<std::size_t>::max();
  struct Visit {
    std::size_t vertex, number, openBefore, nextCallee;
  };
  std::vector<std::size_t> lowest(vertices_.size(), kUnseen);
  std::vector<std::size_t> open;
  std::vector<Visit> path;
  std::size_t seen = 0;
  const auto enter = [&](std::size_t vertex) {
    lowest[vertex] = ++seen;
    path.push_back({vertex, seen, open.size(), 0});
    open.push_back(vertex);
  };
  for (std::size_t root = 0; root < vertices_.size(); ++root) {
    if (lowest[root] == kUnseen) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      const std::vector<std::size_t>& callees = vertices_[visit.vertex].callees;
      if (visit.nextCallee == callees.size()) {
        if (lowest[visit.vertex] == visit.number) {
          const std::vector members(open.begin() + static_cast<std::ptrdiff_t>(visit.openBefore), open.end());
          open.resize(visit.openBefore);
          for (const std::size_t member : members) lowest[member] = kFinished;
          finishComponent(members);
        }
        path.pop_back();
      } else if (const std::size_t callee = callees[visit.nextCallee]; lowest[callee] == kUnseen) {
        enter(callee);
      } else {
        lowest[visit.vertex] = std::min(lowest[visit.vertex], lowest[callee]);
        ++visit.nextCallee;
      }
    }
  }
}

void CallGraph::finishComponent(const std::vector<std::size_t>& members) {
  bool canWait = false;
  bool recurses = members.size() > 1;
  std::size_t height = 0;
  for (const std::size_t member : members) {
    canWait = canWait || vertices_[member].canWait;
    for (const std::size_t callee : vertices_[member].callees) {
      canWait = canWait || vertices_[callee].canWait;
      recurses = recurses || callee == member;
      height = std::max(height, vertices_[callee].height + 1);
    }
  }
  for (const std::size_t member : members) {
    Vertex& vertex = vertices_[member];
    vertex.canWait = canWait;
    vertex.height = height;
    vertex.canExhaustStack = vertex.canExhaustStack || recurses || height >= kLongChain;
    if (canWait) waiting_.push_back(vertex.routine);
  }
}

bool CallGraph::canWait(const Routine& routine) const {
  const auto found = indexes_.find(&routine);
  return found != indexes_.end() && vertices_[found->second].canWait;
}

bool CallGraph::canExhaustStack(const Routine& routine) const {
  const auto found = indexes_.find(&routine);
  return found == indexes_.end() || vertices_[found->second].canExhaustStack;
}

}  // namespace elapse
