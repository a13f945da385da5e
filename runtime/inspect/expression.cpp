#include "runtime/inspect/expression.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <initializer_list>

#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

constexpr int kDeepestExpression = 50;

bool isInName(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 || std::isalnum(code) != 0 ||
         std::string_view("_.$':").find(byte) != std::string_view::npos;
}

class ExpressionReader {
 public:
  explicit ExpressionReader(std::string_view text) : text_(text) { advance(); }

  std::vector<Expression> all() {
    std::vector<Expression> list = listed();
    if (!token_.empty()) complain("`", token_, "` was not expected after `", list.back().spelling, "`");
    return list;
  }

 private:
  using Form = Expression::Form;
  using Rule = Expression (ExpressionReader::*)();

  std::size_t endOfText(std::size_t start) const {
    for (std::size_t end = start + 1; end < text_.size(); ++end) {
      if (text_[end] != '"') continue;
      if (text_.substr(end + 1, 1) != "\"") return end + 1;
      ++end;
    }
    complain("the text ", text_.substr(start), " lacks its closing quote");
  }

  std::size_t endOfWord(std::size_t start) const {
    const auto skip = [this](std::size_t end, auto belongs) {
      while (end < text_.size() && belongs(text_[end])) ++end;
      return end;
    };
    const std::size_t kindEnd = skip(start, [](char byte) { return isInName(byte) || byte == '/'; });
    if (text_.substr(kindEnd, 1) == "#") return skip(kindEnd + 1, isInName);
    const std::size_t end = skip(start, isInName);
    // The sign of an exponent.
    const std::size_t further = end < text_.size() ? skip(end + 1, isInName) : end;
    return parseDouble(text_.substr(start, further - start)) && text_[further - 1] != ' ' ? further : end;
  }

  void advance() {
    consumed_ = start_ + token_.size();
    start_ = std::min(text_.find_first_not_of(' ', consumed_), text_.size());
    const std::string_view pair = text_.substr(start_, 2);
    std::size_t end = std::min(start_ + 1, text_.size());
    if (pair == "<=" || pair == ">=" || pair == "<>") end = start_ + 2;
    if (pair.starts_with('"')) end = endOfText(start_);
    if (!pair.empty() && isInName(pair.front())) end = endOfWord(start_);
    token_ = text_.substr(start_, end - start_);
  }

  bool take(std::string_view wanted) {
    if (foldCase(token_) != wanted) return false;
    advance();
    return true;
  }

  Expression spelledFrom(std::size_t start, Expression made) const {
    made.spelling = text_.substr(start, consumed_ - start);
    return made;
  }

  std::vector<Expression> listed() {
    std::vector<Expression> list;
    do {
      list.push_back(nested(&ExpressionReader::either));
    } while (take(","));
    return list;
  }

  Expression nested(Rule rule) {
    if (++depth_ > kDeepestExpression)
      complain("this expression is nested more than ", kDeepestExpression, " deep");
    Expression read = (this->*rule)();
    --depth_;
    return read;
  }

  Expression chain(std::initializer_list<std::string_view> operations, Rule operand) {
    const std::size_t start = start_;
    Expression left = (this->*operand)();
    while (std::ranges::count(operations, foldCase(token_)) > 0) {
      Expression joined{.form = Form::Operation, .operation = foldCase(token_)};
      advance();
      joined.operands.push_back(std::move(left));
      joined.operands.push_back((this->*operand)());
      left = spelledFrom(start, std::move(joined));
    }
    return left;
  }

  Expression prefixed(const char* operation, Rule self, Rule otherwise) {
    const std::size_t start = start_;
    if (!take(operation)) return (this->*otherwise)();
    Expression made{.form = Form::Operation, .operation = operation};
    made.operands.push_back(nested(self));
    return spelledFrom(start, std::move(made));
  }

  Expression either() { return chain({"or"}, &ExpressionReader::both); }
  Expression both() { return chain({"and"}, &ExpressionReader::denial); }
  Expression denial() { return prefixed("not", &ExpressionReader::denial, &ExpressionReader::relation); }
  Expression relation() { return chain({"=", "<>", "<", "<=", ">", ">="}, &ExpressionReader::sum); }
  Expression sum() { return chain({"+", "-"}, &ExpressionReader::product); }
  Expression product() { return chain({"*", "/"}, &ExpressionReader::negative); }
  Expression negative() { return prefixed("-", &ExpressionReader::negative, &ExpressionReader::application); }

  void close() {
    if (!take(")")) complain("a `)` is missing after `", text_.substr(0, consumed_), "`");
  }

  Expression application() {
    const std::size_t start = start_;
    Expression applied = spelledFrom(start, primary());
    while (take("(")) {
      Expression made{.form = Form::Apply, .operands = listed()};
      close();
      made.operands.insert(made.operands.begin(), std::move(applied));
      applied = spelledFrom(start, std::move(made));
    }
    return applied;
  }

  Expression primary() {
    if (take("(")) {
      Expression inner = nested(&ExpressionReader::either);
      close();
      return inner;
    }
    const std::string_view word = token_;
    if (word.empty()) complain("a value is missing after `", text_, "`");
    if (!word.starts_with('"') && !isInName(word.front()))
      complain("a value was expected, but `", word, "` was found");
    advance();
    if (word.starts_with('"')) return {.literal = unquoted(word)};
    if (word.find('#') != std::string_view::npos)
      return {.form = Form::Numbered, .operation = std::string(word)};
    if (const auto whole = isIntegerNumeral(word) ? parseInteger(word) : std::nullopt)
      return {.literal = *whole};
    if (const auto number = parseDouble(word)) return {.literal = *number};
    return {.form = Form::Name, .name = QualifiedName(word)};
  }

  static std::string unquoted(std::string_view word) {
    std::string text;
    for (std::size_t index = 1; index + 1 < word.size(); index += word[index] == '"' ? 2 : 1)
      text += word[index];
    return text;
  }

  std::string_view text_;
  std::string_view token_;  // Empty at the end.
  std::size_t start_ = 0;
  std::size_t consumed_ = 0;
  int depth_ = 0;
};

}  // namespace

std::vector<Expression> parseExpressions(std::string_view text) { return ExpressionReader(text).all(); }

Expression parseExpression(std::string_view text) {
  std::vector<Expression> list = parseExpressions(text);
  if (list.size() != 1) complain("one expression is needed here, not ", list.size());
  return std::move(list.front());
}

}  // namespace elapse::rt
