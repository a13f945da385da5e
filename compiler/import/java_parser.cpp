#include "compiler/import/java_parser.h"

#include <JavaSubsetLexer.h>
#include <JavaSubsetParser.h>

#include <charconv>

#include "compiler/import/refusal.h"
#include "runtime/text/utf8.h"

namespace elapse::viskit {
namespace {

using Grammar = grammar::JavaSubsetParser;
using Kind = Expr::Kind;

[[noreturn]] void refuseNesting(Spot spot) {
  error(spot.where(), "java-too-deep", "Java may nest, or chain its operators, at most {} deep",
        kMostNesting);
}

// Stops at the first mistake, and before deep nesting can exhaust the stack.
class StrictParser : public Grammar, private antlr4::BaseErrorListener {
 public:
  StrictParser(antlr4::TokenStream* tokens, const Text& text) : Grammar(tokens), text_(text) {
    removeErrorListeners();
    addErrorListener(this);
    getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    constexpr int kRulesPerLevel = 6;
    Grammar::enterRule(context, state, rule);
    if (context->depth() > kRulesPerLevel * kMostNesting)
      refuseNesting({&text_, context->start->getStartIndex()});
  }

 private:
  void syntaxError(antlr4::Recognizer* /*recognizer*/, antlr4::Token* token, std::size_t /*line*/,
                   std::size_t /*column*/, const std::string& /*message*/,
                   std::exception_ptr /*cause*/) override {
    const Location where = text_.where(token->getStartIndex());
    if (token->getType() == antlr4::Token::EOF) error(where, "java-syntax", "this Java ends too soon");
    if (token->getType() == UNSUPPORTED || token->getText() == ":") {
      error(where, "java-construct", "Java's `{}` cannot be imported here", token->getText());
    }
    error(where, "java-syntax", "`{}` doesn't fit here, in the Java that can be imported", token->getText());
  }

