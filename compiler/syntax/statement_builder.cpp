#include "compiler/syntax/characters.h"
#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

constexpr std::size_t kLargestLabelSubscript = 1'000'000;

class StatementBuilder : public TreeReader {
 public:
  using TreeReader::build;
  using TreeReader::chosen;
  using TreeReader::TreeReader;

  ast::Assign build(Grammar::AssignmentContext* tree) {
    return {ast::Assign::How::Let, expr(tree->target), expr(tree->source)};
  }
  ast::Assign build(Grammar::LetContext* tree) { return build(tree->assignment()); }
  ast::Erase build(Grammar::EraseContext* tree) { return {exprs(tree->places())}; }

  ast::Assign build(Grammar::AddContext* tree) {
    using enum ast::Assign::How;
    const std::string_view kind = word(tree->kind);
    return {kind == "add"        ? Add
            : kind == "subtract" ? Subtract
                                 : Store,
            expr(tree->place()), expr(tree->expression())};
  }

  ast::Call build(Grammar::CallContext* tree) {
    return {expr(tree->place()),
            tree->values() != nullptr ? exprs(tree->values()) : given(tree->givenValues()),
            exprs(tree->places())};
  }
  ast::Return build(Grammar::ReturnFromContext* tree) { return {expr(tree->condition())}; }

  ast::Monitor build(Grammar::MonitorContext* tree) {
    using enum ast::Monitor::Kind;
    if (word(tree->kind) == "from") return {MoveFrom, expr(tree->condition())};
    return {word(tree->kind) == "to" ? MoveTo : EnterWith, expr(tree->place())};
  }

  // ---- Control ----

  ast::Label build(Grammar::LabelContext* tree) {
    if (tree->name() != nullptr) return {name(tree->name()), std::nullopt};
    auto [label, subscript] = splitLabel(tree->start);
    if (subscript.empty()) return {std::move(label), std::nullopt};
    const std::optional<std::size_t> value = numberUpTo(subscript, kLargestLabelSubscript);
    if (!value) {
      diagnostics()
          .error(label.location, "label-subscript",
                 "the subscript of a label must be a whole number up to {}", kLargestLabelSubscript)
          .hint(fmt::format("write, for example, `'{}(1)'`", label.text));
    }
    return {std::move(label), static_cast<std::int64_t>(value.value_or(0))};
  }

  ast::GoTo build(Grammar::GoToContext* tree) {
    ast::GoTo node{{}, expr(tree->expression()), tree->per != nullptr};
    for (Grammar::DestinationContext* destination : tree->destination()) {
      auto [label, subscript] = splitLabel(destination->start);
      if (!subscript.empty() && node.index) {
        diagnostics()
            .error(label.location, "label-subscript", "this label can have no subscript of its own here")
            .hint(fmt::format("write `go to {}(I)`, or `go to A or B per I`", label.text));
      } else if (!subscript.empty()) {
        node.index = subscriptOf(label, subscript);
      }
      node.labels.push_back(std::move(label));
    }
    return node;
  }

  ast::Simple build(Grammar::SimpleContext* tree) {
    using enum ast::Simple::Kind;
    constexpr std::pair<std::string_view, ast::Simple::Kind> kKinds[] = {{"leave", Leave},
                                                                         {"cycle", Cycle},
                                                                         {"here", Here},
                                                                         {"ahead", JumpAhead},
                                                                         {"back", JumpBack},
                                                                         {"stop", Stop},
                                                                         {"simulation", StopSimulation},
                                                                         {"forks", WaitForForks}};
    for (const auto& [spelling, kind] : kKinds) {
      if (spelling == word(tree->kind)) return {kind};
    }
    return {StartSimulation};
  }

  ast::Find build(Grammar::FindContext* tree) {
    ast::Find node;
    for (Grammar::FindingContext* item : tree->finding())
      node.assignments.push_back({ast::Assign::How::Let, expr(item->place()), expr(item->value())});
    return node;
  }

  ast::Compute build(Grammar::ComputeContext* tree) {
    ast::Compute node{{}, expr(tree->expression())};
    for (Grammar::ComputationContext* item : tree->computation()) {
      node.items.push_back({expr(item->place()), statistic(item->statistic()), expr(item->expression())});
    }
    return node;
  }

  // ---- The headings of blocks ----

  ast::If build(Grammar::IfHeadingContext* tree) { return {expr(tree->guard()), {}, {}}; }
  ast::Select build(Grammar::SelectHeadingContext* tree) { return {expr(tree->expression()), {}, {}}; }

  // A `select` of just this case.
  ast::Select build(Grammar::CaseHeadingContext* tree) {
    ast::Select node;
    auto& ranges = node.cases.emplace_back().ranges;
    for (Grammar::CaseRangeContext* range : tree->caseRange())
      ranges.push_back({expr(range->low), expr(range->high)});
    return node;
  }

