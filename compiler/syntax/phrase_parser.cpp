#include "compiler/syntax/phrase_parser.h"

#include <span>
#include <unordered_map>

#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

// All that the generated parser needs of a token. The builders find the rest by its index.
class StepToken final : public antlr4::Token {
 public:
  StepToken(std::size_t index, std::size_t type) : index_(index), type_(type) {}

  [[nodiscard]] std::size_t getType() const override { return type_; }
  [[nodiscard]] std::size_t getTokenIndex() const override { return index_; }
  [[nodiscard]] std::string getText() const override { return ""; }
  [[nodiscard]] std::size_t getLine() const override { return 0; }
  [[nodiscard]] std::size_t getCharPositionInLine() const override { return 0; }
  [[nodiscard]] std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
  [[nodiscard]] std::size_t getStartIndex() const override { return index_; }
  [[nodiscard]] std::size_t getStopIndex() const override { return index_; }
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  [[nodiscard]] antlr4::CharStream* getInputStream() const override { return nullptr; }
  [[nodiscard]] std::string toString() const override { return ""; }

 private:
  std::size_t index_;
  std::size_t type_;
};

// The steps of one phrase, and then the end of the input.
class StepStream final : public antlr4::TokenStream {
 public:
  void load(std::span<StepToken> tokens) {
    tokens_ = tokens;
    next_ = 0;
  }

  antlr4::Token* LT(ssize_t offset) override {
    const ssize_t index = static_cast<ssize_t>(next_) + (offset > 0 ? offset - 1 : offset);
    return index < 0 ? nullptr : get(static_cast<std::size_t>(index));
  }
  [[nodiscard]] antlr4::Token* get(std::size_t index) const override {
    return &tokens_[std::min(index, tokens_.size() - 1)];
  }
  std::size_t LA(ssize_t offset) override { return LT(offset)->getType(); }
  void consume() override { ++next_; }
  std::size_t index() override { return next_; }
  void seek(std::size_t index) override { next_ = index; }
  std::size_t size() override { return tokens_.size(); }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  [[nodiscard]] std::string getSourceName() const override { return ""; }
  std::string getText() override { return ""; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return ""; }
  std::string getText(antlr4::RuleContext* /*tree*/) override { return ""; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return ""; }

 private:
  std::span<StepToken> tokens_;
  std::size_t next_ = 0;
};

// ANTLR's tree for one sequence of terminals.
struct Tree {
  Tree() = default;
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree() { nodes.reset(); }

  std::vector<StepToken> tokens;
  antlr4::tree::ParseTreeTracker nodes;
  antlr4::ParserRuleContext* root = nullptr;
};

}  // namespace

// A tree depends only on the terminals, and most phrases, above all those of expansions, repeat the terminals
// of an earlier one. So trees are kept, and the generated parser seldom runs.
class PhraseParser::Engine {
 public:
  Engine() {
    parser_.removeErrorListeners();
    parser_.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
  }

  // The tree lasts until the next call. `rule` must be the one for `text.walk.rule`.
  template <class Context>
  Context* parse(const PhraseText& text, Context* (Grammar::*rule)()) {
    shape_.assign(1, static_cast<char16_t>(text.walk.rule));
    for (const Step& step : text.walk.steps) {
      if (step.position < text.end) shape_.push_back(step.terminal);
    }
    if (keptTokens_ > kMostKeptTokens) {
      trees_.clear();
      keptTokens_ = 0;
    }
    Tree& tree = trees_[shape_];
    if (tree.root == nullptr) {
      load(tree);
      antlr4::ParserRuleContext* root = (parser_.*rule)();
      std::swap(tree.nodes, parser_.getTreeTracker());
      tree.root = root;
    }
    return static_cast<Context*>(tree.root);
  }

 private:
  static constexpr std::size_t kMostKeptTokens = 30'000;  // About 20 MB of trees.

  void load(Tree& tree) {
    tree.tokens.clear();
    tree.tokens.reserve(shape_.size());
    for (const char16_t terminal : shape_.substr(1)) tree.tokens.emplace_back(tree.tokens.size(), terminal);
    tree.tokens.emplace_back(tree.tokens.size(), antlr4::Token::EOF);
    keptTokens_ += tree.tokens.size();
    stream_.load(tree.tokens);
    parser_.reset();
  }

  StepStream stream_;
  Grammar parser_{&stream_};
  std::u16string shape_;  // The rule, and then the terminals.
  std::unordered_map<std::u16string, Tree> trees_;
  std::size_t keptTokens_ = 0;
};

PhraseParser::PhraseParser() : engine_(std::make_unique<Engine>()) {}
PhraseParser::~PhraseParser() = default;

std::optional<ast::Stmt> PhraseParser::statement(const PhraseText& text) {
  if (text.walk.rule == Rule::Assignment)
    return buildAssignment(text, engine_->parse(text, &Grammar::assignmentPhrase)->assignment());
  return buildStatement(text, engine_->parse(text, &Grammar::statementPhrase)->statement());
}

std::optional<ast::Decl> PhraseParser::declaration(const PhraseText& text) {
  return buildDeclaration(text, engine_->parse(text, &Grammar::declarationPhrase)->declaration());
}

ast::Unit PhraseParser::heading(const PhraseText& text) {
  return buildHeading(text, engine_->parse(text, &Grammar::headingPhrase)->heading());
}

ast::Expand PhraseParser::expandHeading(const PhraseText& text) {
  Grammar::ExpandHeadingContext* tree = engine_->parse(text, &Grammar::expandPhrase)->expandHeading();
  TreeReader reader(text);
  ast::Expand node;
  node.key = reader.expr(tree->expression());
  if (tree->where != nullptr) {
    node.place =
        reader.word(tree->where) == "preamble" ? ast::Expand::Place::Preamble : ast::Expand::Place::Routines;
  }
  return node;
}

ast::Expr PhraseParser::condition(const PhraseText& text) {
  return TreeReader(text).expr(engine_->parse(text, &Grammar::conditionPhrase)->condition());
}

ast::Mode PhraseParser::mode(const PhraseText& text) {
  return TreeReader(text).mode(engine_->parse(text, &Grammar::modePhrase)->fullMode());
}

}  // namespace elapse::syntax
