// Branches, labels and jumps.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/external_units.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;

std::string subscriptedKey(const ast::Name& name, std::int64_t subscript) {
  return fmt::format("{}({})", keyOf(name), subscript);
}

// No name has a blank, so these cannot clash with the modeller's labels.
std::string hereKey(int number) { return fmt::format("here {}", number); }

Node failShowing(std::string before, Node shown, std::string after) {
  using enum RuntimeFunction;
  const Type type = shown.type;
  if (type.is(Mode::Boolean)) {
    shown = choose(std::move(shown), text("true"), text("false"));
  } else if (type.isFractional()) {
    shown = runtime(el_rtot, kTextType, convert(std::move(shown), kDoubleType));
  } else if (type.is(Mode::Text) || type.is(Mode::Alpha)) {
    shown = runtime(el_quote, kTextType, convert(std::move(shown), kTextType));
  } else if (isConvertible(type, kIntegerType)) {
    shown = runtime(el_itot, kTextType, convert(std::move(shown), kIntegerType));
  } else {
    shown = text("its value");
  }
  Node start = runtime(el_concat, kTextType, text(std::move(before)), std::move(shown));
  return perform(el_fail, runtime(el_concat, kTextType, std::move(start), text(std::move(after))));
}

}  // namespace

Node Body::check(const ast::If& branch, Location /*location*/) {
  Node test = condition(branch.condition);
  Node then = statements(branch.then);
  if (branch.otherwise.empty()) return ifThen(std::move(test), std::move(then));
  return ifElse(std::move(test), std::move(then), statements(branch.otherwise));
}

Node Body::check(const ast::Select& select, Location /*location*/) {
  Nodes steps;
  const Node subject = pin(value(select.subject), steps);
  const std::int64_t end = newLabel();
  std::map<std::string, Location> seen;
  Nodes bodies;
  for (const ast::Select::Case& branch : select.cases) {
    const std::int64_t start = newLabel();
    for (const ast::Select::Range& range : branch.ranges) {
      Node low = value(range.low);
      if (!range.high && (low.op == Op::Integer || low.op == Op::Text) && !low.type.isError()) {
        const auto [earlier, isNew] =
            seen.emplace(low.text + std::to_string(low.integer), range.low.location);
        if (!isNew) {
          diagnostics_
              .warning(range.low.location, "case-repeated", "the case {} is never reached",
                       ast::spell(range.low))
              .note(earlier->second, "it is taken here first");
        }
      }
      Node test =
          related(range.high ? Op::GreaterOrEqual : Op::Equal, subject, std::move(low), range.low.location);
      if (range.high && !test.type.isError()) {
        test =
            both(std::move(test), related(Op::LessOrEqual, subject, value(range.high), range.high.location));
      }
      steps.push_back(ifThen(std::move(test), goTo(start)));
    }
    bodies.push_back(block(label(start), statements(branch.body), goTo(end)));
  }
  steps.push_back(select.otherwise ? statements(*select.otherwise)
                                   : failShowing(fmt::format("`{}` is ", ast::spell(select.subject)), subject,
                                                 ", which no `case` takes, and there is no `default`"));
  return block(blockOf(std::move(steps)), goTo(end), blockOf(std::move(bodies)), label(end));
}

Body::LabelState& Body::labelFor(const std::string& key) {
  const auto [entry, isNew] = labels_.try_emplace(key);
  if (isNew) entry->second.number = newLabel();
  return entry->second;
}

Node Body::defineLabel(const std::string& key, const ast::Name& name) {
  LabelState& state = labelFor(key);
  if (state.isDefined) {
    diagnostics_
        .error(name.location, "label-repeated", "the label '{}' is already in this routine", name.text)
        .hint("give one of them another name")
        .note(state.location, "the other is here");
    return block();
  }
  state = {state.number, true, name.location, regions_, name.text};
  return label(state.number);
}

Node Body::jumpTo(const std::string& key, const ast::Name& name) {
  jumps_.push_back({key, name, regions_});
  const LabelState& state = labelFor(key);
  return state.isDefined ? block(poll(false), goTo(state.number)) : goTo(state.number);
}

Node Body::check(const ast::Label& label, Location /*location*/) {
  if (!label.subscript) return defineLabel(keyOf(label.name), label.name);
  labelSubscripts_[keyOf(label.name)].push_back(*label.subscript);
  return defineLabel(subscriptedKey(label.name, *label.subscript), label.name);
}