  ast::Loop build(Grammar::LoopHeadingContext* tree) {
    ast::Loop node;
    for (antlr4::tree::ParseTree* child : tree->children) {
      if (auto* phrase = dynamic_cast<Grammar::LoopPhraseContext*>(child))
        node.phrases.push_back(loopPhrase(phrase));
      if (auto* phrase = dynamic_cast<Grammar::SelectionContext*>(child))
        node.phrases.push_back(selection(phrase));
    }
    return node;
  }

  ast::Closure build(Grammar::ClosureHeadingContext* tree) {
    ast::Closure node{expr(tree->place()), mode(tree->fullMode()), {}, {}};
    for (Grammar::ClosureParameterContext* item : tree->closureParameter())
      node.parameters.push_back({name(item->name()), mode(item->fullMode())});
    return node;
  }

  ast::Section build(Grammar::SectionHeadingContext* tree) {
    return {word(tree->kind) == "heading", tree->newPage != nullptr, {}};
  }

  // ---- Entities, sets and arrays ----

  ast::CreateOrDestroy build(Grammar::CreateOrDestroyContext* tree) {
    return {firstWord(tree) == "destroy", expr(tree->subject), expr(tree->called)};
  }
  ast::Every build(Grammar::CreateOrDestroyEveryContext* tree) {
    return {firstWord(tree) == "destroy", exprs(tree->places())};
  }
  ast::File build(Grammar::FileInContext* tree) {
    return {expr(tree->member), position(tree->position), expr(tree->neighbour), expr(tree->set)};
  }
  ast::Remove build(Grammar::RemoveFromContext* tree) {
    return {expr(tree->place()), position(tree->position), expr(tree->thing())};
  }
  ast::Release build(Grammar::ReleaseContext* tree) { return {exprs(tree->places())}; }
  ast::Reset build(Grammar::ResetTotalsContext* tree) {
    return {names(tree->names()), exprs(tree->places())};
  }

  ast::Reserve build(Grammar::ReserveContext* tree) {
    ast::Reserve node;
    for (Grammar::ReservationContext* item : tree->reservation()) {
      ast::Reserve::Group& group = node.groups.emplace_back();
      group.arrays = exprs(item->places());
      for (Grammar::ExtentContext* extent : item->extent()) {
        group.extents.push_back(
            {expr(extent->low), extent->high != nullptr ? expr(extent->high) : star(extent->start)});
      }
    }
    return node;
  }

  // ---- Simulation ----

  ast::Schedule build(Grammar::ScheduleContext* tree) {
    using enum ast::Schedule::Which;
    using enum ast::Schedule::When;
    ast::Schedule node;
    node.which = tree->routineValue != nullptr ? Call : tree->fresh != nullptr ? New : Existing;
    node.subject = expr(tree->subject);
    node.called = expr(tree->called);
    node.given = given(tree->givenValues());
    node.when = tree->time == nullptr ? Now : word(tree->when) == "at" ? At : In;
    node.time = expr(tree->time);
    node.unit = unit(tree->timeUnit());
    node.priority = priority(tree->priority());
    return node;
  }

  ast::NoticeAction build(Grammar::NoticeActionContext* tree) {
    using enum ast::NoticeAction::Kind;
    const std::string_view verb = firstWord(tree);
    return {verb == "cancel"      ? Cancel
            : verb == "interrupt" ? Interrupt
            : verb == "resume"    ? Resume
                                  : Abort,
            expr(tree->subject), expr(tree->called)};
  }

  ast::Wait build(Grammar::WaitTimeContext* tree) {
    return {expr(tree->expression()), unit(tree->timeUnit()), firstWord(tree) == "work"};
  }
  ast::WaitUntil build(Grammar::WaitUntilContext* tree) {
    return {expr(tree->condition()), description(tree->description())};
  }
  ast::Suspend build(Grammar::SuspendContext* tree) { return {description(tree->description())}; }
  ast::SimulateUntil build(Grammar::SimulateUntilContext* tree) { return {expr(tree->expression())}; }

  ast::Request build(Grammar::RequestContext* tree) {
    return {firstWord(tree) == "relinquish", expr(tree->expression()), expr(tree->place()),
            priority(tree->priority())};
  }

  ast::Fail build(Grammar::FailContext* tree) { return {expr(tree->expression())}; }
  ast::Report build(Grammar::ReportContext* tree) { return {expr(tree->value()), expr(tree->expression())}; }
  ast::Diagnose build(Grammar::DiagnoseContext* tree) {
    return {word(tree->kind) == "error", expr(tree->message), expr(tree->slot)};
  }

 private:
  std::vector<ast::Expr> given(Grammar::GivenValuesContext* tree) {
    return exprs(tree != nullptr ? tree->values() : nullptr);
  }
  ast::Expr priority(Grammar::PriorityContext* tree) {
    return expr(tree != nullptr ? tree->expression() : nullptr);
  }
  ast::Expr description(Grammar::DescriptionContext* tree) {
    return expr(tree != nullptr ? tree->expression() : nullptr);
  }

