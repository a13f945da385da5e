#include "runtime/inspect/prompt.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

#include "runtime/text/columns.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kRowsByDefault = 20;
constexpr int kLinesAround = 5;

void requireNothing(std::string_view text) {
  if (!text.empty()) complain("this command takes nothing more, but was given `", text, "`");
}

// While one exists, Ctrl-C only drops the line that is being typed.
class IdleCtrlC {
 public:
  IdleCtrlC() {
    sigaction(SIGINT, nullptr, &outer_);
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) {};
    if (outer_.sa_handler != SIG_IGN) sigaction(SIGINT, &action, nullptr);
  }
  IdleCtrlC(const IdleCtrlC&) = delete;
  IdleCtrlC& operator=(const IdleCtrlC&) = delete;
  ~IdleCtrlC() { sigaction(SIGINT, &outer_, nullptr); }

 private:
  struct sigaction outer_{};
};

}  // namespace

struct Prompt::Command {
  Text name;
  Text alias;
  std::string (Prompt::*obey)(Text);
  std::vector<TextRow> forms;
};

std::span<const Prompt::Command> Prompt::commands() {
  static const std::vector<Command> kCommands{
      {"break",
       "b",
       &Prompt::setBreakpoint,
       {{"break LINE, break FILE:LINE", "stop before that line"},
        {"break at TIME", "stop once all that is due before then has run: `break at 9 hours`"},
        {"break PROCESS", "stop whenever it starts or wakes up: `break Ship`, `break Ship#3`"},
        {"break ROUTINE", "stop at its first statement"},
        {"break ... if CONDITION", "stop only if that holds; `break` alone lists all that are set"}}},
      {"watch",
       "",
       &Prompt::watch,
       {{"watch VALUE [if CONDITION]", "stop when it changes, and say who changed it"}}},
      {"delete",
       "d",
       &Prompt::remove,
       {{"delete [NUMBER]", "remove a breakpoint or a watch, or all of them"}}},
      {"step", "s", &Prompt::step, {{"step", "go to the next line that runs, in any routine or process"}}},
      {"next",
       "n",
       &Prompt::next,
       {{"next", "go to the next line of this routine, past its calls and waits"}}},
      {"finish", "", &Prompt::finish, {{"finish", "go on until this routine has returned"}}},
      {"continue", "c", &Prompt::carryOn, {{"continue", "run on; Ctrl-C pauses"}}},
      {"print",
       "p",
       &Prompt::print,
       {{"print VALUE, ...", "show variables, attributes, objects, sets or statistics: `print Load(Ship#3)`"},
        {"print", "show the locals, and the attributes of the routine's object"}}},
      {"globals", "", &Prompt::globals, {{"globals", "show the globals and their statistics"}}},
      {"where",
       "bt",
       &Prompt::where,
       {{"where [PROCESS]",
         "show the calls; with `where Ship#3` or `where main`, look at its locals from now on"}}},
      {"up", "", &Prompt::up, {{"up [N]", "look at the locals of the caller"}}},
      {"down", "", &Prompt::down, {{"down [N]", "go back towards the innermost call"}}},
      {"list", "l", &Prompt::list, {{"list [LINE]", "show the source around here, or there"}}},
      {"events",
       "e",
       &Prompt::events,
       {{"events [N | all | CLASS]", "show the future events, in the order in which they will run"}}},
      {"waiting",
       "",
       &Prompt::waiting,
       {{"waiting [N | all | CLASS]", "show who waits for what, and since when"}}},
      {"trace", "", &Prompt::trace, {{"trace on, trace off", "write the trace while the run goes on"}}},
      {"help", "?", &Prompt::help, {{"help [COMMAND]", "show this"}}},
      {"quit", "q", &Prompt::quit, {{"quit", "end the run here"}}},
  };
  return kCommands;
}

// Any unambiguous start of a name will do.
const Prompt::Command& Prompt::commandNamed(Text word) {
  const std::string folded = foldCase(word);
  std::vector<const Command*> begun;
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == folded || command.alias == folded) return command;
    if (command.name.starts_with(folded)) begun.push_back(&command);
    names.emplace_back(command.name);
  }
  if (begun.size() == 1) return *begun.front();
  std::string choices;
  for (const Command* command : begun)
    choices += joinParts(choices.empty() ? "`" : " or `", command->name, "`");
  if (!choices.empty()) complain("`", word, "` could be ", choices);
  const std::string nearest = folded == "run"    ? "continue"
                              : folded == "exit" ? "quit"
                                                 : nearestName(word, names);
  complain("there is no command `", word, "`; ",
           nearest.empty() ? "`help` lists them" : "did you mean `" + nearest + "`?");
}

