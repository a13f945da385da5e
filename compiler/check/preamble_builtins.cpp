// Resources and random variables. Each is entities, sets and a few routines, which are written here in
// Elapse. In that text `$` stands for the modeller's name; every other name is private to the one
// declaration.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"

namespace elapse {
namespace {

// A claim is a `qc.e`. Those that a process holds form a list from its `f.rs.s`, so that giving back doesn't
// search the other holders. `Request` gives the claim if the process must wait, and `Withdraw` follows the
// wait.
constexpr std::string_view kResourceRoutines = R"(
function Request given Which, Units, Urgency
   define Which, Units as integer variables
   define Urgency as a double variable
   define Claim as a qc.e reference variable
   if process.v = 0  fail "only a process can request `{name}`"  always
   if Units < 0  fail "cannot request " + itot.f(Units) + " units of `{name}`"  always
   create Claim
   who.a(Claim) = process.v  qty.a(Claim) = Units  pty.a(Claim) = Urgency
   resource.a(Claim) = {number}  unit.a(Claim) = Which
   if Units <= u.$(Which)
      call Grant(Claim, Which)
      return with 0
   always
   file Claim in q.$(Which)
   return with Claim
end

routine Withdraw given Claim, Which
   define Claim as a qc.e reference variable
   define Which as an integer variable
   if Claim is not in q.$(Which)  return  always
   remove Claim from q.$(Which)
   destroy Claim
   call Serve(Which)
end

routine Grant given Claim, Which
   define Claim as a qc.e reference variable
   define Which as an integer variable
   subtract qty.a(Claim) from u.$(Which)
   file Claim in x.$(Which)
   s.rs.s(Claim) = f.rs.s(who.a(Claim))
   f.rs.s(who.a(Claim)) = Claim
end

routine Serve given Which
   define Which as an integer variable
   define Claim as a qc.e reference variable
   Claim = f.q.$(Which)
   while Claim <> 0 and qty.a(Claim) <= u.$(Which)
   do
      remove Claim from q.$(Which)
      call Grant(Claim, Which)
      if m.ev.s(who.a(Claim)) = 0  schedule the who.a(Claim) now  always
      Claim = f.q.$(Which)
   loop
end

routine Relinquish given Which, Units
   define Which, Units as integer variables
   define Claim as a qc.e reference variable
   if process.v = 0  fail "only a process can relinquish `{name}`"  always
   Claim = f.rs.s(process.v)
   if Claim <> 0 and qty.a(Claim) = Units > 0 and resource.a(Claim) = {number} and unit.a(Claim) = Which
      f.rs.s(process.v) = s.rs.s(Claim)
      remove Claim from x.$(Which)
      destroy Claim
   else
      call Pay_Off(Which, Units)
   always
   add Units to u.$(Which)
   call Serve(Which)
end

routine Pay_Off given Which, Units
   define Which, Units, Owed, Part as integer variables
   define Claim, Kept, Following as qc.e reference variables
   if Units < 0  fail "cannot relinquish " + itot.f(Units) + " units of `{name}`"  always
   Owed = Units
   Following = f.rs.s(process.v)
   while Following <> 0 and (Owed > 0 or Units = 0)
   do
      Claim = Following
      Following = s.rs.s(Claim)
      if resource.a(Claim) = {number} and unit.a(Claim) = Which
         Part = min.f(Owed, qty.a(Claim))
         subtract Part from Owed
         subtract Part from qty.a(Claim)
         if qty.a(Claim) = 0
            if Kept = 0  f.rs.s(process.v) = Following  else  s.rs.s(Kept) = Following  always
            remove Claim from x.$(Which)
            destroy Claim
            cycle
         always
      always
      Kept = Claim
   loop
   if Owed > 0
      fail "the process `" + name.a(process.v) + "` relinquishes " + itot.f(Units) + " of `{name}(" +
         itot.f(Which) + ")`, but holds " + itot.f(Units - Owed)
   always
end
)";

// `prob.a` is kept cumulative. Chances that add up to 1 are individual ones.
constexpr std::string_view kRandomRoutines = R"(
routine Load {given}
   define Entry as a random.e reference variable
   define Chance, Total as double variables
   while {table} is not empty
   do
      remove the first Entry from {table}
      destroy Entry
   loop
   until mark.f
   do
      read Chance
      if Chance < 0 or Chance > 1
         call fail.data.r("the probability " + rtot.f(Chance) + " in the table `{name}` is not between 0 and 1")
      always
      create Entry
      prob.a(Entry) = Chance
      read {value}(Entry)
      file Entry in {table}
      add Chance to Total
   loop
   if abs.f(Total - 1) <= 0.0005
      Total = 0
      for each Entry in {table}
      do
         add prob.a(Entry) to Total
         prob.a(Entry) = Total
      loop
   else
      Total = 0
      for each Entry in {table} while prob.a(Entry) >= Total  Total = prob.a(Entry)
      if Entry <> 0 or abs.f(Total - 1) > 0.0005
         call fail.data.r("the probabilities of the table `{name}` neither add up to 1 nor rise to 1")
      always
   always
   prob.a(l.{table}) = 1
end

function Draw {given}
   define Entry, Before as random.e reference variables
   define Chance as a double variable
   if {table} is empty  fail "the table of the random variable `{name}` has not been read"  always
   Chance = random.f(stream.f)
   Entry = f.{table}
   while prob.a(Entry) < Chance and s.$(Entry) <> 0  Entry = s.$(Entry)
   Before = p.$(Entry)
   if not {linear} or Before = 0  return with {value}(Entry)  always
   return with {value}(Before) + ({value}(Entry) - {value}(Before)) *
      (Chance - prob.a(Before)) / (prob.a(Entry) - prob.a(Before))
end
)";

