#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

class DeclarationBuilder : public TreeReader {
 public:
  using TreeReader::build;
  using TreeReader::chosen;
  using TreeReader::TreeReader;

  ast::DefineRoutines build(Grammar::DefineRoutinesContext* tree) {
    ast::DefineRoutines node;
    node.names = names(tree->names());
    node.result.location = node.names.front().location;
    for (Grammar::RoutinePropertyContext* property : tree->routineProperty()) {
      addMode(node.result, property->modeName());
      addRank(node.result, property->dimensions());
      node.isProcess = node.isProcess || word(property->kind) == "process";
      node.isForeign = node.isForeign || isAmong(word(property->kind), {"foreign", "nonsimscript"});
    }
    node.isFunction = word(tree->kind).starts_with("function");
    node.isMethod = word(tree->kind).starts_with("method");
    node.signature = signature(tree->signature());
    if (tree->symbol != nullptr) node.symbol = tokenOf(tree->symbol).text;
    if (tree->library != nullptr) node.library = tokenOf(tree->library).text;
    if (antlr4::Token* detail = tree->symbol != nullptr ? tree->symbol : tree->library;
        detail != nullptr && !node.isForeign) {
      diagnostics()
          .error(location(detail), "symbol-without-foreign",
                 "only a foreign routine has a symbol or a library")
          .hint(fmt::format("write `foreign {}`", word(tree->kind)));
    }
    return node;
  }

  ast::DefineSets build(Grammar::DefineSetsContext* tree) {
    ast::Mode shape;
    addRank(shape, tree->dimensions());
    return {names(tree->names()), word(tree->discipline) == "lifo", keys(tree->rankKeys()), shape.rank};
  }

  ast::EntitySection build(Grammar::EntitySectionContext* tree) {
    using enum ast::EntityKind;
    const std::string_view kind = word(tree->kind);
    ast::EntitySection node{Resource, included(tree->inclusion())};
    if (kind == "temporary") node.kind = Temporary;
    if (kind == "permanent") node.kind = Permanent;
    if (kind.starts_with("event")) node.kind = Event;
    if (kind.starts_with("process")) node.kind = Process;
    return node;
  }

  ast::Describe build(Grammar::DescribeContext* tree) {
    using enum ast::Describe::Subject;
    ast::Describe node{tree->whole == nullptr         ? Every
                       : word(tree->whole) == "class" ? TheClass
                                                      : TheSystem,
                       paths(tree->paths()),
                       {}};
    for (Grammar::TraitContext* trait : tree->trait()) addTrait(node.clauses, trait);
    return node;
  }

  ast::External build(Grammar::ExternalContext* tree) {
    return {included(tree->inclusion()), exprs(tree->values()), word(tree->kind).starts_with("process")};
  }
  ast::PriorityOrder build(Grammar::PriorityOrderContext* tree) { return {paths(tree->paths())}; }
  ast::BreakTies build(Grammar::BreakTiesContext* tree) {
    return {path(tree->path()), keys(tree->rankKeys())};
  }
  ast::Report build(Grammar::ReportContext* tree) { return {expr(tree->value()), expr(tree->expression())}; }
  ast::BeginClass build(Grammar::BeginClassContext* tree) { return {name(tree->name())}; }
  static ast::EndClass build(Grammar::EndContext* /*tree*/) { return {}; }

  ast::Hook build(Grammar::HookContext* tree) {
    ast::Hook node{firstWord(tree) == "before", {}, path(tree->subject), path(tree->routine)};
    for (Grammar::HookActionContext* action : tree->hookAction())
      node.actions.push_back(hookAction(firstWord(action)));
    return node;
  }

  ast::Collect build(Grammar::CollectContext* tree) {
    ast::Collect node{firstWord(tree) == "accumulate", {}, path(tree->path())};
    for (Grammar::CollectedContext* item : tree->collected()) {
      node.items.push_back({name(item->result), name(item->qualifier),
                            item->low != nullptr ? ast::Statistic::Histogram : statistic(item->statistic()),
                            expr(item->low), expr(item->high), expr(item->width)});
    }
    return node;
  }

  ast::Routine build(Grammar::RoutineHeadingContext* tree) {
    ast::Routine node;
    node.kind = routineKind(tree);
    node.name = tree->path() != nullptr ? path(tree->path()) : ast::Path{name(tree->kind)};
    node.given = names(tree->given);
    node.yielding = names(tree->yielded);
    node.savesNotice = tree->saving != nullptr;
    return node;
  }