Resumption Prompt::converse(const Stop& stop, const std::string& reasons) {
  const IdleCtrlC idle;
  stop_ = stop;
  focusOn(stop.process, stop.at);
  if (!std::exchange(hasGreeted_, true) && console_.isTerminal())
    writeToStandardError("`help` lists the debugger's commands.\n");
  writeToStandardError(announcement(reasons));
  for (resumption_.reset(); !resumption_;) {
    try {
      const std::optional<std::string> line = console_.readCommand();
      if (!line && console_.isTerminal()) writeToStandardError("quit\n");
      if (!line) return {console_.isTerminal() ? Motion::Quit : Motion::Detach};
      writeToStandardError(obey(line->empty() && console_.isTerminal() ? std::string(lastMotion_) : *line));
    } catch (const Complaint& complaint) {
      writeToStandardError(joinParts("error: ", complaint.what(), "\n"));
    }
  }
  return resumption_.value_or(Resumption{});
}

std::string Prompt::obey(Text line) {
  if (line.empty() || line.starts_with("''")) return "";
  const Text word = line.substr(0, line.find(' '));
  const Command& command = commandNamed(word);
  lastMotion_ = command.name == "step" || command.name == "next" ? command.name : "";
  return (this->*command.obey)(line.substr(std::min(line.find_first_not_of(' ', word.size()), line.size())));
}

void Prompt::focusOn(const Process* process, ElAt at) {
  focus_ = process;
  calls_ = modellersCalls(at);
  chosen_ = 0;
}

Viewpoint Prompt::viewpoint() const {
  return Viewpoint::at(calls_.empty() ? nullptr : calls_[chosen_], focus_);
}

const ElSite* Prompt::presentSite() const {
  if (!calls_.empty()) return calls_[chosen_]->site;
  return focus_ != nullptr && focus_ != stop_.process ? focus_->site : parts_.chronicle.lastSite();
}

// "Time 5, Ship#3 on Port#1 is about to start".
std::string Prompt::situation() const {
  std::string text =
      joinParts("Time ", timeText(el_shared.time), ", ", focus_ != nullptr ? focus_->name : "main");
  if (focus_ == nullptr) return text;
  if (!focus_->objectName.empty()) text += " on " + focus_->objectName;
  if (focus_ != stop_.process || stop_.kind == Stop::Kind::Wait) {
    const Activity activity = activityOf(*slotAs<ElNotice>(focus_->reference));
    return text + ' ' + activity.name + activity.detail;
  }
  switch (stop_.kind) {
    case Stop::Kind::Start: return text + " is about to start";
    case Stop::Kind::WakeUp: return text + " is about to wake up";
    case Stop::Kind::Ended: return text + " has ended";
    default: return text;
  }
}

std::string Prompt::announcement(const std::string& reasons) {
  const ElSite* site = presentSite();
  std::string heading = situation();
  if (site != nullptr && stop_.kind == Stop::Kind::Start) {
    return joinParts(reasons, lastHeading_ = heading, "; it was scheduled at ", placeText(site), "\n");
  }
  const bool isInMain = focus_ == nullptr && site != nullptr && Text(site->routine) == "main";
  if (site != nullptr && !isInMain)
    heading += joinParts(stop_.kind == Stop::Kind::Return ? ", leaving " : ", in ", site->routine);
  const bool isNews = std::exchange(lastHeading_, heading) != heading || !reasons.empty();
  if (site == nullptr) return reasons + heading + '\n';
  return joinParts(reasons, isNews ? heading + " at " + placeText(site) + '\n' : "",
                   sourceLines(parts_.symbols, *site, 0));
}

std::string Prompt::resume(Motion motion, Text text, std::size_t depth) {
  requireNothing(text);
  resumption_ = {motion, focus_, depth};
  return "";
}

// A process that has not started is at no depth yet.
std::string Prompt::next(Text text) {
  return resume(Motion::Next, text, calls_.empty() ? SIZE_MAX - 1 : calls_.size() - chosen_);
}

std::string Prompt::finish(Text text) {
  return resume(Motion::Next, text, calls_.empty() ? 0 : calls_.size() - chosen_ - 1);
}

std::string Prompt::setBreakpoint(Text text) {
  if (text.empty()) return parts_.breakpoints.list();
  const ElSite* site = presentSite();
  return parts_.breakpoints.add(text, viewpoint(), site != nullptr ? site->file : "the model");
}

std::string Prompt::watch(Text text) {
  if (text.empty()) complain("`watch` needs a value, as in `watch n.Queue`");
  return parts_.breakpoints.watch(text, viewpoint());
}

std::string Prompt::print(Text text) {
  if (text.empty()) {
    const std::string locals = presenter_.locals(viewpoint());
    return locals.empty() ? "There are no locals here; `globals` shows the globals.\n" : locals;
  }
  const Evaluator evaluator(parts_.symbols, parts_.roster, viewpoint());
  for (const Expression& expression : parseExpressions(text))
    writeToStandardError(presenter_.full(expression.spelling, evaluator.evaluate(expression)));
  return "";
}

std::string Prompt::globals(Text text) {
  requireNothing(text);
  const std::string all = presenter_.globals();
  return all.empty() ? "The model has no globals.\n" : all;
}

