#include "compiler/syntax/phrase_parser.h"

#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

// All that the generated parser needs of a token. The builders find the rest by its index.
class StepToken final : public antlr4::Token {
 public:
  explicit StepToken(std::size_t index) : index_(index) {}

  void setType(std::size_t type) { type_ = type; }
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
  std::size_t type_ = INVALID_TYPE;
};

// The steps of one phrase, and then the end of the input.
class StepStream final : public antlr4::TokenStream {
 public:
  void load(const Walk& walk, Position end) {
    while (tokens_.size() <= walk.steps.size()) tokens_.emplace_back(tokens_.size());
    for (last_ = 0; last_ < walk.steps.size() && walk.steps[last_].position < end; ++last_) {
      tokens_[last_].setType(walk.steps[last_].terminal);
    }
    tokens_[last_].setType(antlr4::Token::EOF);
    next_ = 0;
  }

  antlr4::Token* LT(ssize_t offset) override {
    const ssize_t index = static_cast<ssize_t>(next_) + (offset > 0 ? offset - 1 : offset);
    return index < 0 ? nullptr : get(static_cast<std::size_t>(index));
  }
  [[nodiscard]] antlr4::Token* get(std::size_t index) const override {
    return &tokens_[std::min(index, last_)];
  }
  std::size_t LA(ssize_t offset) override { return LT(offset)->getType(); }
  void consume() override { ++next_; }
  std::size_t index() override { return next_; }
  void seek(std::size_t index) override { next_ = index; }
  std::size_t size() override { return last_ + 1; }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  [[nodiscard]] std::string getSourceName() const override { return ""; }
  std::string getText() override { return ""; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return ""; }
  std::string getText(antlr4::RuleContext* /*tree*/) override { return ""; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return ""; }

 private:
  mutable std::vector<StepToken> tokens_;  // ANTLR's interface hands out mutable tokens from a const stream.
  std::size_t last_ = 0;
  std::size_t next_ = 0;
};

}  // namespace

class PhraseParser::Engine {
 public:
  Engine() {
    parser_.removeErrorListeners();
    parser_.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
  }

  // This frees the previous phrase's tree.
  Grammar& load(const PhraseText& text) {
    stream_.load(text.walk, text.end);
    parser_.reset();
    return parser_;
  }

 private:
  StepStream stream_;
  Grammar parser_{&stream_};
};

PhraseParser::PhraseParser() : engine_(std::make_unique<Engine>()) {}
PhraseParser::~PhraseParser() = default;

std::optional<ast::Stmt> PhraseParser::statement(const PhraseText& text) {
  Grammar& parser = engine_->load(text);
  if (text.walk.rule == Rule::Assignment)
    return buildAssignment(text, parser.assignmentPhrase()->assignment());
  return buildStatement(text, parser.statementPhrase()->statement());
}

std::optional<ast::Decl> PhraseParser::declaration(const PhraseText& text) {
  return buildDeclaration(text, engine_->load(text).declarationPhrase()->declaration());
}

ast::Unit PhraseParser::heading(const PhraseText& text) {
  return buildHeading(text, engine_->load(text).headingPhrase()->heading());
}

ast::Expand PhraseParser::expandHeading(const PhraseText& text) {
  Grammar::ExpandHeadingContext* tree = engine_->load(text).expandPhrase()->expandHeading();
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
  return TreeReader(text).expr(engine_->load(text).conditionPhrase()->condition());
}

ast::Mode PhraseParser::mode(const PhraseText& text) {
  return TreeReader(text).mode(engine_->load(text).modePhrase()->fullMode());
}

}  // namespace elapse::syntax
