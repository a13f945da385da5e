#include <algorithm>

#include "compiler/listing/page.h"

namespace elapse::listing {
namespace {

class StatementWriter {
 public:
  explicit StatementWriter(Page& page) : page_(page), names_(page.names) {}

  void write(const ast::Block& block) {
    for (const ast::Stmt& statement : block) {
      location_ = statement.location;
      std::visit(*this, statement.node);
    }
  }

  void nest(const ast::Block& block) {
    ++page_.depth;
    write(block);
    --page_.depth;
  }

  void operator()(const Use& use) { write(page_.transcript.statements.at(&use)); }
  void operator()(const ast::DefineVariables& define) { page_.define(define, local()); }
  void operator()(const ast::DefineConstants& define) { page_.define(define, local()); }

  void operator()(const ast::Normally& normally) {
    ast::Mode mode = normally.mode;
    if (const int rank = std::exchange(mode.rank, -1); rank >= 0)
      page_.line("normally dimension is {}", rank);
    if (mode.word != ast::ModeWord::Unstated) page_.line("normally mode is {}", names_(mode));
    if (normally.lifetime != ast::Lifetime::Unstated)
      page_.line("normally type is {}", normally.lifetime == ast::Lifetime::Saved ? "saved" : "recursive");
  }

  void operator()(const ast::Assign& assign) {
    const std::string target = names_(assign.target);
    if (assign.how == ast::Assign::How::Add) return page_.line("add {} to {}", of(assign.value), target);
    if (assign.how == ast::Assign::How::Subtract)
      return page_.line("subtract {} from {}", of(assign.value), target);
    page_.line("{} = {}", target, names_(assign.value));
  }

  void operator()(const ast::Erase& erase) { page_.line("erase {}", page_.items(erase.targets)); }

  void operator()(const ast::If& branch) {
    page_.line("if {}", names_(branch.condition));
    branches(branch.then, branch.otherwise);
  }

  void operator()(const ast::Select& select) {
    page_.line("select case {}", of(select.subject));
    for (const auto& branch : select.cases) {
      page_.line("case {}", joined(branch.ranges, [this](const auto& range) {
                   return of(range.low) + optional(" to ", of(range.high));
                 }));
      nest(branch.body);
    }
    if (select.otherwise) {
      page_.line("default");
      nest(*select.otherwise);
    }
    page_.line("endselect");
  }

  // Every loop gets a `do`, since an expansion may have made several statements of its one.
  void operator()(const ast::Loop& loop) {
    page_.line("{}", joined(loop.phrases, [this](const ast::LoopPhrase& phrase) { return spell(phrase); }));
    loops_.push_back({++loopCount_});
    const bool onlyFinds = loop.body.size() == 1 && std::holds_alternative<ast::Find>(loop.body.front().node);
    if (!onlyFinds) page_.line("do");
    nest(loop.body);
    const OpenLoop closed = loops_.back();
    loops_.pop_back();
    if (closed.isLeft) page_.line("   cycle\n'leave${}' leave", closed.number);
    if (closed.isCycled) page_.raw(fmt::format("'cycle${}' cycle", closed.number));
    if (!onlyFinds) page_.line("loop");
    if (loop.ifFound.empty() && loop.ifNone.empty()) return;
    page_.line("if found");
    branches(loop.ifFound, loop.ifNone);
  }

  void operator()(const ast::Find& find) {
    const std::string found = joined(
        find.assignments, [this](const ast::Assign& one) { return of(one.target) + " = " + of(one.value); });
    page_.line("find {}", found.empty() ? "the first case" : found);
  }

  void operator()(const ast::Compute& compute) {
    const auto result = [this](const ast::Compute::Item& item) {
      return fmt::format("{} as the {}{}", of(item.target), wordFor(item.statistic),
                         item.position ? '(' + of(item.position) + ')' : "");
    };
    page_.line("compute {} of {}", joined(compute.items, result), of(compute.subject));
  }

  void operator()(const ast::Label& label) {
    page_.raw('\'' + names_.label(label.name) +
              (label.subscript ? fmt::format("({})'", *label.subscript) : "'"));
  }

  void operator()(const ast::GoTo& jump) {
    const std::string index = !jump.index  ? ""
                              : jump.isPer ? " per " + of(jump.index)
                                           : '(' + of(jump.index) + ')';
    page_.line(
        "go to {}{}",
        joined(jump.labels, [this](const ast::Name& name) { return names_.label(name); }, " or "), index);
  }

  void operator()(const ast::Simple& simple) {
    static constexpr std::array kWords{
        "leave",           "cycle",         "here", "jump ahead", "jump back", "stop", "start simulation",
        "stop simulation", "wait for forks"};
    const char* word = kWords.at(static_cast<std::size_t>(simple.kind));
    const auto passed = page_.transcript.loopsPassed.find(Transcript::placeOf(location_));
    if (passed == page_.transcript.loopsPassed.end() || passed->second == 0 ||
        passed->second >= loops_.size())
      return page_.line("{}", word);
    OpenLoop& target = loops_[loops_.size() - 1 - passed->second];
    (simple.kind == ast::Simple::Kind::Leave ? target.isLeft : target.isCycled) = true;
    page_.line("go to {}${}", word, target.number);
  }