std::string Prompt::where(Text text) {
  if (foldCase(text) == "main") {
    focusOn(nullptr, stop_.process == nullptr ? stop_.at : timing.startedAt);
  } else if (!text.empty()) {
    const Evaluator evaluator(parts_.symbols, parts_.roster, viewpoint());
    const bool isActor = stop_.process != nullptr && foldCase(stop_.process->name) == foldCase(text);
    const Process* process =
        isActor ? stop_.process
                : parts_.roster.find(evaluator.referentOf(evaluator.evaluate(parseExpression(text))));
    if (process == nullptr) complain("`", text, "` is not a process; `events` and `waiting` list them");
    const ElNotice& notice = *slotAs<ElNotice>(process->reference);
    // The frames of one that runs the `finally` parts of another are not at hand.
    const bool hasFrames = process->hasStarted && notice.top != nullptr && notice.state != kRunning;
    focusOn(process, process == stop_.process ? stop_.at : hasFrames ? &notice.top->call : nullptr);
  }
  if (!calls_.empty() || focus_ == nullptr) return situation() + '\n' + callLines(calls_, chosen_);
  const bool hasEnded = focus_ == stop_.process && stop_.kind == Stop::Kind::Ended;
  return joinParts(situation(), hasEnded ? "\n  after " : "\n  scheduled at ", placeText(presentSite()),
                   "\n");
}

std::string Prompt::moveFocus(Text text, bool goesUp) {
  const std::int64_t count = text.empty() ? 1 : parseInteger(text).value_or(0);
  if (count < 1) complain("`", text, "` is not a number of calls");
  const std::size_t room = goesUp ? calls_.size() - std::min(calls_.size(), chosen_ + 1) : chosen_;
  if (room == 0) complain("this is the ", goesUp ? "outermost" : "innermost", " call");
  const std::size_t distance = std::min(room, static_cast<std::size_t>(count));
  chosen_ = goesUp ? chosen_ + distance : chosen_ - distance;
  const ElSite& site = *calls_[chosen_]->site;
  return joinParts("In ", callText(site), "\n", sourceLines(parts_.symbols, site, 0));
}

std::string Prompt::list(Text text) {
  const ElSite* present = presentSite();
  const std::size_t colon = text.rfind(':');
  const std::string file = colon != Text::npos  ? parts_.symbols.sourceNamed(text.substr(0, colon))
                           : present != nullptr ? present->file
                                                : "";
  const std::int64_t count = std::ssize(parts_.symbols.linesOf(file));
  if (count == 0) complain("the source of this code is not in the model");
  const std::int64_t line = text.empty() ? present->line : parseInteger(text.substr(colon + 1)).value_or(0);
  if (line < 1 || line > count)
    complain(file, " has the lines 1 to ", count, ", and not `", text.substr(colon + 1), "`");
  return sourceLines(parts_.symbols, {file.c_str(), "", nullptr, static_cast<std::int32_t>(line), 0},
                     kLinesAround);
}

// Which processes to list, and how many of them.
std::pair<Processes, std::size_t> Prompt::selection(Text text) const {
  Processes processes = parts_.roster.processes();
  if (text.empty()) return {processes, kRowsByDefault};
  if (foldCase(text) == "all") return {processes, SIZE_MAX};
  if (const std::optional<std::int64_t> count = parseInteger(text)) {
    if (*count < 1) complain("`", text, "` is not a number of lines");
    return {processes, *count};
  }
  if (const std::string objection = parts_.roster.objectionTo(text); !objection.empty()) complain(objection);
  std::erase_if(processes, [this, pattern = foldCase(text)](const Process* process) {
    return !parts_.roster.matches(*process, pattern);
  });
  return {processes, SIZE_MAX};
}

std::string Prompt::events(Text text) {
  auto [processes, most] = selection(text);
  const bool isAboutToRun = stop_.kind == Stop::Kind::Start || stop_.kind == Stop::Kind::WakeUp;
  return eventLines(std::move(processes), isAboutToRun ? stop_.process : nullptr, most);
}

std::string Prompt::waiting(Text text) {
  auto [processes, most] = selection(text);
  return waitingLines(std::move(processes), most);
}

std::string Prompt::trace(Text text) {
  const std::string word = foldCase(text);
  if (word != "on" && word != "off") complain("write `trace on` or `trace off`");
  parts_.chronicle.setTracing(word == "on");
  return "";
}

std::string Prompt::help(Text text) {  // NOLINT(readability-convert-member-functions-to-static)
  std::vector<TextRow> rows;
  for (const Command& command : text.empty() ? commands() : std::span(&commandNamed(text), 1))
    rows.insert(rows.end(), command.forms.begin(), command.forms.end());
  return alignColumns(rows, 2) +
         (text.empty()
              ? "b, c, d, e, l, n, p, q and s are short forms. An empty line repeats `step` or `next`.\n"
              : "");
}

}  // namespace elapse::rt
