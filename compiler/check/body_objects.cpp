// Creating and destroying objects and entities, and reserving and releasing arrays.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/set_routines.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;

Node releaseArray(const Node& array, const std::string& spelling) {
  return block(perform(RuntimeFunction::el_array_release, array, text(spelling)), assign(array, integer(0)));
}

const ast::Expr& headOf(const ast::Expr& expr) {
  return expr.kind == ast::ExprKind::Apply ? headOf(expr.operands.front()) : expr;
}

const Ownership* ownershipWith(const Variable& attribute) {
  for (const auto& symbol : attribute.module->symbols) {
    const auto* owner = symbol->as<Ownership>();
    if (owner != nullptr &&
        (owner->first == &attribute || owner->last == &attribute || owner->count == &attribute))
      return owner;
  }
  return nullptr;
}

}  // namespace

Node Body::check(const ast::CreateOrDestroy& action, Location /*location*/) {
  const ast::Expr& subject = action.subject;
  const Class* type = entityNamed(subject);
  if (action.called && type == nullptr) {
    type = subject.kind == ast::ExprKind::Path ? names_.requireClass(*subject.path) : nullptr;
    if (subject.kind != ast::ExprKind::Path)
      names_.reportUnknown({{ast::spell(subject), subject.location}}, "class");
    if (type == nullptr) {
      hasLostStatements_ = true;
      return block();
    }
  }
  if (type != nullptr && (type->isPermanent() || type == checker_.program.processClass)) {
    diagnostics_
        .error(subject.location, "not-created-singly", "a {} cannot be {} by itself", type->name,
               action.destroys ? "destroyed" : "created")
        .hint(type->isPermanent() ? fmt::format("it is permanent: write `{} every {}`",
                                                action.destroys ? "destroy" : "create", type->name)
                                  : "name the kind of process");
    return block();
  }
  const ast::Expr& target = action.called ? action.called : subject;
  if (action.destroys) return destroyObject(target, type);
  return type != nullptr
             ? assign(target, create(*type), type->variable != nullptr ? kIntegerType : referenceTo(*type))
             : createObject(target);
}

Node Body::createObject(const ast::Expr& target) {
  const Class* named = target.kind == ast::ExprKind::Path ? names_.findClass(*target.path) : nullptr;
  Place into = place(target, named != nullptr ? referenceTo(*named) : kNoType);
  const Type type = into.read.type;
  if (type.is(Mode::Reference) &&
      (type.referent->classKind == ClassKind::Object || type.referent->variable != nullptr)) {
    return store(std::move(into), create(*type.referent));
  }
  if (type.isError()) return block();
  Diagnostic& error =
      diagnostics_.error(target.location, "create-needs-reference",
                         "`{}` is {}, so it has no class to create", ast::spell(target), describe(type));
  error.hint("define it as a reference variable, or write `create a Class called X`");
  hintAtUndeclared(error, target);
  return block();
}

Node Body::destroyObject(const ast::Expr& subject, const Class* entity) {
  Node reference = value(subject);
  if (entity != nullptr) reference = coerce(std::move(reference), referenceTo(*entity), subject);
  if (!reference.type.is(Mode::Reference)) reference = coerce(std::move(reference), kPointerType, subject);
  Node action = node(Op::Destroy, kNoType, std::move(reference));
  action.text = ast::spell(subject);
  return action;
}

Node Body::check(const ast::Every& every, Location /*location*/) {
  Nodes steps;
  for (const ast::Expr& expr : every.entities) {
    const ast::Expr& head = headOf(expr);
    const Class* entity = head.kind == ast::ExprKind::Path ? names_.requireClass(*head.path) : nullptr;
    if (entity == nullptr) continue;
    if (!entity->isPermanent() || expr.operands.size() > 2) {
      diagnostics_
          .error(expr.location, "every-needs-permanent",
                 "`every` needs a permanent entity, with at most a count")
          .hint("others are created and destroyed one at a time");
      continue;
    }
    checker_.dependOn(*entity);
    if (!every.destroys) {
      steps.push_back(createEvery(*entity, expr));
      continue;
    }
    for (const Variable* attribute : checker_.preamble.attributesOf(*entity))
      steps.push_back(releaseArray(variable(*attribute), attribute->name));
    steps.push_back(build::assign(variable(*entity->count), integer(0)));
  }
  return blockOf(std::move(steps));
}

Node Body::createEvery(const Class& entity, const ast::Expr& expr) {
  Nodes steps;
  const Node count = variable(*entity.count);
  if (expr.operands.size() == 2) steps.push_back(build::assign(count, value(expr.operands[1], kIntegerType)));
  steps.push_back(failIf(compare(Op::Less, count, integer(1)),
                         fmt::format("cannot create every `{0}` while `n.{0}` is below 1", entity.name)));
  for (const Variable* attribute : checker_.preamble.attributesOf(entity)) {
    // The arrays of a compound entity appear with the last of its parts.
    std::vector<std::pair<Node, Node>> extents;
    Node allExist = boolean(true);
    for (const Class* part : attribute->entities) {
      extents.emplace_back(integer(1), variable(*part->count));
      allExist = both(std::move(allExist), compare(Op::Greater, variable(*part->count), integer(0)));
    }
    steps.push_back(
        ifThen(std::move(allExist), reserveArray(variable(*attribute), extents, attribute->name)));
  }
  if (entity.classKind == ClassKind::Resource)
    steps.push_back(build::assign(variable(*entity.variable), integer(1)));
  return blockOf(std::move(steps));
}

