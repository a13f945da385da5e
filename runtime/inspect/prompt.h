// The debugger's commands, which it takes while the run is stopped.
#pragma once

#include "runtime/inspect/breakpoints.h"
#include "runtime/inspect/chronicle.h"
#include "runtime/inspect/console.h"
#include "runtime/inspect/views.h"

namespace elapse::rt {

struct Stop {
  enum class Kind : std::uint8_t {
    Statement,
    Return,
    Start,  // In these two, the process is about to get control.
    WakeUp,
    Wait,  // In these two, it has just given it up.
    Ended,
    End,  // Of the run, by an error too.
  };

  Kind kind = Kind::Statement;
  ElAt at = nullptr;
  const Process* process = nullptr;  // Null for `main`.
};

enum class Motion : std::uint8_t { Continue, Step, Next, Detach, Quit };

struct Resumption {
  Motion motion = Motion::Continue;
  const Process* process = nullptr;  // `Next` goes to a statement of this one, in no more than `depth` calls.
  std::size_t depth = 0;
};

class Prompt {
 public:
  struct Parts {
    const Symbols& symbols;
    Roster& roster;
    Chronicle& chronicle;
    Breakpoints& breakpoints;
  };

  // Throws UsageError.
  Prompt(const std::string& commandFile, Parts parts)
      : console_(commandFile), parts_(parts), presenter_(parts.symbols, parts.roster) {}

  // Says where the run is, and takes commands until one lets it go on.
  Resumption converse(const Stop& stop, const std::string& reasons);

 private:
  struct Command;
  using Text = std::string_view;

  static std::span<const Command> commands();
  static const Command& commandNamed(Text word);
  std::string obey(Text line);
  std::string announcement(const std::string& reasons);
  std::string situation() const;
  void focusOn(const Process* process, ElAt at);
  Viewpoint viewpoint() const;
  const ElSite* presentSite() const;
  std::string moveFocus(Text text, bool goesUp);
  std::string resume(Motion motion, Text text, std::size_t depth = 0);
  std::pair<Processes, std::size_t> selection(Text text) const;

  std::string setBreakpoint(Text text);
  std::string watch(Text text);
  std::string remove(Text text) { return parts_.breakpoints.remove(text); }
  std::string step(Text text) { return resume(Motion::Step, text); }
  std::string next(Text text);
  std::string finish(Text text);
  std::string carryOn(Text text) { return resume(Motion::Continue, text); }
  std::string print(Text text);
  std::string globals(Text text);
  std::string where(Text text);
  std::string up(Text text) { return moveFocus(text, true); }
  std::string down(Text text) { return moveFocus(text, false); }
  std::string list(Text text);
  std::string events(Text text);
  std::string waiting(Text text);
  std::string trace(Text text);
  std::string help(Text text);
  std::string quit(Text text) { return resume(Motion::Quit, text); }

  Console console_;
  Parts parts_;
  Presenter presenter_;
  Stop stop_;
  std::optional<Resumption> resumption_;
  std::string lastMotion_;   // What an empty line repeats.
  std::string lastHeading_;  // It is not repeated while stepping through one routine.
  bool hasGreeted_ = false;

  // Whose names `print` sees.
  const Process* focus_ = nullptr;
  std::vector<ElAt> calls_;
  std::size_t chosen_ = 0;
};

}  // namespace elapse::rt