  ast::TimeUnit unit(Grammar::TimeUnitContext* tree) {
    if (tree != nullptr && firstWord(tree).starts_with("hour")) return ast::TimeUnit::Hours;
    if (tree != nullptr && firstWord(tree).starts_with("minute")) return ast::TimeUnit::Minutes;
    return ast::TimeUnit::Units;
  }

  ast::Position position(antlr4::Token* token) {
    using enum ast::Position;
    const std::string_view place = word(token);
    if (place.empty()) return Unstated;
    return place == "first" ? First : place == "last" ? Last : place == "before" ? Before : After;
  }

  // The name of a label, and what it has in parentheses.
  std::pair<ast::Name, std::string> splitLabel(antlr4::Token* token) {
    ast::Name label = name(token);
    const std::size_t open = label.text.find('(');
    std::string subscript =
        open != std::string::npos ? label.text.substr(open + 1, label.text.size() - open - 2) : "";
    label.text = withoutPeriods(label.text.substr(0, open));
    return {std::move(label), std::move(subscript)};
  }

  static ast::Expr subscriptOf(const ast::Name& label, const std::string& text) {
    if (std::all_of(text.begin(), text.end(), isDigit)) return {ast::ExprKind::Integer, label.location, text};
    const ast::Path variable{{withoutPeriods(text), label.location, label.scope}};
    return {ast::ExprKind::Path, label.location, {}, std::make_shared<const ast::Path>(variable)};
  }

  ast::LoopPhrase loopPhrase(Grammar::LoopPhraseContext* tree) {
    using enum ast::LoopPhrase::Kind;
    ast::LoopPhrase phrase;
    phrase.location = location(tree);
    phrase.variable = expr(tree->place());
    phrase.from = expr(tree->from);
    phrase.to = expr(tree->to);
    phrase.step = expr(tree->step);
    phrase.set = expr(tree->thing());
    phrase.condition = expr(tree->guard());
    phrase.backward = tree->backward != nullptr;
    phrase.startsAfter = word(tree->origin) == "after";
    if (phrase.condition) {
      phrase.kind = firstWord(tree) == "while" ? While : Until;
    } else if (phrase.set) {
      phrase.kind = EachMember;
      phrase.variable = expr(tree->path());
    } else if (!phrase.to) {
      phrase.kind = EachEntity;
      phrase.entity = path(tree->path());
    }
    return phrase;
  }

  ast::LoopPhrase selection(Grammar::SelectionContext* tree) {
    ast::LoopPhrase phrase;
    phrase.kind = isAmong(firstWord(tree), {"with", "when"}) ? ast::LoopPhrase::Kind::With
                                                             : ast::LoopPhrase::Kind::Unless;
    phrase.location = location(tree);
    phrase.condition = expr(tree->guard());
    return phrase;
  }
};

}  // namespace

ast::Stmt buildAssignment(const PhraseText& text, Grammar::AssignmentContext* tree) {
  StatementBuilder builder(text);
  return {builder.location(tree), builder.build(tree)};
}

std::optional<ast::Stmt> buildStatement(const PhraseText& text, Grammar::StatementContext* tree) {
  StatementBuilder builder(text);
  antlr4::ParserRuleContext* rule = StatementBuilder::chosen(tree);
  ast::Stmt statement{builder.location(tree), {}};
  if (rule->getRuleIndex() == Grammar::RuleLastColumn) return std::nullopt;
  if (rule->getRuleIndex() == Grammar::RuleMarker) return statement;
  const bool isBuilt =
      buildOneOf<Grammar::LetContext, Grammar::AddContext, Grammar::IfHeadingContext,
                 Grammar::LoopHeadingContext, Grammar::CallContext, Grammar::ReturnFromContext,
                 Grammar::DefineVariablesContext, Grammar::DefineConstantsContext, Grammar::NormallyContext,
                 Grammar::EraseContext, Grammar::MonitorContext, Grammar::LabelContext, Grammar::GoToContext,
                 Grammar::SimpleContext, Grammar::FindContext, Grammar::ComputeContext,
                 Grammar::SelectHeadingContext, Grammar::CaseHeadingContext, Grammar::ClosureHeadingContext,
                 Grammar::SectionHeadingContext, Grammar::CreateOrDestroyContext,
                 Grammar::CreateOrDestroyEveryContext, Grammar::FileInContext, Grammar::RemoveFromContext,
                 Grammar::ReserveContext, Grammar::ReleaseContext, Grammar::ResetTotalsContext,
                 Grammar::ScheduleContext, Grammar::NoticeActionContext, Grammar::WaitTimeContext,
                 Grammar::WaitUntilContext, Grammar::SuspendContext, Grammar::SimulateUntilContext,
                 Grammar::RequestContext, Grammar::FailContext, Grammar::ReportContext,
                 Grammar::DiagnoseContext>(builder, rule, statement.node);
  if (!isBuilt) buildTransfer(text, rule, statement);
  return statement;
}

}  // namespace elapse::syntax