Node Body::notAnArray(const ast::Expr& expr) {
  Diagnostic& error =
      diagnostics_.error(expr.location, "not-an-array", "`{}` is not an array", ast::spell(expr));
  error.hint("an array is defined as in `define X as a 1-dimensional double array`");
  hintAtUndeclared(error, expr);
  return invalid();
}

Body::Nodes Body::arraysNamed(const ast::Expr& expr, std::size_t rank, Nodes& steps) {
  const bool isSet = namesSet(expr);
  Resolved resolved = resolve(expr, {.purpose = isSet ? Purpose::Set : Purpose::Assign,
                                     .implicit = kNoType.withRank(static_cast<int>(rank))});
  if (resolved.hasFailed) return {};
  const auto* ownership = resolved.symbol != nullptr ? resolved.symbol->as<Ownership>() : nullptr;
  const Variable* stored = ownership != nullptr         ? ownership->count
                           : resolved.symbol != nullptr ? resolved.symbol->as<Variable>()
                                                        : nullptr;
  // SIMSCRIPT II.5 reserves an array of sets through its attributes.
  if (ownership == nullptr && stored != nullptr && stored->isKeptBySet) {
    ownership = ownershipWith(*stored);
    if (ownership != nullptr) stored = ownership->count;
  }
  Node array = stored != nullptr ? storageOf(*stored, resolved, !resolved.arguments.empty()) : integer(0);
  if (array.type.isError()) return {};
  if (!array.type.isArray() || !resolved.arguments.empty()) {
    notAnArray(expr);
    return {};
  }
  Nodes arrays = list(pinPlace(std::move(array), steps));
  if (ownership == nullptr) return arrays;
  const Nodes owner = indexesOf(arrays.front());
  for (const Variable* side : {ownership->first, ownership->last, ownership->rankRoot}) {
    if (side != nullptr) arrays.push_back(ownerAttribute(*side, owner, resolved.objectSpelling));
  }
  return arrays;
}

Node Body::reserveArray(const Node& array, std::span<const std::pair<Node, Node>> extents,
                        const std::string& spelling) {
  const auto& [low, high] = extents.front();
  Node made = node(Op::NewArray, array.type, low, high);
  made.text = spelling;
  Node rows = extents.size() == 1 ? block() : countedLoop(low, high, [&](const Node& index) {
    return reserveArray(element(array, index, spelling), extents.subspan(1), spelling);
  });
  return ifThen(negation(isLive(array)), block(build::assign(array, std::move(made)), std::move(rows)));
}

Node Body::check(const ast::Reserve& reserve, Location /*location*/) {
  Nodes steps;
  for (const ast::Reserve::Group& group : reserve.groups) {
    std::vector<std::pair<Node, Node>> extents;
    for (const ast::Reserve::Extent& extent : group.extents) {
      if (extent.high.kind == ast::ExprKind::Star) break;
      Node low = extent.low ? pin(value(extent.low, kIntegerType), steps) : integer(1);
      extents.emplace_back(std::move(low), pin(value(extent.high, kIntegerType), steps));
    }
    for (const ast::Expr& expr : group.arrays) {
      if (namesSeeds(expr) && extents.size() == 1) {
        steps.push_back(perform(RuntimeFunction::el_reserve_seeds, extents.front().second));
        continue;
      }
      for (const Node& array : arraysNamed(expr, group.extents.size(), steps)) {
        const bool leavesRows =
            extents.size() < group.extents.size() && std::ssize(group.extents) < array.type.rank;
        if (!extents.empty() && (std::ssize(group.extents) == array.type.rank || leavesRows)) {
          steps.push_back(reserveArray(array, extents, ast::spell(headOf(expr))));
          continue;
        }
        diagnostics_
            .error(expr.location, "reserve-dimensions", "`{}` has {}, but is given {}", ast::spell(expr),
                   counted(static_cast<std::size_t>(array.type.rank), "dimension"),
                   counted(extents.size(), "size"))
            .hint("give one size for each, joined by `by`; write `by *` to leave rows for later");
        break;
      }
    }
  }
  return blockOf(std::move(steps));
}

bool Body::namesSeeds(const ast::Expr& expr) {
  const ast::Expr& head = headOf(expr);
  return head.kind == ast::ExprKind::Path && foldCase(head.path->name.text) == "seed.v" &&
         names_.lookUp(*head.path).empty();
}

Node Body::check(const ast::Release& release, Location /*location*/) {
  Nodes steps;
  for (const ast::Expr& expr : release.arrays) {
    if (namesSeeds(expr)) {
      steps.push_back(perform(RuntimeFunction::el_reserve_seeds, integer(0)));
      continue;
    }
    const std::string spelling = ast::spell(headOf(expr));
    const Nodes arrays = arraysNamed(expr, 0, steps);
    if (arrays.size() > 1) {
      steps.push_back(forEachElement(arrays.front(), spelling, [&](Node count) {
        return failIf(isNotZero(std::move(count)),
                      fmt::format("cannot release `{}` while one of its sets has members", spelling));
      }));
    }
    for (const Node& array : arrays) steps.push_back(releaseArray(array, spelling));
  }
  return blockOf(std::move(steps));
}

}  // namespace elapse
