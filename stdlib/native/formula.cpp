// The grammar of formulas, in Boost.Spirit X3, for the Property_Bags subsystem. A formula is turned into
// postfix code, and nothing is kept between calls.
#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>
#include <cstdint>
#include <string_view>
#include <vector>

namespace {

namespace x3 = boost::spirit::x3;
using Position = std::string_view::const_iterator;
constexpr int kDeepest = 64;

// A number, a name, or an operation on the latest values. stdlib/property_bags.sim reads these four fields.
struct Instruction {
  double start = 0;  // Of its spelling, counting from 1; 0 for a number.
  double length = 0;
  double operands = 0;
  double number = 0;
};

struct Translation {
  Position text;
  std::vector<Instruction> code;
  std::vector<Instruction> open;  // Those whose operands are still being read.
  int depth = 0;
};

Translation& translation(const auto& context) { return x3::get<Translation>(context).get(); }

const auto kOpen = [](auto& context) {
  Translation& made = translation(context);
  const auto spelling = x3::_attr(context);
  made.open.push_back({.start = static_cast<double>(spelling.begin() - made.text + 1),
                       .length = static_cast<double>(spelling.size())});
};
const auto kCountOperand = [](auto& context) { ++translation(context).open.back().operands; };
const auto kClose = [](auto& context) {
  Translation& made = translation(context);
  made.code.push_back(made.open.back());
  made.open.pop_back();
};
const auto kNumber = [](auto& context) {
  translation(context).code.push_back({.number = x3::_attr(context)});
};
const auto kDescend = [](auto& context) { x3::_pass(context) = ++translation(context).depth <= kDeepest; };
const auto kAscend = [](auto& context) { --translation(context).depth; };

auto opening(auto spelling) { return x3::omit[x3::raw[x3::lexeme[spelling]][kOpen]]; }
auto prefix(auto spelling, auto operand) {
  return opening(spelling) > operand > x3::eps[kCountOperand] > x3::eps[kClose];
}
auto infix(auto spelling, auto right) { return prefix(spelling, x3::eps[kCountOperand] > right); }

const x3::rule<struct Disjunction> disjunction;
const x3::rule<struct Conjunction> conjunction;
const x3::rule<struct Comparison> comparison;
const x3::rule<struct Sum> sum;
const x3::rule<struct Product> product;
const x3::rule<struct Factor> factor;
const x3::rule<struct Primary> primary;

const auto kLetter = x3::char_("a-zA-Z_");
const auto kName = kLetter >> *(kLetter | x3::char_("0-9."));
const auto kArguments = '(' > disjunction[kCountOperand] > *(',' > disjunction[kCountOperand]) > ')';

const auto disjunction_def = conjunction >> *infix(x3::lit("||"), conjunction);
const auto conjunction_def = comparison >> *infix(x3::lit("&&"), comparison);
const auto comparison_def = sum >> -infix(x3::lit("<=") | ">=" | "==" | "!=" | '<' | '>', sum);
const auto sum_def = product >> *infix(x3::lit('+') | '-', product);
const auto product_def = factor >> *infix(x3::lit('*') | '/', factor);
const auto factor_def = x3::eps[kDescend] >> (prefix(x3::lit('-') | '+' | '!', factor) |
                                              (primary >> -infix(x3::lit('^'), factor))) >>
                        x3::eps[kAscend];
const auto primary_def = (opening(kName) >> -kArguments >> x3::eps[kClose]) | x3::omit[x3::double_[kNumber]] |
                         ('(' > disjunction > ')');

BOOST_SPIRIT_DEFINE(disjunction, conjunction, comparison, sum, product, factor, primary)

}  // namespace

// `code` has room for four numbers for each character. Gives the count of instructions, or else minus the
// position at which the formula stops making sense.
extern "C" std::int64_t el_formula_translate(const char* formula, double* code) {
  const std::string_view text = formula;
  Translation made{.text = text.begin(), .code = {}, .open = {}};
  Position at = text.begin();
  try {
    x3::phrase_parse(at, text.end(), x3::with<Translation>(std::ref(made))[x3::eps > disjunction > x3::eoi],
                     x3::char_(" \t\r\n"));
  } catch (const x3::expectation_failure<Position>& failure) {
    const std::size_t offset = text.find_first_not_of(" \t\r\n", failure.where() - text.begin());
    return -static_cast<std::int64_t>(std::min(offset, text.size()) + 1);
  }
  for (const Instruction& next : made.code) {
    code = std::ranges::copy(std::array{next.start, next.length, next.operands, next.number}, code).out;
  }
  return static_cast<std::int64_t>(made.code.size());
}