  void operator()(const ast::Return& exit) { page_.line("return{}", optional(" with ", names_(exit.value))); }

  void operator()(const ast::Call& call) {
    page_.line("call {}{}{}", of(call.routine), optional(" given ", page_.items(call.given)),
               optional(" yielding ", page_.items(call.yielding)));
  }

  void operator()(const ast::Monitor& monitor) {
    page_.line("{} {}", pick(monitor.kind, {"enter with", "move to", "move from"}), of(monitor.operand));
  }

  void operator()(const ast::CreateOrDestroy& action) {
    page_.line("{} {}{}", action.destroys ? "destroy the" : "create a", of(action.subject),
               optional(" called ", of(action.called)));
  }

  void operator()(const ast::Every& every) {
    page_.line("{} every {}", every.destroys ? "destroy" : "create", page_.items(every.entities));
  }

  void operator()(const ast::File& file) {
    page_.line("file {}{}{} in {}", of(file.member),
               pick(file.position, {"", " first", " last", " before ", " after "}), of(file.neighbour),
               of(file.set));
  }

  void operator()(const ast::Remove& remove) {
    page_.line("remove {}{} from {}", pick(remove.position, {"", "the first ", "the last "}),
               of(remove.member), of(remove.set));
  }

  void operator()(const ast::Reserve& reserve) {
    const auto extent = [this](const ast::Reserve::Extent& size) {
      return (size.low ? of(size.low) + " to " : "") + of(size.high);
    };
    for (const auto& group : reserve.groups)
      page_.line("reserve {} as {}", page_.items(group.arrays), joined(group.extents, extent, " by "));
  }

  void operator()(const ast::Release& release) { page_.line("release {}", page_.items(release.arrays)); }

  void operator()(const ast::Reset& reset) {
    page_.line("reset the{} totals{}",
               optional(" ", joined(reset.qualifiers, [](const ast::Name& name) { return name.text; })),
               optional(" of ", page_.items(reset.subjects)));
  }

  void operator()(const ast::Schedule& schedule) {
    const std::string when = pick(schedule.when, {"now", "at ", "in "}) + of(schedule.time) +
                             (schedule.when == ast::Schedule::When::In ? unit(schedule.unit) : "");
    page_.line("schedule {} {}{}{} {}{}", pick(schedule.which, {"a", "the", "a call of"}),
               of(schedule.subject), optional(" called ", of(schedule.called)),
               optional(" given ", page_.items(schedule.given)), when,
               optional(" with priority ", of(schedule.priority)));
  }

  void operator()(const ast::NoticeAction& action) {
    page_.line("{} the {}{}", pick(action.kind, {"cancel", "interrupt", "resume", "abort"}),
               of(action.subject), optional(" called ", of(action.called)));
  }

  void operator()(const ast::Wait& wait) {
    page_.line("{} {}{}", wait.isWork ? "work" : "wait", of(wait.amount), unit(wait.unit));
  }
  void operator()(const ast::WaitUntil& wait) {
    page_.line("wait until {}{}", names_(wait.condition), optional(" described as ", of(wait.description)));
  }
  void operator()(const ast::Suspend& suspend) {
    page_.line("suspend{}", optional(" described as ", of(suspend.description)));
  }
  void operator()(const ast::SimulateUntil& simulate) { page_.line("simulate until {}", of(simulate.time)); }

  void operator()(const ast::Request& request) {
    page_.line("{} {} units of {}{}", request.relinquishes ? "relinquish" : "request", of(request.amount),
               of(request.resource), optional(" with priority ", of(request.priority)));
  }

  void operator()(const ast::Fork& fork) { enclose("fork", fork.body, "endfork"); }

  void operator()(const ast::Protect& protect) {
    enclose("protect", protect.body, "finally");
    nest(protect.finally);
    page_.line("endprotect");
  }

  void operator()(const ast::Closure& closure) {
    const std::string kind = closure.result.word == ast::ModeWord::Unstated ? "routine" : "function";
    const auto parameter = [this](const auto& given) {
      return names_.local(given.name) + " as a " + names_(given.mode);
    };
    enclose(fmt::format("let {} be a{} {}{}", of(closure.target), optional(" ", names_(closure.result)), kind,
                        optional(" given ", joined(closure.parameters, parameter))),
            closure.body, "end" + kind);
  }

  void operator()(const ast::Fail& failure) { page_.line("fail {}", of(failure.message)); }

  // A result keeps the name under which it was written.
  void operator()(const ast::Report& report) {
    page_.line("report {} as {}", of(report.value),
               report.name ? of(report.name) : quoted(ast::spell(report.value)));
  }