Tokens instantiate(const std::string& text, const ast::Name& name, const Expansion& scope,
                   Diagnostics& diagnostics) {
  Tokens tokens = lexText(text, name.location, &scope, diagnostics);
  for (Token& token : tokens) {
    if (token.kind != TokenKind::Word || token.text.back() != '$') continue;
    token.text.replace(token.text.size() - 1, 1, name.text);
    token.scope = name.scope;
  }
  return tokens;
}

}  // namespace

const Class& Preamble::builtinEntity(const ast::Name& name,
                                     const std::vector<std::pair<std::string, Type>>& attributes) {
  const Class* entity = declareEntity(name, ast::EntityKind::Temporary);
  if (entity == nullptr) entity = &checker_.module.make<Class>(name.text, name.location);
  for (const auto& [attributeName, type] : attributes) {
    const ast::Name full{attributeName, name.location};
    const Type resolved = type.is(Mode::Reference) && type.referent == nullptr ? referenceTo(*entity) : type;
    bindGenerated(full, makeVariable({entity, true}, full, resolved), entity);
  }
  return *entity;
}

void Preamble::addResource(Class& resource, const ast::Name& name) {
  const Location location = name.location;
  if (waitingClaims_ == nullptr) {
    const Class& process = *checker_.program.processClass;
    const Class& claim = builtinEntity({"qc.e", location}, {{"who.a", referenceTo(process)},
                                                            {"qty.a", kIntegerType},
                                                            {"pty.a", kDoubleType},
                                                            {"resource.a", Type{Mode::Integer4}},
                                                            {"unit.a", Type{Mode::Integer4}},
                                                            {"s.rs.s", Type{Mode::Reference}}});
    const ast::Name holdings{"f.rs.s", location};
    bindGenerated(holdings, makeVariable({&process, true}, holdings, referenceTo(claim)), &process);
    waitingClaims_ = addMembership({&claim, true}, {"q.rs.s", location});
    grantedClaims_ = addMembership({&claim, true}, {"x.rs.s", location});
    if (waitingClaims_ == nullptr || grantedClaims_ == nullptr) return;
    memberships_.at(waitingClaims_).keys = {{.attribute = {{"pty.a", location}}}};
  }
  const Holder holder{.entities = {&resource}};
  Variable& available = makeVariable(holder, prefixed("u.", name), kIntegerType);
  bindGenerated(prefixed("u.", name), available, nullptr);
  awaitingDefine_.insert(&available);
  addSharedSet(holder, prefixed("q.", name), *waitingClaims_);
  addSharedSet(holder, prefixed("x.", name), *grantedClaims_);

  const Expansion& scope = checker_.definitions.newScope({location, name.text, checker_.module.key});
  const Type claim = referenceTo(*waitingClaims_->member);
  const auto declareRoutine = [&](const char* spelled, std::vector<Type> given, Type result = kNoType) {
    Routine& routine = checker_.makeHiddenRoutine(spelled, location, std::move(given), result);
    names_.bind({spelled, location, &scope}, routine);
    return &routine;
  };
  resource.request = declareRoutine("Request", {kIntegerType, kIntegerType, kDoubleType}, claim);
  resource.withdraw = declareRoutine("Withdraw", {claim, kIntegerType});
  resource.queue = waitingClaims_;
  resource.relinquish = declareRoutine("Relinquish", {kIntegerType, kIntegerType});
  const std::string text =
      fmt::format(kResourceRoutines, fmt::arg("name", name.text), fmt::arg("number", resource.index));
  checker_.routines.readBuiltin(instantiate(text, name, scope, diagnostics_));
}

