#include "compiler/listing/page.h"

namespace elapse::listing {
namespace {

template <class Enum, std::size_t Size>
std::string pick(Enum which, const std::array<const char*, Size>& words) {
  return words.at(static_cast<std::size_t>(which));
}

std::string headingOf(ast::EntityKind kind) {
  return pick(kind, std::array{"temporary entities", "permanent entities", "event notices", "processes",
                               "resources"});
}

// An expansion can land anywhere, so each declaration brings its own class block, background and section.
class DeclarationWriter {
 public:
  explicit DeclarationWriter(Page& page) : page_(page), names_(page.names) { names_.owner = nullptr; }

  void write(const Transcript::Declaration& declaration) {
    const auto& node = declaration.syntax.node;
    if (std::holds_alternative<ast::Normally>(node) || std::holds_alternative<ast::EndClass>(node)) return;
    if (const auto* begin = std::get_if<ast::BeginClass>(&node)) {
      enter(nullptr);
      return page_.line("begin class {}  end", names_(begin->name));
    }
    enter(declaration.owner);
    if (std::exchange(background_, declaration.background) != declaration.background)
      page_.normally(declaration.background);
    if (std::holds_alternative<ast::Describe>(node) && declaration.owner == nullptr &&
        std::exchange(section_, declaration.section) != declaration.section) {
      page_.line("{}", headingOf(declaration.section));
    }
    std::visit(*this, node);
  }

  void enter(const Class* owner) {
    if (owner == names_.owner) return;
    if (names_.owner != nullptr) {
      --page_.depth;
      page_.line("end");
      background_ = outerBackground_;
    }
    names_.owner = owner;
    if (owner == nullptr) return;
    // The empty block that declared the class is this one's start.
    const std::string heading = "begin class " + names_(*owner);
    if (const std::string empty = heading + "  end\n"; page_.text.ends_with(empty)) {
      page_.text.replace(page_.text.size() - empty.size(), empty.size(), heading + '\n');
    } else {
      page_.line("{}", heading);
    }
    ++page_.depth;
    outerBackground_ = background_;
  }

  void operator()(const ast::DefineVariables& define) { page_.define(define, std::ref(names_)); }
  void operator()(const ast::DefineConstants& define) { page_.define(define, std::ref(names_)); }

  void operator()(const ast::DefineRoutines& define) {
    const char* kind = define.isMethod ? "method" : define.isFunction ? "function" : "routine";
    for (const ast::Name& name : define.names) {
      const std::string symbol =
          define.isForeign ? " named " + quoted(define.symbol.empty() ? name.text : define.symbol) : "";
      page_.line("define {} as a{}{}{} {}{}{}{}", names_(name), optional(" ", names_(define.result)),
                 define.isProcess ? " process" : "", define.isForeign ? " foreign" : "", kind,
                 page_.signature(define.signature), symbol,
                 define.library.empty() ? "" : " in " + quoted(define.library));
    }
  }

  void operator()(const ast::DefineSets& define) {
    page_.line("define {} as a{}{} set{}", joined(define.names, names_),
               optional(" ", names_(ast::Mode{.rank = define.rank})), define.isLifo ? " lifo" : "",
               optional(" ranked by ", keys(define.keys)));
  }

  void operator()(const ast::EntitySection& section) {
    section_ = section.kind;
    page_.line("{}{}", headingOf(section.kind), optional(" include ", joined(section.included, names_)));
  }

  void operator()(const ast::Describe& describe) {
    static constexpr std::array kVerbs{"has a", "has a",  "has a",        "has a", "has a",
                                       "has a", "owns a", "belongs to a", "is a",  "overrides the"};
    static constexpr std::array kTails{"",
                                       " function",
                                       " random step variable",
                                       " random linear variable",
                                       " method",
                                       " process method",
                                       "",
                                       "",
                                       "",
                                       ""};
    const std::string subject = pick(describe.subject, std::array{"every ", "the system", "the class"}) +
                                joined(describe.names, names_);
    page_.line("{} {}", subject, joined(describe.clauses, [&](const ast::Clause& clause) {
                 return pick(clause.kind, kVerbs) + ' ' + names_(clause.path) + pick(clause.kind, kTails);
               }));
  }

  void operator()(const ast::External& external) {
    if (!external.names.empty())
      page_.line("external {} are {}", external.areProcesses ? "processes" : "events",
                 joined(external.names, names_));
    if (!external.units.empty()) page_.line("external event units are {}", page_.items(external.units));
  }

  void operator()(const ast::PriorityOrder& order) {
    page_.line("priority order is {}", joined(order.notices, names_));
  }
  void operator()(const ast::BreakTies& ties) {
    page_.line("break {} ties by {}", names_(ties.notice), keys(ties.keys));
  }

  void operator()(const ast::Hook& hook) {
    static constexpr std::array kActions{"creating",   "destroying", "filing",       "removing",
                                         "scheduling", "cancelling", "interrupting", "changing"};
    page_.line("{} {} the {}, call {}", hook.isBefore ? "before" : "after",
               joined(hook.actions, [](auto action) { return pick(action, kActions); }), names_(hook.subject),
               names_(hook.routine));
  }

  void operator()(const ast::Collect& collect) {
    const auto result = [&](const ast::Collect::Item& item) {
      const std::string bounds =
          item.low ? fmt::format("({} to {} by {})", names_(item.low), names_(item.high), names_(item.width))
                   : "";
      return fmt::format("{}{} as the{} {}", names_(item.name), bounds, optional(" ", item.qualifier.text),
                         wordFor(item.statistic));
    };
    page_.line("{} {} of {}", collect.accumulates ? "accumulate" : "tally", joined(collect.items, result),
               names_(collect.subject));
  }

  void operator()(const ast::Report& report) {
    page_.line("report {} as {}", names_(report.value),
               report.name ? names_(report.name) : quoted(ast::spell(report.value)));
  }

  template <class NotKept>
  void operator()(const NotKept& /*node*/) {}

 private:
  std::string keys(const std::vector<ast::RankKey>& ranking) {
    return joined(
        ranking,
        [this](const ast::RankKey& key) {
          return (key.highFirst ? "high " : "low ") + names_(key.attribute);
        },
        ", then by ");
  }

  Page& page_;
  Renamer& names_;
  std::optional<Background> background_;
  std::optional<Background> outerBackground_;
  std::optional<ast::EntityKind> section_;
};

}  // namespace

void writeDeclarations(Page& page, const std::vector<Transcript::Declaration>& declarations) {
  DeclarationWriter writer(page);
  for (const Transcript::Declaration& declaration : declarations) writer.write(declaration);
  writer.enter(nullptr);
}

}  // namespace elapse::listing
