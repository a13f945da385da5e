#include <algorithm>

#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

constexpr int kStandardOutput = 6;
constexpr int kStandardError = 98;

bool isStep(const Expr& expr) {
  return (expr.kind == Kind::Prefix || expr.kind == Kind::Postfix) && expr.text.size() == 2;
}

// `"a" + b + c` as its three parts. Only after a string is every `+` known to join.
void splitConcatenation(const Expr& expr, std::vector<const Expr*>& parts) {
  const Expr* first = &expr;
  while (first->kind == Kind::Binary && first->text == "+") first = &first->operands[0];
  if (first == &expr || first->kind != Kind::String) return parts.push_back(&expr);
  splitConcatenation(expr.operands[0], parts);
  parts.push_back(&expr.operands[1]);
}

}  // namespace

Translator::Local& Translator::addLocal(const std::string& name, Type type, Location where) {
  const auto isSame = [&](const Local& local) { return local.isInScope && local.variable.javaName == name; };
  if (std::ranges::any_of(locals_, isSame)) error(where, "declared-twice", "`{}` is declared twice", name);
  return locals_.emplace_back(Local{{name, namer_.claim(name), type, false, nullptr, {}}});
}

const Variable& Translator::addArgument(const std::string& name, Type type, Location where) {
  return addLocal(name, type, where).variable;
}

void Translator::declare(const std::string& name, Type type, const Expr* initial, Location where) {
  const Variable& local = addLocal(name, type, where).variable;
  out_.line(fmt::format("define {} as {} {}", local.name, withArticle(model_.mode(type)),
                        type.rank > 0 ? "array" : "variable"));
  if (initial != nullptr) assign({Kind::Name, name, initial->spot, {}, {}}, *initial, false);
}

void Translator::statements(const Statement& block) {
  for (const Statement& one : block.body) statement(one);
}

void Translator::scoped(const Statement& block) {
  const std::size_t outer = locals_.size();
  statements(block);
  for (std::size_t at = outer; at < locals_.size(); ++at) locals_[at].isInScope = false;
}

void Translator::statement(const Statement& one) {
  switch (one.kind) {
    case Statement::Kind::Block: return scoped(one);
    case Statement::Kind::Comment: return out_.comment(one.text);
    case Statement::Kind::Expression: return effect(one.values[0]);
    case Statement::Kind::Loop: return loop(one);
    case Statement::Kind::Declaration:
      return declare(one.text, resolve(one.type), one.values.empty() ? nullptr : one.values.data(),
                     one.spot.where());
    case Statement::Kind::If:
      out_.open("if " + valueAs(one.values[0], {Base::Boolean}).text);
      for (const Statement& branch : one.body) {
        if (&branch != one.body.data()) {
          out_.close("else");
          out_.indent();
        }
        scoped(branch);
      }
      return out_.close("always");
    case Statement::Kind::Jump:
      if (one.text == "return") return out_.line("return");
      if (loops_.empty()) error(one.spot.where(), "java-syntax", "`{}` stands outside any loop", one.text);
      if (one.text == "break") return out_.line("leave");
      for (const Statement& step : std::span(loops_.back()->body).subspan(1)) statement(step);
      return out_.line("cycle");
  }
}

void Translator::loop(const Statement& one) {
  out_.line("while " + (one.values.empty() ? "true" : valueAs(one.values[0], {Base::Boolean}).text));
  out_.open("do");
  loops_.push_back(&one);
  statements(one);
  loops_.pop_back();
  out_.close("loop");
}

void Translator::forEachIndex(const Variable& array, const std::string& counter,
                              const std::function<void()>& body) {
  const Variable* index = lookUp(counter);
  if (index == nullptr || index->element != nullptr || !index->type.is(Base::Integer))
    declare(counter, {Base::Integer}, nullptr, array.element->location);
  out_.line(fmt::format("for {} = 0 to dim.f({}) - 1", lookUp(counter)->name, array.name));
  out_.open("do");
  body();
  out_.close("loop");
}