  const Text& text_;
};

int precedenceOf(const std::string& operation) {
  static const std::vector<std::vector<std::string>> kLevels{
      {"||"}, {"&&"}, {"|"}, {"^"}, {"&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"+", "-"}};
  const auto level =
      std::ranges::find_if(kLevels, [&](const auto& one) { return std::ranges::count(one, operation) > 0; });
  return static_cast<int>(level - kLevels.begin());
}

class Reader {
 public:
  explicit Reader(const Text& text)
      : text_(text), input_(text.value), lexer_(&input_), tokens_(&lexer_), parser_(&tokens_, text) {
    tokens_.fill();
    int open = 0;
    for (antlr4::Token* token : tokens_.getTokens()) {
      const std::string word = token->getText();
      open += static_cast<int>(word == "(" || word == "[" || word == "{") -
              static_cast<int>(word == ")" || word == "]" || word == "}");
      if (open > kMostNesting) refuseNesting(spotOf(token));
    }
  }

  Statement block() {
    Grammar::WholeBlockContext* whole = parser_.wholeBlock();
    return statements(whole->statement(), tokens_.size());
  }

  std::vector<Expr> wholeValues(std::vector<std::string>& comments) {
    std::vector<Expr> result = values(parser_.wholeValues()->values());
    Statement found;
    takeComments(tokens_.size(), found);
    for (const Statement& comment : found.body) comments.push_back(comment.text);
    return result;
  }

  Expr wholeType() {
    Grammar::WholeTypeContext* whole = parser_.wholeType();
    return newArray(whole->typeName(), whole->dimension());
  }

 private:
  [[nodiscard]] Spot spotOf(const antlr4::Token* token) const { return {&text_, token->getStartIndex()}; }

  template <class... Operands>
  Expr make(Kind kind, const antlr4::Token* token, Operands... operands) {
    Expr made{kind, token->getText(), spotOf(token), {}, {}};
    (adopt(made, std::move(operands)), ...);
    return made;
  }

  static void adopt(Expr& parent, Expr child) {
    parent.depth = std::max(parent.depth, child.depth + 1);
    if (parent.depth > kMostNesting) refuseNesting(parent.spot);
    parent.operands.push_back(std::move(child));
  }

  Expr withValues(Expr parent, Grammar::ValuesContext* list) {
    for (Expr& value : values(list)) adopt(parent, std::move(value));
    return parent;
  }

  // ---- Types ----

  TypeName typeName(Grammar::TypeNameContext* context) {
    TypeName result{context->getText(), {}, 0, spotOf(context->start)};
    result.name = result.name.substr(0, result.name.find('<'));
    for (Grammar::TypeContext* argument : context->type()) result.arguments.push_back(type(argument));
    return result;
  }

  TypeName type(Grammar::TypeContext* context) {
    TypeName result = typeName(context->typeName());
    result.rank = static_cast<int>(context->ranks.size());
    return result;
  }

  Expr newArray(Grammar::TypeNameContext* name, const std::vector<Grammar::DimensionContext*>& dimensions) {
    Expr made = make(Kind::NewArray, name->start);
    made.type = typeName(name);
    made.type.rank = static_cast<int>(dimensions.size());
    for (Grammar::DimensionContext* dimension : dimensions) {
      if (dimension->expression() != nullptr) adopt(made, expression(dimension->expression()));
    }
    return made;
  }

  // ---- Expressions ----

  std::vector<Expr> values(Grammar::ValuesContext* context) {
    std::vector<Expr> result;
    if (context == nullptr) return result;
    for (Grammar::ExpressionContext* one : context->expression()) result.push_back(expression(one));
    return result;
  }

  struct Run {
    std::vector<Grammar::UnaryContext*> operands;
    std::vector<Grammar::BinaryContext*> operations;
    std::size_t next = 0;
  };

  Expr climb(Run& run, int lowest) {
    Expr left = unary(run.operands[run.next]);
    while (run.next < run.operations.size()) {
      const antlr4::Token* operation = run.operations[run.next]->start;
      const int precedence = precedenceOf(operation->getText());
      if (precedence < lowest) break;
      ++run.next;
      Expr right = climb(run, precedence + 1);
      left = make(Kind::Binary, operation, std::move(left), std::move(right));
    }
    return left;
  }

  Expr expression(Grammar::ExpressionContext* context) {
    Run run{context->unary(), context->binary()};
    Expr left = climb(run, 0);
    if (context->kind == nullptr) return left;
    Expr whole = make(context->kind->getText() == "?" ? Kind::Conditional : Kind::Assignment, context->kind,
                      std::move(left));
    for (Grammar::ExpressionContext* part : context->expression()) adopt(whole, expression(part));
    return whole;
  }

  Expr unary(Grammar::UnaryContext* context) {
    if (context->prefix != nullptr) return make(Kind::Prefix, context->prefix, unary(context->unary()));
    if (context->PRIMITIVE() != nullptr) {
      Expr cast = make(Kind::Cast, context->PRIMITIVE()->getSymbol(), unary(context->unary()));
      cast.type = {cast.text, {}, 0, cast.spot};
      return cast;
    }
    Expr result = primary(context->primary());
    for (Grammar::SuffixContext* one : context->suffix()) result = suffix(std::move(result), one);
    if (context->type() == nullptr) return result;
    Expr cast = make(Kind::Cast, context->start, std::move(result));
    cast.type = type(context->type());
    return cast;
  }

  Expr suffix(Expr subject, Grammar::SuffixContext* context) {
    if (context->expression() != nullptr)
      return make(Kind::Index, context->kind, std::move(subject), expression(context->expression()));
    if (context->NAME() == nullptr) return make(Kind::Postfix, context->kind, std::move(subject));
    const antlr4::Token* name = context->NAME()->getSymbol();
    if (context->arguments() == nullptr) return make(Kind::Member, name, std::move(subject));
    return withValues(make(Kind::MethodCall, name, std::move(subject)), context->arguments()->values());
  }

  Expr primary(Grammar::PrimaryContext* context) {
    if (context->expression() != nullptr) return expression(context->expression());
    if (context->elements() != nullptr) {
      Expr made = withValues(make(Kind::Elements, context->start), context->elements()->values());
      if (context->typeName() != nullptr)
        made.type = newArray(context->typeName(), context->dimension()).type;
      return made;
    }
    if (context->arguments() != nullptr) {
      const bool isNew = context->typeName() != nullptr;
      Expr made = withValues(make(isNew ? Kind::NewObject : Kind::Call, context->kind),
                             context->arguments()->values());
      if (isNew) made.type = typeName(context->typeName());
      return made;
    }
    if (context->typeName() != nullptr) return newArray(context->typeName(), context->dimension());
    switch (context->kind->getType()) {
      case Grammar::INTEGER: return make(Kind::Integer, context->kind);
      case Grammar::REAL: return make(Kind::Real, context->kind);
      case Grammar::STRING: return unescaped(make(Kind::String, context->kind));
      default: return make(Kind::Name, context->kind);
    }
  }

  static Expr unescaped(Expr literal) {
    constexpr std::string_view kLetters = "nt\"'\\";
    constexpr std::string_view kMeanings = "\n\t\"'\\";
    constexpr std::size_t kDigits = 4;
    const std::string written = std::exchange(literal.text, "");
    for (std::size_t at = 1; at + 1 < written.size(); ++at) {
      if (written[at] != '\\') {
        literal.text += written[at];
      } else if (const std::size_t simple = kLetters.find(written[++at]); simple != std::string_view::npos) {
        literal.text += kMeanings[simple];
      } else {
        const std::string digits = written.substr(at + 1, kDigits);
        std::uint32_t code = 0;
        const bool isNumber = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr ==
                              digits.data() + kDigits;
        if (written[at] != 'u' || !isNumber || !rt::isCodePoint(code)) {
          error(literal.spot.where(), "java-construct", "this string has an escape that cannot be imported");
        }
        rt::appendCharacter(literal.text, code);
        at += kDigits;
      }
    }
    return literal;
  }

  // ---- Statements ----

  void takeComments(std::size_t before, Statement& into) {
    for (; nextComment_ < before; ++nextComment_) {
      const antlr4::Token* token = tokens_.get(nextComment_);
      if (token->getType() != Grammar::COMMENT) continue;
      const std::string written = token->getText();
      const std::size_t closing = written.starts_with("/*") ? 2 : 0;
      into.body.push_back({Statement::Kind::Comment,
                           written.substr(2, written.size() - 2 - closing),
                           spotOf(token),
                           {},
                           {},
                           {}});
    }
  }

  Statement statements(const std::vector<Grammar::StatementContext*>& list, std::size_t end) {
    Statement result;
    for (Grammar::StatementContext* one : list) {
      takeComments(one->start->getTokenIndex(), result);
      statement(one, result.body);
    }
    takeComments(end, result);
    return result;
  }

  void declaration(Grammar::DeclarationContext* context, std::vector<Statement>& into) {
    for (Grammar::DeclaratorContext* one : context->declarator()) {
      into.push_back({Statement::Kind::Declaration,
                      one->NAME()->getText(),
                      spotOf(one->start),
                      type(context->type()),
                      {},
                      {}});
      if (one->expression() != nullptr) into.back().values.push_back(expression(one->expression()));
    }
  }

  static void addEffects(std::vector<Expr> list, std::vector<Statement>& into) {
    for (Expr& one : list)
      into.push_back({Statement::Kind::Expression, "", one.spot, {}, {std::move(one)}, {}});
  }

  void statement(Grammar::StatementContext* context, std::vector<Statement>& into) {
    const std::string word = context->kind == nullptr ? "" : context->kind->getText();
    if (word == "{") return into.push_back(statements(context->statement(), context->stop->getTokenIndex()));
    Statement made{
        word == "if" ? Statement::Kind::If : Statement::Kind::Loop, word, spotOf(context->start), {}, {}, {}};
    if (context->expression() != nullptr) made.values.push_back(expression(context->expression()));
    if (word.empty()) {
      if (context->declaration() != nullptr) declaration(context->declaration(), into);
      return addEffects(std::move(made.values), into);
    }
    if (context->statement().empty()) made.kind = Statement::Kind::Jump;
    if (++depth_ > kMostNesting) refuseNesting(made.spot);
    for (Grammar::StatementContext* part : context->statement()) made.body.push_back(statements({part}, 0));
    --depth_;
    addEffects(values(context->step), made.body);

    // The block keeps the variables of a `for` to itself.
    Statement whole;
    if (context->declaration() != nullptr) declaration(context->declaration(), whole.body);
    addEffects(values(context->first), whole.body);
    whole.body.push_back(std::move(made));
    into.push_back(std::move(whole));
  }

  const Text& text_;
  antlr4::ANTLRInputStream input_;
  grammar::JavaSubsetLexer lexer_;
  antlr4::CommonTokenStream tokens_;
  StrictParser parser_;
  std::size_t nextComment_ = 0;
  int depth_ = 0;
};

}  // namespace

Statement parseBlock(const Text& text) { return Reader(text).block(); }

std::vector<Expr> parseValues(const Text& text, std::vector<std::string>& comments) {
  return Reader(text).wholeValues(comments);
}

Expr parseValue(const Text& text, std::vector<std::string>& comments) {
  std::vector<Expr> values = parseValues(text, comments);
  if (values.size() != 1)
    error(text.where(), "java-syntax", "one value is needed here, not {}", values.size());
  return std::move(values.front());
}

Expr parseType(const Text& text) { return Reader(text).wholeType(); }

}  // namespace elapse::viskit