 private:
  std::vector<ast::Name> included(Grammar::InclusionContext* tree) {
    return names(tree != nullptr ? tree->names() : nullptr);
  }

  std::vector<ast::RankKey> keys(Grammar::RankKeysContext* tree) {
    std::vector<ast::RankKey> result;
    if (tree == nullptr) return result;
    for (Grammar::RankKeyContext* key : tree->rankKey())
      result.push_back({path(key->path()), word(key->direction) != "low"});
    return result;
  }

  void addTrait(std::vector<ast::Clause>& clauses, Grammar::TraitContext* tree) {
    using enum ast::Clause::Kind;
    const std::string_view verb = word(tree->kind);
    for (Grammar::PathContext* item : tree->path()) {
      clauses.push_back({verb == "is" ? IsA : verb.starts_with("own") ? Owns : BelongsTo, path(item)});
    }
    for (Grammar::OverriddenContext* item : tree->overridden())
      clauses.push_back({Overrides, path(item->path())});
    addAttributes(clauses, tree);
  }

  // In the order written, whether or not they are grouped to share storage.
  void addAttributes(std::vector<ast::Clause>& clauses, antlr4::tree::ParseTree* tree) {
    auto* attribute = dynamic_cast<Grammar::AttributeContext*>(tree);
    if (attribute != nullptr && attribute->path() != nullptr) {
      clauses.push_back({attributeKind(attribute), path(attribute->path())});
      return;
    }
    for (antlr4::tree::ParseTree* child : tree->children) addAttributes(clauses, child);
  }

  ast::Clause::Kind attributeKind(Grammar::AttributeContext* tree) {
    using enum ast::Clause::Kind;
    const std::string_view kind = word(tree->kind);
    if (kind == "random") return tree->linear != nullptr ? RandomLinear : RandomStep;
    return kind == "function"  ? Function
           : kind == "method"  ? Method
           : kind == "process" ? ProcessMethod
                               : Attribute;
  }

  static ast::Hook::Action hookAction(std::string_view verb) {
    using enum ast::Hook::Action;
    if (verb == "creating") return Creating;
    if (verb == "destroying") return Destroying;
    if (verb == "filing") return Filing;
    if (verb == "removing") return Removing;
    if (verb == "interrupting") return Interrupting;
    if (verb == "changing") return Changing;
    return verb.starts_with("cancel") ? Cancelling : Scheduling;
  }

  ast::Routine::Kind routineKind(Grammar::RoutineHeadingContext* tree) {
    using Kind = ast::Routine::Kind;
    const std::string_view kind = word(tree->kind);
    if (tree->hand != nullptr) return word(tree->hand) == "left" ? Kind::LeftFunction : Kind::RightFunction;
    if (kind == "main") return Kind::Main;
    if (kind == "initialize") return Kind::Initialize;
    if (kind == "function") return Kind::Function;
    if (kind == "process") return Kind::Process;
    if (kind == "method") return tree->process != nullptr ? Kind::ProcessMethod : Kind::Method;
    return kind == "event" || kind == "upon" ? Kind::Event : Kind::Routine;
  }
};

}  // namespace

std::optional<ast::Decl> buildDeclaration(const PhraseText& text, Grammar::DeclarationContext* tree) {
  DeclarationBuilder builder(text);
  antlr4::ParserRuleContext* rule = DeclarationBuilder::chosen(tree);
  ast::Decl declaration{builder.location(tree), {}};
  if (rule->getRuleIndex() == Grammar::RuleLastColumn) return std::nullopt;
  const bool isBuilt =
      buildOneOf<Grammar::DefineVariablesContext, Grammar::DefineConstantsContext, Grammar::NormallyContext,
                 Grammar::DefineRoutinesContext, Grammar::DefineSetsContext, Grammar::EntitySectionContext,
                 Grammar::DescribeContext, Grammar::ExternalContext, Grammar::PriorityOrderContext,
                 Grammar::BreakTiesContext, Grammar::HookContext, Grammar::CollectContext,
                 Grammar::ReportContext, Grammar::BeginClassContext, Grammar::EndContext>(builder, rule,
                                                                                          declaration.node);
  if (!isBuilt) throw std::logic_error("a declaration of the grammar has no builder");
  return declaration;
}

ast::Unit buildHeading(const PhraseText& text, Grammar::HeadingContext* tree) {
  DeclarationBuilder builder(text);
  if (tree->routineHeading() != nullptr)
    return {builder.location(tree), builder.build(tree->routineHeading())};
  return {builder.location(tree), ast::MethodsFor{builder.path(tree->methodsHeading()->path())}};
}

}  // namespace elapse::syntax
