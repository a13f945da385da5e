// The debugger's breakpoints and watches. Each `check` gives the reasons to stop, a line each, or "".
#pragma once

#include <functional>
#include <list>
#include <optional>
#include <string>

#include "runtime/inspect/presenter.h"

namespace elapse::rt {

class Breakpoints {
 public:
  Breakpoints(const Symbols& symbols, const Roster& roster)
      : symbols_(symbols), roster_(roster), presenter_(symbols, roster) {}

  // These take what follows the command's word, and return the answer. They throw a Complaint.
  std::string add(std::string_view text, const Viewpoint& viewpoint, const std::string& presentFile);
  std::string watch(std::string_view text, Viewpoint viewpoint);
  std::string remove(std::string_view text);
  std::string list() const;

  std::string checkStatement(ElAt at, const Process* actor);
  // Before a process gets control.
  std::string checkTime();
  bool mayStopFor(const Process& process) const;
  std::string checkProcess(const Process& process, ElAt call);
  bool hasWatches() const { return watchCount_ > 0; }
  // Each reason ends with `blame`.
  std::string checkWatches(const std::function<std::string()>& blame);
  // Ends the watches on the locals of a routine that returns, and says so.
  std::string endWatchesIn(ElAt call);

 private:
  enum class Kind : std::uint8_t { Line, Routine, Time, Process, Watch };
  struct Point {
    Kind kind = Kind::Line;
    int number = 0;
    std::string description;
    std::optional<Expression> condition;
    std::uint64_t hits = 0;
    std::vector<const ElSite*> sites;
    double time = 0;
    std::string pattern;
    std::optional<Expression> watched;
    Viewpoint viewpoint;
    std::optional<Datum> seen;  // An array or a set is kept as its text. Nothing while it cannot be read.
    std::string shown;
  };

  void aimAtLine(Point& point, const std::string& file, std::string_view digits) const;
  void aimAtTime(Point& point, std::string_view text, const Viewpoint& viewpoint) const;
  void aimAtName(Point& point, std::string_view name) const;
  Point& keep(Point point);
  std::string hit(Point& point, const Viewpoint& viewpoint);
  // Whether the value differs from the last one seen.
  bool look(Point& watch) const;
  template <typename Test>
  void removeIf(const Test& test);

  const Symbols& symbols_;
  const Roster& roster_;
  Presenter presenter_;
  std::list<Point> points_;
  int lastNumber_ = 0;
  std::ptrdiff_t watchCount_ = 0;
};

}  // namespace elapse::rt