void Preamble::addSharedSet(const Holder& holder, const ast::Name& name, const Set& set) {
  const ScopedValue scalar(context_.background.rank, holder.entities.empty() ? context_.background.rank : 0);
  addOwnership(holder, {name}, &set);
  defer(Stage::Owners, [this, name, &set] {
    names_.bind(prefixed("p.", name), *set.predecessor, set.member);
    names_.bind(prefixed("s.", name), *set.successor, set.member);
    names_.bind(prefixed("m.", name), *set.membership, set.member);
  });
}

void Preamble::addRandomVariable(const Holder& holder, const ast::Name& name, bool isLinear) {
  if (randomEntries_ == nullptr) {
    const Class& entry =
        builtinEntity({"random.e", name.location},
                      {{"prob.a", kDoubleType}, {"ivalue.a", kIntegerType}, {"rvalue.a", kDoubleType}});
    randomEntries_ = addMembership({&entry, true}, {"random.s", name.location});
  }
  Variable* variable = randomEntries_ != nullptr ? addAttribute(holder, name) : nullptr;
  if (variable == nullptr) return;
  variable->isComputed = true;
  if (variable->type.mode == Mode::None) variable->type.mode = Mode::Double;
  addSharedSet(holder, name, *randomEntries_);
  defer(Stage::Accessors, [this, variable, name, isLinear] { addSampler(*variable, name, isLinear); });
}

void Preamble::addSampler(Variable& variable, const ast::Name& name, bool isLinear) {
  if (isLinear && variable.type.withRank(0).isWhole()) variable.type.mode = Mode::Double;
  if (!variable.type.withRank(0).isNumber()) {
    diagnostics_.error(name.location, "random-not-numeric", "the random variable `{}` must be a number",
                       name.text);
    return;
  }
  std::vector<Type> given(static_cast<std::size_t>(variable.type.rank), kIntegerType);
  if (variable.storage == Storage::Attribute) given.insert(given.begin(), referenceTo(*variable.owner));
  const Expansion& scope = checker_.definitions.newScope({name.location, name.text, checker_.module.key});
  Routine& draw = checker_.makeHiddenRoutine("Draw", name.location, given, variable.type.withRank(0));
  Routine& load = checker_.makeHiddenRoutine("Load", name.location, given);
  for (Routine* routine : {&draw, &load}) {
    routine->owner = context_.owner;
    names_.bind({routine->name, name.location, &scope}, *routine);
  }
  variable.reader = &draw;
  variable.loader = &load;

  Routine& stream = checker_.makeHiddenRoutine("stream.f", name.location, {}, kIntegerType);
  names_.bind({stream.name, name.location, &scope}, stream);
  checker_.routines.writeLater(stream, [number = streams_[&variable]](Body& body) {
    return build::node(Op::Return, kNoType, number ? body.value(number, kIntegerType) : build::integer(1));
  });

  std::string subscripts;
  for (std::size_t index = 0; index < given.size(); ++index) {
    subscripts += fmt::format("{}Of{}", index == 0 ? "" : ", ", index);
  }
  if (!subscripts.empty()) subscripts = '(' + subscripts + ')';
  const std::string text =
      fmt::format(kRandomRoutines, fmt::arg("name", name.text), fmt::arg("given", subscripts),
                  fmt::arg("table", '$' + subscripts),
                  fmt::arg("value", variable.type.withRank(0).isWhole() ? "ivalue.a" : "rvalue.a"),
                  fmt::arg("linear", isLinear ? "0 = 0" : "0 = 1"));
  checker_.routines.readBuiltin(instantiate(text, name, scope, diagnostics_));
}

}  // namespace elapse
