// Writes a syntax tree on one line, as `kind(part, part)`, so that a test can state the tree it expects.
// Expressions are fully parenthesised, blocks stand in braces, and what was not written is `_`.
#pragma once

#include <fmt/format.h>

#include <string>

#include "compiler/syntax/ast.h"

namespace elapse {

class TreeWriter {
 public:
  template <class Node>
  static std::string write(const Node& node) {
    return of(node);
  }

 private:
  template <class Enum>
  static std::string pick(Enum value, std::initializer_list<const char*> names) {
    return names.begin()[static_cast<int>(value)];
  }
  static std::string flag(bool isSet, const char* name) { return isSet ? name : "_"; }

  // Absent parts at the end are left out.
  template <class... Parts>
  static std::string call(const std::string& kind, const Parts&... parts) {
    std::vector<std::string> texts = {of(parts)...};
    while (!texts.empty() && (texts.back() == "_" || texts.back() == "[]")) texts.pop_back();
    return texts.empty() ? kind : fmt::format("{}({})", kind, fmt::join(texts, ", "));
  }

  template <class Item>
  static std::string joined(const std::vector<Item>& items, const char* separator) {
    std::string text;
    for (const Item& item : items) text += (&item == items.data() ? "" : separator) + of(item);
    return text;
  }
  template <class Item>
  static std::string of(const std::vector<Item>& items) {
    return '[' + joined(items, ", ") + ']';
  }
  template <class Item>
  static std::string of(const std::optional<Item>& item) {
    return item ? of(*item) : "_";
  }
  template <class... Nodes>
  static std::string of(const std::variant<Nodes...>& node) {
    return std::visit([](const auto& one) { return of(one); }, node);
  }

  static std::string of(const std::string& text) { return text.empty() ? "_" : text; }
  static std::string of(std::int64_t number) { return std::to_string(number); }
  static std::string of(const Tokens& tokens) { return '<' + spell(tokens) + '>'; }
  static std::string of(const ast::Block& block) { return '{' + joined(block, "; ") + '}'; }
  static std::string of(const ast::Stmt& statement) { return of(statement.node); }
  static std::string of(const ast::Decl& declaration) { return of(declaration.node); }
  static std::string of(const ast::Unit& unit) { return of(unit.node); }
  static std::string of(const ast::Name& name) { return of(name.text); }
  static std::string of(const ast::Path& path) { return of(spell(path)); }

  static std::string of(const ast::Expr& expr) {
    using enum ast::ExprKind;
    if (expr.kind == Use) return of(*expr.use);
    if (expr.operands.empty()) return of(spell(expr));
    const std::string first = of(expr.operands.front());
    if (expr.kind == Apply)
      return first + '(' + joined(std::vector(expr.operands.begin() + 1, expr.operands.end()), ", ") + ')';
    if (expr.kind == Negate || expr.kind == Not) return (expr.kind == Not ? "(not " : "(-") + first + ')';
    ast::Expr shallow = expr;
    for (ast::Expr& operand : shallow.operands) operand = {Integer, {}, of(operand)};
    return '(' + spell(shallow) + ')';
  }

  static std::string of(const ast::Mode& mode) {
    const std::string word =
        mode.referent ? of(mode.referent) + " reference"
                      : pick(mode.word, {"_", "undefined", "integer", "integer2", "integer4", "real",
                                         "double", "alpha", "text", "boolean", "pointer", "subprogram"});
    return mode.rank < 0 ? word : fmt::format("{}^{}", word, mode.rank);
  }
  static std::string of(ast::Lifetime lifetime) { return pick(lifetime, {"_", "saved", "recursive"}); }
  static std::string of(ast::Position position) {
    return pick(position, {"_", "first", "last", "before", "after"});
  }
  static std::string of(ast::TimeUnit unit) { return pick(unit, {"_", "hours", "minutes"}); }
  static std::string of(ast::Statistic statistic) {
    return pick(statistic, {"number", "sum", "mean", "ssq", "msq", "variance", "std", "maximum", "minimum",
                            "histogram"});
  }
  static std::string of(const ast::Signature& node) {
    return node.given || node.yielding ? of(node.given) + "->" + of(node.yielding) : "_";
  }

