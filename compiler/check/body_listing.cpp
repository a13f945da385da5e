// `list`: each value on a line of its own, as `NAME = value`.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;
using enum RuntimeFunction;

Node joined(Node left, Node right) {
  return runtime(el_concat, kTextType, std::move(left), std::move(right));
}
Node writeText(Node shown) { return perform(el_write_text, std::move(shown), integer(-1)); }

bool isListed(const Variable& attribute) {
  return !attribute.isComputed && !attribute.isKeptBySet && !attribute.holdsNotice && !attribute.isDummy &&
         attribute.type.mode != Mode::Subprogram;
}

// Leaves out what the compiler added, and the private attributes of other modules.
bool isVisible(const Variable& attribute, const Module& user) {
  const auto named = attribute.module->names.find(foldCase(attribute.name));
  return named != attribute.module->names.end() &&
         std::ranges::any_of(named->second, [&](const Binding& binding) {
           return binding.symbol == &attribute && (binding.isPublic || attribute.module == &user);
         });
}

}  // namespace

// `name` ends in an open list of subscripts when `item` is a row.
Node Body::listValue(Node name, Node item, const ast::Expr& source, bool isRow) {
  if (!item.type.isArray()) {
    constexpr std::int64_t kPlaces = 6;
    const Type type = item.type;
    const bool isWords = type.is(Mode::Text) || type.is(Mode::Alpha) || type.is(Mode::Boolean);
    // A width of 0 is as wide as the number needs.
    using Kind = ast::Format::Kind;
    const Kind kind = isWords ? Kind::Text : type.isFractional() ? Kind::Decimal : Kind::Integer;
    return block(writeText(joined(std::move(name), text(isRow ? ") = " : " = "))),
                 writeField(std::move(item), source, kind, integer(isWords ? -1 : 0), integer(kPlaces)),
                 perform(el_write_line));
  }
  Nodes steps;
  const Node array = pin(std::move(item), steps);
  const Node opened = pin(joined(std::move(name), text(isRow ? "," : "(")), steps);
  const Node low = pin(node(Op::ArrayLow, kIntegerType, array), steps);
  steps.push_back(ifThen(
      isZero(array), block(writeText(joined(opened, text("*) is not reserved"))), perform(el_write_line))));
  Node high = arithmetic(Op::Add, low,
                         arithmetic(Op::Subtract, node(Op::ArrayCount, kIntegerType, array), integer(1)));
  steps.push_back(countedLoop(low, std::move(high), [&](const Node& index) {
    return listValue(joined(opened, runtime(el_itot, kTextType, index)),
                     element(array, index, ast::spell(source)), source, true);
  }));
  return blockOf(std::move(steps));
}

Node Body::listAttributes(const Class& type, const Node& reference, const ast::Expr& source) {
  Nodes steps;
  for (const auto& module : checker_.program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* listed = symbol->as<Variable>();
      if (listed == nullptr || !isListed(*listed)) continue;
      const bool isPermanents = listed->entities.size() == 1 && listed->entities.front() == &type;
      const bool isObjects = listed->owner != nullptr && listed->owner != checker_.program.processClass &&
                             type.descendsFrom(*listed->owner);
      if (!(isPermanents || isObjects) || !isVisible(*listed, checker_.module)) continue;
      steps.push_back(
          isObjects ? listValue(text(listed->name), attribute(*listed, reference, ast::spell(source)), source,
                                false)
                    : listValue(joined(text(listed->name + '('), runtime(el_itot, kTextType, reference)),
                                element(variable(*listed), reference, listed->name), source, true));
    }
  }
  return blockOf(std::move(steps));
}

Node Body::listEntities(const ast::List::Item& item) {
  const Class* type =
      item.subject.kind == ast::ExprKind::Path ? names_.findClass(*item.subject.path) : nullptr;
  if (!item.each) {
    Nodes steps;
    Node reference = value(item.called ? item.called : item.subject);
    if (type == nullptr) type = reference.type.is(Mode::Reference) ? reference.type.referent : nullptr;
    if (type == nullptr) return untransferable(reference.type, item.subject, "listed by its attributes");
    reference = pin(
        coerce(std::move(reference), type->isPermanent() ? kIntegerType : referenceTo(*type), item.subject),
        steps);
    steps.push_back(reference.type.isError() ? block() : listAttributes(*type, reference, item.subject));
    return blockOf(std::move(steps));
  }
  if (type == nullptr) {
    names_.reportUnknown({{ast::spell(item.subject), item.subject.location}}, "entity");
    return block();
  }
  if (!item.set) {
    if (type->isPermanent()) {
      return countedLoop(integer(1), variable(*type->count),
                         [&](const Node& index) { return listAttributes(*type, index, item.subject); });
    }
    diagnostics_
        .error(item.subject.location, "each-needs-set", "{} is not permanent, so `each` needs a set",
               type->name)
        .hint("add `in Set`");
    return block();
  }
  SetUse set = setNamed(item.set, true);
  if (set.isEventSet && set.owner.empty()) return eventSetNeedsClass(item.set);
  if (set.ownership == nullptr && !set.isEventSet) return block();
  Driver driver = setDriver(std::move(set), {}, [&](const Node& member) {
    Node reference = coerce(member, type->isPermanent() ? kIntegerType : referenceTo(*type), item.subject);
    return ifThen(isNotZero(member),
                  reference.type.isError() ? block() : listAttributes(*type, reference, item.subject));
  });
  const std::int64_t top = newLabel();
  return block(std::move(driver.start), label(top),
               ifThen(negation(std::move(driver.isOver)), block(std::move(driver.step), goTo(top))));
}

Node Body::check(const ast::List& list, Location /*location*/) {
  Nodes steps;
  for (const ast::List::Item& item : list.items) {
    if (item.attributes) {
      steps.push_back(listEntities(item));
      continue;
    }
    // A bare statistic of an array or a permanent entity stands for those of all its elements.
    const Bindings results =
        item.subject.kind == ast::ExprKind::Path && findLocal(item.subject.path->name) == nullptr
            ? names_.lookUp(*item.subject.path).only(SymbolKind::Result).all()
            : Bindings();
    const Variable* observed =
        results.size() == 1 ? results.front().symbol->as<Result>()->collector->subject : nullptr;
    if (observed != nullptr && observed->storage == Storage::Global && observed->type.rank == 1) {
      const Result& result = *results.front().symbol->as<Result>();
      steps.push_back(forEachElement(variable(*observed), observed->name, [&](const Node& cell) {
        const Node& index = cell.operands.back();
        Resolved subscripted{
            .syntax = &item.subject, .head = &item.subject, .arguments = {{&item.subject, index}}};
        Node name = joined(text(result.name + '('), runtime(el_itot, kTextType, index));
        return listValue(std::move(name), fetchResult(result, subscripted), item.subject, true);
      }));
      continue;
    }
    const bool hasStars =
        item.subject.kind == ast::ExprKind::Apply &&
        std::ranges::all_of(std::span(item.subject.operands).subspan(1),
                            [](const auto& part) { return part.kind == ast::ExprKind::Star; });
    Node shown = pin(whole(item.subject), steps);
    steps.push_back(listValue(text(ast::spell(hasStars ? item.subject.operands.front() : item.subject)),
                              std::move(shown), item.subject, false));
  }
  return usingUnit(list.unit, false, blockOf(std::move(steps)));
}

}  // namespace elapse