Node Body::check(const ast::GoTo& jump, Location /*location*/) {
  const ast::Name& first = jump.labels.front();
  if (!jump.index) return jumpTo(keyOf(first), first);
  Nodes steps;
  const Node index = pin(value(jump.index, kIntegerType), steps);
  if (!jump.isPer) {
    // Not all the labels are known yet, so the choice is made at the routine's end. That lies outside every
    // `protect`, so it cannot serve a jump inside one.
    indexedJumps_.push_back({first, index, newLabel(), regions_});
    return block(blockOf(std::move(steps)), poll(false), goTo(indexedJumps_.back().dispatch));
  }
  std::int64_t position = 0;
  for (const ast::Name& name : jump.labels)
    steps.push_back(ifThen(compare(Op::Equal, index, integer(++position)), jumpTo(keyOf(name), name)));
  steps.push_back(failShowing("`go to ... per` is given ", index,
                              fmt::format(", but has {}", counted(jump.labels.size(), "label"))));
  return blockOf(std::move(steps));
}

bool Body::mayJump(const Regions& from, const Regions& to, Location location) {
  const auto [leaving, entering] = std::ranges::mismatch(from, to);
  if (entering != to.end()) {
    diagnostics_.error(location, "jump-into-protect", "cannot jump into a `protect`")
        .hint("put the label before `protect`");
    return false;
  }
  if (std::any_of(leaving, from.end(), [](int region) { return region < 0; })) {
    diagnostics_.error(location, "jump-out-of-finally", "a `finally` part must run to its end")
        .hint("use `if` to skip the rest of it");
    return false;
  }
  return true;
}

Node Body::finishJumps() {
  Nodes dispatches;
  for (const IndexedJump& jump : indexedJumps_) {
    const std::vector<std::int64_t>& subscripts = labelSubscripts_[keyOf(jump.name)];
    Nodes choices = list(label(jump.dispatch));
    if (subscripts.empty()) jumpTo(subscriptedKey(jump.name, 1), jump.name);
    mayJump(jump.regions, {}, jump.name.location);
    for (const std::int64_t subscript : subscripts) {
      choices.push_back(ifThen(compare(Op::Equal, jump.index, integer(subscript)),
                               jumpTo(subscriptedKey(jump.name, subscript), jump.name)));
    }
    choices.push_back(failShowing(fmt::format("there is no label '{}(", jump.name.text), jump.index, ")'"));
    dispatches.push_back(blockOf(std::move(choices)));
    dispatches.back().location = jump.name.location;
  }
  for (const Jump& jump : jumps_) {
    const LabelState& target = labels_.at(jump.label);
    if (target.isDefined) {
      mayJump(jump.regions, target.regions, jump.name.location);
    } else if (jump.label.starts_with("here ")) {
      diagnostics_.error(jump.name.location, "no-here", "there is no `here` in that direction")
          .hint("put `here` where the jump should land");
    } else if (!hasLostStatements_) {
      std::vector<std::string> known;
      for (const auto& [key, state] : labels_) known.push_back(state.name);
      std::ranges::sort(known);
      const std::string near = nearestName(jump.name.text, known);
      diagnostics_
          .error(jump.name.location, "unknown-label", "this routine has no label '{}'", jump.name.text)
          .hint(near.empty() ? fmt::format("write '{}' before a statement", jump.name.text)
                             : fmt::format("did you mean '{}'?", near));
    }
  }
  if (dispatches.empty()) return block();
  const std::int64_t end = newLabel();
  return block(goTo(end), blockOf(std::move(dispatches)), label(end));
}

Node Body::check(const ast::Simple& simple, Location location) {
  using Kind = ast::Simple::Kind;
  const auto simulating = [&](RuntimeFunction function) {
    return allowsSimulation(location) ? perform(function) : block();
  };
  switch (simple.kind) {
    case Kind::Leave:
    case Kind::Cycle: return leaveOrCycle(simple.kind == Kind::Leave, location);
    case Kind::Here: return defineLabel(hereKey(++heres_), {"here", location});
    case Kind::JumpAhead: return jumpTo(hereKey(heres_ + 1), {"here", location});
    case Kind::JumpBack: return jumpTo(hereKey(heres_), {"here", location});
    case Kind::Stop: return perform(RuntimeFunction::el_stop, integer(0));
    case Kind::StartSimulation:
      return afterNamingExternalUnits(names_, simulating(RuntimeFunction::el_start_simulation));
    case Kind::StopSimulation: return simulating(RuntimeFunction::el_stop_simulation);
    case Kind::WaitForForks: return simulating(RuntimeFunction::el_wait_for_forks);
  }
  return block();
}

Node Body::check(const ast::Protect& protect, Location /*location*/) {
  regions_.push_back(nextRegion_++);
  Node body = statements(protect.body);
  regions_.back() = -regions_.back();
  Node last = statements(protect.finally);
  regions_.pop_back();
  return node(Op::Protect, kNoType, std::move(body), std::move(last));
}

Node Body::check(const ast::Fail& failure, Location /*location*/) {
  return perform(RuntimeFunction::el_fail, value(failure.message, kTextType));
}

}  // namespace elapse