Code Translator::place(const Expr& expr) {
  Code code = value(expr);
  const bool isPlace = expr.kind == Kind::Name || expr.kind == Kind::Index || expr.kind == Kind::Member;
  if (!isPlace || code.variable == nullptr)
    error(expr.spot.where(), "java-syntax", "this cannot be assigned to");
  return code;
}

void Translator::store(const Code& place, const std::string& statement, bool publishes) {
  out_.line(place.variable->isState && !publishes ? "quietly " + statement + " endquietly" : statement);
  // Only a change to an element publishes itself.
  if (place.variable->isState && publishes && place.type.rank > 0) out_.line("publish " + place.text);
}

void Translator::assign(const Expr& target, const Expr& source, bool publishes) {
  if (source.kind == Kind::Conditional) {
    out_.open("if " + valueAs(source.operands[0], {Base::Boolean}).text);
    assign(target, source.operands[1], publishes);
    out_.close("else");
    out_.indent();
    assign(target, source.operands[2], publishes);
    return out_.close("always");
  }
  if (isStep(source) && source.kind == Kind::Prefix) {
    effect(source);
    return assign(target, source.operands[0], publishes);
  }
  const Code left = place(target);
  store(left, left.text + " = " + valueAs(source, left.type).text, publishes);
}

// As in Java, the result is cast to the type of the target.
void Translator::update(const Expr& target, const std::string& operation, const Code& amount) {
  const Code left = place(target);
  if (left.type.isNumber() && fits(amount.type, left.type) && (operation == "+" || operation == "-")) {
    const std::string_view form = operation == "+" ? "add {} to {}" : "subtract {} from {}";
    return store(left, fmt::format(fmt::runtime(form), amount.at(Level::Sum), left.text), false);
  }
  if (target.kind == Kind::Index && !value(target.operands[1]).isHarmless) {
    error(target.spot.where(), "java-construct",
          "`{}=` with this index cannot be imported; put the index in a local variable", operation);
  }
  Code result = binary(operation, left, amount, target.spot);
  if (left.type.is(Base::Integer) && result.type.is(Base::Double))
    result = {"trunc.f(" + result.text + ')', left.type};
  require(result, left.type, target.spot);
  store(left, left.text + " = " + result.text, false);
}

void Translator::effect(const Expr& expr) {
  if (isStep(expr)) return update(expr.operands[0], expr.text.substr(1), {"1", {Base::Integer}});
  if (expr.kind == Kind::Assignment) {
    if (expr.text == "=") return assign(expr.operands[0], expr.operands[1], false);
    return update(expr.operands[0], expr.text.substr(0, 1), value(expr.operands[1]));
  }
  if (expr.kind != Kind::Call && expr.kind != Kind::MethodCall)
    error(expr.spot.where(), "java-syntax", "this is not a statement");
  if (callStatement(expr)) return;
  // The call may still draw a random number, or fail.
  const Code result = value(expr);
  const std::string unused = namer_.claim("unused");
  out_.line(fmt::format("define {} as {} variable", unused, withArticle(model_.mode(result.type))));
  out_.line(unused + " = " + result.text);
}

void Translator::publish(const Expr& target) {
  const Code changed = place(target);
  out_.line(target.kind == Kind::Index ? changed.text + " = " + changed.text : "publish " + changed.text);
}

bool Translator::callStatement(const Expr& expr) {
  const bool isPlain = expr.kind == Kind::Call;
  const Values arguments = Values(expr.operands).subspan(isPlain ? 0 : 1);
  const std::string owner = isPlain ? "this" : dottedName(expr.operands[0]);
  if (owner == "this" && expr.text == "firePropertyChange") {
    firePropertyChange(expr, arguments);
  } else if (owner == "this" && (expr.text == "waitDelay" || expr.text == "interrupt")) {
    edgeCall(expr, arguments);
  } else if ((owner == "System.out" || owner == "System.err") &&
             (expr.text == "println" || expr.text == "print") && arguments.size() <= 1) {
    print(arguments, expr.text == "println", owner == "System.out" ? kStandardOutput : kStandardError);
  } else if (isPlain || !className(expr.operands[0]).empty()) {
    return false;
  } else {
    const Code object = value(expr.operands[0]);
    if (object.type.is(Base::List) && object.variable != nullptr)
      return listStatement(expr, object, arguments);
    if (!object.type.is(Base::Entity) || expr.text != "stampTime" || !arguments.empty()) return false;
    out_.line("call Stamp_Time(" + object.text + ')');
  }
  return true;
}

