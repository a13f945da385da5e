#include "compiler/check/set_routines.h"

#include "compiler/syntax/ast.h"

namespace elapse {
namespace {

using namespace build;

class SetWriter {
 public:
  SetWriter(const Ownership& ownership, Routine& routine)
      : ownership_(ownership), set_(*ownership.set), routine_(routine) {
    addArgumentLocals(routine);
    for (std::size_t index = 0; index < ownerArguments(ownership).size(); ++index) {
      owner_.push_back(argument(index + 1));
    }
    before_ = variable(addLocal(routine, "", member().type));
    behind_ = variable(addLocal(routine, "", member().type));
  }

  Node file() {
    const Node neighbour = argument(owner_.size() + 2);
    const Node atFront = block(assign(before_, integer(0)), assign(behind_, owned(ownership_.first)));
    const Node atBack = block(assign(before_, owned(ownership_.last)), assign(behind_, integer(0)));
    Node placing = set_.precedes != nullptr ? byRank()
                                            : when(ast::Position::First, atFront,
                                                   when(ast::Position::Last, atBack,
                                                        when(ast::Position::Before, inFrontOf(neighbour),
                                                             when(ast::Position::After, following(neighbour),
                                                                  set_.isLifo ? atFront : atBack))));
    return block(std::move(placing), assign(linked(set_.predecessor, member()), before_),
                 assign(linked(set_.successor, member()), behind_), relink(member(), member()),
                 assign(linked(set_.membership, member()), addressOf(owned(ownership_.count))), recount(1));
  }

  Node remove() {
    Node unranking = set_.precedes == nullptr
                         ? block()
                         : ifThen(hasIndex(), perform(RuntimeFunction::el_rank_remove,
                                                      addressOf(owned(ownership_.rankRoot)),
                                                      addressOf(linked(set_.rankNode, member()))));
    return block(std::move(unranking), assign(before_, linked(set_.predecessor, member())),
                 assign(behind_, linked(set_.successor, member())), relink(behind_, before_),
                 assign(linked(set_.predecessor, member()), integer(0)),
                 assign(linked(set_.successor, member()), integer(0)),
                 assign(linked(set_.membership, member()), integer(0)), recount(-1));
  }

 private:
  [[nodiscard]] Node argument(std::size_t index) const { return variable(*routine_.locals[index]); }
  [[nodiscard]] Node member() const { return argument(0); }
  static Node linked(const Variable* link, Node of) { return linkedAttribute(*link, std::move(of)); }

  [[nodiscard]] Node owned(const Variable* attribute) const {
    Node place = ownerAttribute(*attribute, owner_, ownership_.name);
    place.isTrusted = place.op == Op::Variable && attribute->storage == Storage::Attribute;
    return place;
  }

  [[nodiscard]] Node recount(std::int64_t change) const {
    Node counting = increase(owned(ownership_.count), change);
    counting.operands.back().isTrusted = true;
    return counting;
  }

  [[nodiscard]] Node when(ast::Position position, Node then, Node otherwise) const {
    Node matches = compare(Op::Equal, argument(owner_.size() + 1), integer(static_cast<int>(position)));
    return ifElse(std::move(matches), std::move(then), std::move(otherwise));
  }

  [[nodiscard]] Node inFrontOf(const Node& neighbour) const {
    return block(assign(before_, linked(set_.predecessor, neighbour)), assign(behind_, neighbour));
  }

  [[nodiscard]] Node following(const Node& neighbour) const {
    return block(assign(before_, neighbour), assign(behind_, linked(set_.successor, neighbour)));
  }

  [[nodiscard]] Node hasIndex() const { return isNotZero(owned(ownership_.rankRoot)); }

  [[nodiscard]] Node enterInIndex(const Node& entered, Node precedes) const {
    return runtime(RuntimeFunction::el_rank_insert, before_.type, addressOf(owned(ownership_.rankRoot)),
                   addressOf(linked(set_.rankNode, entered)), entered, std::move(precedes));
  }

  // The members are in order already, so none is compared.
  [[nodiscard]] Node makeIndex() const {
    return block(assign(behind_, owned(ownership_.first)), label(1), enterInIndex(behind_, integer(0)),
                 assign(behind_, linked(set_.successor, behind_)), ifThen(isNotZero(behind_), goTo(1)));
  }

  // A set has no index until a member arrives out of order, and loses it again when it is empty.
  [[nodiscard]] Node byRank() const {
    const Routine& precedes = *set_.precedes;
    const Node isEarly = variable(addLocal(routine_, "", kBooleanType));
    Node compareWithLast =
        block(assign(isEarly, call(precedes, list(convert(member(), precedes.given[0]),
                                                  convert(before_, precedes.given[1])))),
              failIf(either(either(hasIndex(), compare(Op::NotEqual, before_, owned(ownership_.last))),
                            isNotZero(linked(set_.membership, member()))),
                     "a ranked set cannot be changed by the function that ranks its members"),
              ifThen(isEarly, makeIndex()));
    return block(
        assign(before_, owned(ownership_.last)),
        ifThen(both(negation(hasIndex()), isNotZero(before_)), std::move(compareWithLast)),
        ifThen(hasIndex(), assign(before_, enterInIndex(member(), nodeOf(Op::RoutineAddress, kIntegerType, {},
                                                                         &precedes)))),
        assign(behind_, choose(isZero(before_), owned(ownership_.first), linked(set_.successor, before_))));
  }

  // Points the two neighbours, or the owner at either end, at these.
  [[nodiscard]] Node relink(const Node& forward, const Node& backward) const {
    return block(ifElse(isZero(before_), assign(owned(ownership_.first), forward),
                        assign(linked(set_.successor, before_), forward)),
                 ifElse(isZero(behind_), assign(owned(ownership_.last), backward),
                        assign(linked(set_.predecessor, behind_), backward)));
  }

  const Ownership& ownership_;
  const Set& set_;
  Routine& routine_;
  Nodes owner_;
  Node before_;
  Node behind_;
};

}  // namespace

std::vector<Type> ownerArguments(const Ownership& ownership) {
  const Variable& count = *ownership.count;
  std::vector<Type> types;
  if (count.storage == Storage::Attribute) types.push_back(referenceTo(*count.owner));
  types.insert(types.end(), static_cast<std::size_t>(count.type.rank), kIntegerType);
  return types;
}

Node ownerAttribute(const Variable& attribute, const Nodes& owner, const std::string& spelling) {
  auto next = owner.begin();
  const bool hasObject = attribute.storage == Storage::Attribute;
  Node place = hasObject ? build::attribute(attribute, *next++, spelling) : variable(attribute);
  while (next != owner.end()) place = element(std::move(place), *next++, attribute.name);
  return place;
}

Node memberAttribute(const Variable& attribute, Node member, const std::string& spelling) {
  if (attribute.storage == Storage::Attribute)
    return build::attribute(attribute, std::move(member), spelling);
  return element(variable(attribute), std::move(member), attribute.name);
}

Node linkedAttribute(const Variable& attribute, Node member) {
  Node place = memberAttribute(attribute, std::move(member), "a member");
  place.isTrusted = place.op == Op::Variable;
  return place;
}

void writeFileRoutine(const Ownership& ownership, Routine& routine) {
  setBody(routine, SetWriter(ownership, routine).file());
}

void writeRemoveRoutine(const Ownership& ownership, Routine& routine) {
  setBody(routine, SetWriter(ownership, routine).remove());
}

}  // namespace elapse
