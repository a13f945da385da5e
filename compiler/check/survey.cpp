#include "compiler/check/survey.h"

#include <functional>

#include "compiler/check/names.h"

namespace elapse {
namespace {

void forEachStatement(const ast::Block& block, const std::function<void(const ast::Stmt&)>& visit) {
  for (const ast::Stmt& statement : block) {
    visit(statement);
    std::vector<const ast::Block*> inner;
    if (const auto* branch = std::get_if<ast::If>(&statement.node)) {
      inner = {&branch->then, &branch->otherwise};
    } else if (const auto* loop = std::get_if<ast::Loop>(&statement.node)) {
      inner = {&loop->body, &loop->ifFound, &loop->ifNone};
    } else if (const auto* protect = std::get_if<ast::Protect>(&statement.node)) {
      inner = {&protect->body, &protect->finally};
    } else if (const auto* section = std::get_if<ast::Section>(&statement.node)) {
      inner = {&section->body};
    } else if (const auto* select = std::get_if<ast::Select>(&statement.node)) {
      for (const auto& branchCase : select->cases) inner.push_back(&branchCase.body);
      if (select->otherwise) inner.push_back(&*select->otherwise);
    }
    for (const ast::Block* nested : inner) forEachStatement(*nested, visit);
  }
}

// Looks through the statements in which an array argument can sensibly appear.
class RankFinder {
 public:
  explicit RankFinder(const ast::Name& argument) : key_(keyOf(argument)) {}
  [[nodiscard]] int rank() const { return rank_; }

  void operator()(const ast::Assign& node) { look(node.target, node.value); }
  void operator()(const ast::If& node) { look(node.condition); }
  void operator()(const ast::Select& node) { look(node.subject); }
  void operator()(const ast::Compute& node) { look(node.subject); }
  void operator()(const ast::Return& node) { look(node.value); }
  void operator()(const ast::Wait& node) { look(node.amount); }
  void operator()(const ast::Call& node) { look(node.routine, node.given, node.yielding); }
  void operator()(const ast::Schedule& node) { look(node.given, node.time); }
  void operator()(const ast::Transfer& node) { look(node.items); }
  void operator()(const ast::Print& node) { look(node.values); }
  void operator()(const ast::Release& node) { look(node.arrays); }
  void operator()(const ast::Reserve& node) {
    for (const auto& group : node.groups) look(group.arrays);
  }
  void operator()(const ast::Loop& node) {
    for (const auto& phrase : node.phrases) look(phrase.from, phrase.to, phrase.condition);
  }
  template <class Other>
  void operator()(const Other& /*node*/) {}

 private:
  template <class... Parts>
  void look(const Parts&... parts) {
    (lookAt(parts), ...);
  }
  void lookAt(const std::vector<ast::Expr>& exprs) {
    for (const ast::Expr& expr : exprs) lookAt(expr);
  }
  void lookAt(const ast::Expr& expr) {
    if (rank_ > 0) return;
    if (expr.kind == ast::ExprKind::Apply && expr.operands.front().kind == ast::ExprKind::Path &&
        keyOf(expr.operands.front().path->name) == key_) {
      rank_ = static_cast<int>(expr.operands.size()) - 1;
    }
    lookAt(expr.operands);
  }

  std::string key_;
  int rank_ = 0;
};

}  // namespace

const ast::DefineVariables* findDefine(const ast::Block& body, const ast::Name& argument) {
  const std::string key = keyOf(argument);
  const ast::DefineVariables* found = nullptr;
  forEachStatement(body, [&](const ast::Stmt& statement) {
    const auto* define = std::get_if<ast::DefineVariables>(&statement.node);
    if (define == nullptr || found != nullptr) return;
    for (const ast::Name& name : define->names) {
      if (keyOf(name) == key) found = define;
    }
  });
  return found;
}

int rankByUse(const ast::Block& body, const ast::Name& argument) {
  RankFinder finder(argument);
  forEachStatement(body, [&finder](const ast::Stmt& statement) { std::visit(finder, statement.node); });
  return finder.rank();
}

bool returnsValue(const ast::Block& body) {
  bool found = false;
  forEachStatement(body, [&found](const ast::Stmt& statement) {
    const auto* exit = std::get_if<ast::Return>(&statement.node);
    found = found || (exit != nullptr && exit->value);
  });
  return found;
}

}  // namespace elapse