bool Translator::listStatement(const Expr& expr, Code list, Values arguments) {
  const std::string key = fmt::format("{}/{}", expr.text, arguments.size());
  const bool appends = key == "add/1" || key == "addLast/1" || key == "offer/1";
  const bool inserts = key == "addFirst/1" || key == "push/1" || key == "add/2";
  // An old file's list has no item type, so the first thing added gives it one.
  if (list.type.item == Base::Unknown && (appends || inserts)) {
    const Type added = value(arguments.back()).type;
    if (added.rank == 0 && added.base < Base::List) list.type.item = list.variable->type.item = added.base;
  }
  const auto item = [&] { return valueAs(arguments.back(), list.type.listed()).at(Level::Sum); };
  const auto position = [&] { return '(' + valueAs(arguments[0], {Base::Integer}).text + " + 1)"; };
  if (appends) {
    out_.line(fmt::format("append {} to {}", item(), list.text));
  } else if (inserts) {
    out_.line(fmt::format("insert {} into {} at {}", item(), list.text, key == "add/2" ? position() : "1"));
  } else if (key == "clear/0") {
    out_.line("empty " + list.text);
  } else if (key == "removeFirst/0" || key == "remove/0" || key == "pop/0") {
    out_.line("drop item 1 from " + list.text);
  } else if (key == "remove/1") {
    const Type given = value(arguments[0]).type;
    const bool isPosition = given.is(Base::Integer) && !given.isBoxed;
    out_.line(
        fmt::format("drop {} from {}", isPosition ? "item " + position() : "any one " + item(), list.text));
  } else {
    return false;
  }
  return true;
}

void Translator::print(Values arguments, bool endsLine, int unit) {
  std::vector<const Expr*> parts;
  if (!arguments.empty()) splitConcatenation(arguments[0], parts);
  std::vector<std::string> values;
  std::vector<std::string> formats;
  for (const Expr* part : parts) {
    if (part->kind != Kind::String) {
      const Code shown = value(*part);
      const bool isWhole = shown.type.is(Base::Integer);
      values.push_back((isWhole ? shown : asText(shown, part->spot)).at(Level::Sum));
      formats.emplace_back(isWhole ? "i 0" : "t *");
      continue;
    }
    for (std::size_t start = 0; start < part->text.size();) {
      const std::size_t end = std::min(part->text.find('\n', start), part->text.size());
      if (end > start) formats.push_back(quoted(part->text.substr(start, end - start), part->spot.where()));
      if (end < part->text.size()) formats.emplace_back("/");
      start = end + 1;
    }
  }
  if (endsLine) formats.emplace_back("/");
  if (formats.empty()) return;
  out_.line(fmt::format("write {}as {}{}", values.empty() ? "" : joined(values) + ' ', joined(formats),
                        unit == kStandardOutput ? "" : fmt::format(" using unit {}", unit)));
}

void Translator::firePropertyChange(const Expr& expr, Values arguments) {
  if (arguments.size() < 2 || arguments.size() > 3 || arguments[0].kind != Kind::String ||
      arguments[0].text.empty()) {
    error(expr.spot.where(), "java-method",
          "`firePropertyChange` can be imported only with a name in quotes, then a value, or an old and a "
          "new one");
  }
  const Code latest = value(arguments.back());
  if (latest.type.is(Base::Null))
    error(arguments.back().spot.where(), "java-type", "a property that is just `null` cannot be imported");
  graph_.properties.insert(arguments[0].text);
  out_.line(fmt::format("publish {} as {}{}", latest.at(Level::Sum), value(arguments[0]).text,
                        arguments.size() == 3 ? " replacing " + value(arguments[1]).at(Level::Sum) : ""));
}

}  // namespace elapse::viskit