  void operator()(const ast::Transfer& transfer) {
    const std::string formats =
        joined(transfer.formats, [this](const ast::Format& format) { return spell(format); });
    const std::string layout =
        transfer.isBinary ? "binary" : (transfer.perLine ? '(' + of(transfer.perLine) + ") " : "") + formats;
    page_.line("{}{}{}{}", transfer.reads ? "read" : "write", optional(" ", page_.items(transfer.items)),
               optional(" as ", layout), device(transfer.unit));
  }

  void operator()(const ast::Print& print) {
    page_.line("print {} lines{} thus", std::ranges::count(print.picture, '\n') + 1,
               optional(" with ", page_.items(print.values)));
    page_.raw(print.picture);
  }

  void operator()(const ast::List& list) {
    const auto listed = [this](const ast::List::Item& item) {
      return (item.each         ? "attributes of each "
              : item.attributes ? "attributes of "
                                : "") +
             of(item.subject) + optional(" called ", of(item.called)) + optional(" in ", of(item.set));
    };
    page_.line("list {}{}", joined(list.items, listed), device(list.unit));
  }

  void operator()(const ast::Skip& skip) {
    page_.line("{} {}{}", skip.count ? "skip " + of(skip.count) : "start new",
               pick(skip.what, {"output lines", "input records", "fields", "page"}), device(skip.unit));
  }

  void operator()(const ast::UnitAction& action) {
    using Kind = ast::UnitAction::Kind;
    if (action.kind == Kind::Trace) return page_.line("trace{}", device(action.unit));
    const char* direction = action.kind > Kind::Use ? "" : action.forOutput ? " for output" : " for input";
    page_.line("{} unit {}{}{}{}{}{}{}", pick(action.kind, {"open", "use", "close", "rewind"}),
               of(action.unit), direction, optional(", name is ", of(action.fileName)),
               action.binary ? ", binary" : "", action.noError ? ", noerror" : "",
               action.append ? ", append" : "", optional(", recordsize is ", of(action.recordSize)));
  }

  void operator()(const ast::Section& section) {
    enclose(section.isHeading   ? "begin heading"
            : section.onNewPage ? "begin report on a new page"
                                : "begin report",
            section.body, "end");
  }

  // These stand only in definitions, which are left out.
  void operator()(const ast::Expand& /*expand*/) {}
  void operator()(const ast::Diagnose& /*diagnose*/) {}

 private:
  struct OpenLoop {
    int number = 0;
    bool isLeft = false;  // By a jump from a loop inside it.
    bool isCycled = false;
  };

  template <class Enum>
  static std::string pick(Enum which, std::initializer_list<const char*> words) {
    return words.begin()[static_cast<std::size_t>(which)];
  }
  static std::string unit(ast::TimeUnit which) { return pick(which, {" units", " hours", " minutes"}); }
  std::string of(const ast::Expr& expr) { return page_.item(expr); }
  std::string device(const ast::Expr& number) { return optional(" using unit ", of(number)); }
  Page::NameSpeller local() {
    return [this](const ast::Name& name) { return names_.local(name); };
  }

  void enclose(const std::string& opener, const ast::Block& block, const std::string& closer) {
    page_.line("{}", opener);
    nest(block);
    page_.line("{}", closer);
  }

  void branches(const ast::Block& then, const ast::Block& otherwise) {
    nest(then);
    if (!otherwise.empty()) page_.line("else");
    nest(otherwise);
    page_.line("always");
  }

  std::string spell(const ast::LoopPhrase& phrase) {
    using Kind = ast::LoopPhrase::Kind;
    if (phrase.kind == Kind::Count) {
      return fmt::format("for {} {} {} to {}{}", of(phrase.variable), phrase.backward ? "back from" : "=",
                         of(phrase.from), of(phrase.to), optional(" by ", of(phrase.step)));
    }
    if (phrase.kind == Kind::EachEntity)
      return "for each " + names_(phrase.entity) + optional(" called ", of(phrase.variable));
    if (phrase.kind != Kind::EachMember)
      return pick(phrase.kind, {"", "", "", "while ", "until ", "with ", "unless "}) +
             names_(phrase.condition);
    return fmt::format("for each {}{} in {}{}", of(phrase.variable),
                       optional(phrase.startsAfter ? " after " : " from ", of(phrase.from)), of(phrase.set),
                       phrase.backward ? " in reverse order" : "");
  }

  std::string spell(const ast::Format& format) {
    std::string text = format.repeat == 1 ? "" : std::to_string(format.repeat) + ' ';
    text += pick(format.kind, {"i ", "d(", "e(", "t ", "a ", "c ", "b ", "s ", "/", "*", "+", ""}) +
            of(format.width);
    return format.places ? text + ',' + of(format.places) + ')' : text;
  }

  Page& page_;
  Renamer& names_;
  Location location_;
  std::vector<OpenLoop> loops_;
  int loopCount_ = 0;
};

}  // namespace

void writeStatements(Page& page, const ast::Block& block) { StatementWriter(page).nest(block); }

}  // namespace elapse::listing