  static std::string of(const ast::DefineVariables& node) {
    if (node.isParameter) return call("parameter", node.names, node.mode, node.defaultValue);
    if (node.isSubprogram) return call("subprogram", node.names, node.mode, node.signature);
    return call(node.isDummy ? "dummy" : "define", node.names, node.mode, node.lifetime,
                flag(node.monitoredOnLeft, "left"), flag(node.monitoredOnRight, "right"), node.stream);
  }
  static std::string of(const ast::DefineConstants::Item& item) { return call(of(item.name), item.value); }
  static std::string of(const ast::DefineConstants& node) { return call("constants", node.items); }
  static std::string of(const ast::Normally& node) {
    return call("normally", node.mode, node.lifetime, flag(node.generatorIsModern, "modern"));
  }

  static std::string of(const ast::Assign& node) {
    return of(node.target) + pick(node.how, {" = ", " += ", " -= ", " := "}) + of(node.value);
  }
  static std::string of(const ast::Erase& node) { return call("erase", node.targets); }
  static std::string of(const ast::If& node) {
    return "if " + of(node.condition) + ' ' + of(node.then) +
           (node.otherwise.empty() ? "" : " else " + of(node.otherwise));
  }
  static std::string of(const ast::Select::Range& range) {
    return of(range.low) + (range.high ? ".." + of(range.high) : "");
  }
  static std::string of(const ast::Select::Case& node) { return of(node.ranges) + ' ' + of(node.body); }
  static std::string of(const ast::Select& node) {
    return call("select", node.subject, node.cases, node.otherwise);
  }
  static std::string of(const ast::LoopPhrase& node) {
    if (node.condition)
      return call(pick(node.kind, {"", "", "", "while", "until", "with", "unless"}), node.condition);
    if (node.kind == ast::LoopPhrase::Kind::EachEntity) return call("entities", node.entity, node.variable);
    if (node.kind == ast::LoopPhrase::Kind::Count)
      return call(node.backward ? "down" : "up", node.variable, node.from, node.to, node.step);
    return call(node.backward ? "reversed" : "members", node.variable, node.set, node.from,
                flag(node.startsAfter, "after"));
  }
  static std::string of(const ast::Loop& node) {
    const bool hasOutcome = !node.ifFound.empty() || !node.ifNone.empty();
    return joined(node.phrases, " ") + (node.hasDo ? " do " : " ") + of(node.body) +
           (hasOutcome ? " found " + of(node.ifFound) + " none " + of(node.ifNone) : "");
  }
  static std::string of(const ast::Find& node) { return call("find", node.assignments); }
  static std::string of(const ast::Compute::Item& item) {
    return call(of(item.statistic), item.target, item.position);
  }
  static std::string of(const ast::Compute& node) { return call("compute", node.items, node.subject); }
  static std::string of(const ast::Label& node) { return call("label", node.name, node.subscript); }
  static std::string of(const ast::GoTo& node) {
    return call(node.isPer ? "per" : "go", node.labels, node.index);
  }
  static std::string of(const ast::Simple& node) {
    return pick(node.kind, {"leave", "cycle", "here", "ahead", "back", "stop", "start", "halt", "join"});
  }
  static std::string of(const ast::Return& node) { return call("return", node.value); }
  static std::string of(const ast::Call& node) {
    return call("call", node.routine, node.given, node.yielding);
  }
  static std::string of(const ast::Monitor& node) {
    return call(pick(node.kind, {"enter", "to", "from"}), node.operand);
  }
  static std::string of(const ast::CreateOrDestroy& node) {
    return call(node.destroys ? "destroy" : "create", node.subject, node.called);
  }
  static std::string of(const ast::Every& node) {
    return call(node.destroys ? "destroyAll" : "createAll", node.entities);
  }
  static std::string of(const ast::File& node) {
    return call("file", node.member, node.set, node.position, node.neighbour);
  }
  static std::string of(const ast::Remove& node) {
    return call("remove", node.member, node.set, node.position);
  }
  static std::string of(const ast::Reserve::Extent& extent) {
    return (extent.low ? of(extent.low) + ".." : "") + of(extent.high);
  }
  static std::string of(const ast::Reserve::Group& group) {
    return of(group.arrays) + " as " + of(group.extents);
  }
  static std::string of(const ast::Reserve& node) { return call("reserve", joined(node.groups, ", ")); }
  static std::string of(const ast::Release& node) { return call("release", node.arrays); }
  static std::string of(const ast::Reset& node) { return call("reset", node.qualifiers, node.subjects); }
  static std::string of(const ast::Schedule& node) {
    return call(pick(node.which, {"schedule", "reschedule", "scheduleCall"}), node.subject,
                call(pick(node.when, {"now", "at", "in"}), node.time, node.unit), node.given, node.called,
                node.priority);
  }
  static std::string of(const ast::NoticeAction& node) {
    return call(pick(node.kind, {"cancel", "interrupt", "resume", "abort"}), node.subject, node.called);
  }
  static std::string of(const ast::Wait& node) {
    return call(node.isWork ? "work" : "wait", node.amount, node.unit);
  }
  static std::string of(const ast::WaitUntil& node) {
    return call("waitUntil", node.condition, node.description);
  }
  static std::string of(const ast::Suspend& node) { return call("suspend", node.description); }
  static std::string of(const ast::SimulateUntil& node) { return call("simulate", node.time); }
  static std::string of(const ast::Request& node) {
    return call(node.relinquishes ? "relinquish" : "request", node.amount, node.resource, node.priority);
  }
  static std::string of(const ast::Fork& node) { return "fork " + of(node.body); }
  static std::string of(const ast::Protect& node) {
    return "protect " + of(node.body) + " finally " + of(node.finally);
  }
  static std::string of(const ast::Closure::Parameter& parameter) {
    return of(parameter.name) + ": " + of(parameter.mode);
  }
  static std::string of(const ast::Closure& node) {
    return call("closure", node.target, node.result, node.parameters, node.body);
  }
  static std::string of(const ast::Fail& node) { return call("fail", node.message); }
  static std::string of(const ast::Report& node) { return call("report", node.value, node.name); }
  static std::string of(const ast::Format& node) {
    return (node.repeat != 1 ? of(node.repeat) : "") +
           call(pick(node.kind, {"i", "d", "e", "t", "a", "c", "b", "s", "/", "*", "+", "copy"}), node.width,
                node.places);
  }
  static std::string of(const ast::Transfer& node) {
    return call(node.reads ? "read" : "write", node.items,
                node.isBinary      ? "binary"
                : node.isFormatted ? of(node.formats)
                                   : "_",
                node.unit, node.perLine);
  }
  static std::string of(const ast::Print& node) {
    return call("print", node.values, '<' + node.picture + '>');
  }
  static std::string of(const ast::List::Item& item) {
    return item.attributes ? call(item.each ? "each" : "attributes", item.subject, item.called, item.set)
                           : of(item.subject);
  }
  static std::string of(const ast::List& node) { return call("list", node.items, node.unit); }
  static std::string of(const ast::Skip& node) {
    return call(pick(node.what, {"lines", "records", "fields", "page"}), node.count, node.unit);
  }
  static std::string of(const ast::UnitAction& node) {
    return call(pick(node.kind, {"open", "use", "close", "rewind", "trace"}), node.unit,
                flag(node.forOutput, "output"), node.fileName, node.recordSize, flag(node.binary, "binary"),
                flag(node.noError, "noerror"), flag(node.append, "append"));
  }
  static std::string of(const ast::Section& node) {
    return (node.isHeading ? "heading " : node.onNewPage ? "paged " : "section ") + of(node.body);
  }
  static std::string of(const ast::Expand& node) {
    std::string text;
    for (const Template::Piece& piece : node.text.pieces) {
      const auto* hole = piece.hole >= 0 ? &node.holes[static_cast<std::size_t>(piece.hole)] : nullptr;
      text += hole != nullptr ? (hole->isComputed ? "@" : "#") + of(hole->value) : of(piece.tokens);
    }
    return call(pick(node.place, {"expand", "expandPreamble", "expandRoutines"}), text, node.key);
  }
  static std::string of(const ast::Diagnose& node) {
    return call(node.isError ? "error" : "warning", node.message, node.slot);
  }

  // Matches that tie are separated by `|`.
  static std::string of(const Use& use) { return use.first.text + '!' + joined(use.matches, "|"); }
  static std::string of(const Match& match) {
    std::string text;
    for (std::size_t slot = 0; slot < match.slots.size(); ++slot) {
      text += (slot > 0 ? " " : "") + match.prototype->slots[slot].name.text + joined(match.slots[slot], "");
    }
    return '(' + text + ')';
  }

  static std::string of(const ast::DefineRoutines& node) {
    const std::string kind = std::string(node.isForeign   ? "foreign "
                                         : node.isProcess ? "process "
                                                          : "") +
                             (node.isMethod     ? "method"
                              : node.isFunction ? "function"
                                                : "routine");
    return call(kind, node.names, node.result, node.signature, node.symbol, node.library);
  }
  static std::string of(const ast::RankKey& key) {
    return (key.highFirst ? "high " : "low ") + of(key.attribute);
  }
  static std::string of(const ast::DefineSets& node) {
    return call(node.isLifo ? "lifo" : "set", node.names, node.keys,
                node.rank < 0 ? "_" : std::to_string(node.rank));
  }
  static std::string of(const ast::EntitySection& node) {
    return call(pick(node.kind, {"temporary", "permanent", "events", "processes", "resources"}),
                node.included);
  }
  static std::string of(const ast::Clause& clause) {
    return pick(clause.kind, {"", "function ", "step ", "linear ", "method ", "process ", "owns ", "in ",
                              "is ", "overrides "}) +
           of(clause.path);
  }
  static std::string of(const ast::Describe& node) {
    return pick(node.subject, {"every ", "system", "class"}) + joined(node.names, ", ") + ' ' +
           of(node.clauses);
  }
  static std::string of(const ast::External& node) {
    return call(node.areProcesses ? "externalProcesses" : "external", node.names, node.units);
  }
  static std::string of(const ast::PriorityOrder& node) { return call("order", node.notices); }
  static std::string of(const ast::BreakTies& node) { return call("ties", node.notice, node.keys); }
  static std::string of(ast::Hook::Action action) {
    return pick(action, {"create", "destroy", "file", "remove", "schedule", "cancel", "interrupt", "change"});
  }
  static std::string of(const ast::Hook& node) {
    return call(node.isBefore ? "before" : "after", node.actions, node.subject, node.routine);
  }
  static std::string of(const ast::Collect::Item& item) {
    return call(of(item.statistic), item.name, item.qualifier, item.low, item.high, item.width);
  }
  static std::string of(const ast::Collect& node) {
    return call(node.accumulates ? "accumulate" : "tally", node.items, node.subject);
  }
  static std::string of(const ast::BeginClass& node) { return call("begin", node.name); }
  static std::string of(const ast::EndClass& /*node*/) { return "end"; }
  static std::string of(const ast::Definition& node) {
    return pick(node.prototype.kind, {"statement `", "macro `", "declaration `"}) + node.prototype.spelling +
           "` " + of(node.body);
  }
  static std::string of(const ast::MethodsFor& node) { return call("methods", node.owner); }
  static std::string of(const ast::Routine& node) {
    const std::string kind = pick(node.kind, {"main", "initialize", "routine", "function", "left", "right",
                                              "event", "process", "method", "processMethod"});
    const bool isNamed = node.kind > ast::Routine::Kind::Initialize;
    return call(kind, isNamed ? node.name : ast::Path{}, node.given, node.yielding,
                flag(node.savesNotice, "saving")) +
           ' ' + of(node.body);
  }
};

}  // namespace elapse
