// Formulas for the Property_Bags subsystem, parsed by muParser. Its postfix code is handed over to be
// evaluated in Elapse, where a property is looked up only if it is needed and `wait until` sees what was
// read. Nothing is kept between calls.
#include <muParser.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// Debian has no static muParser, so the models that are linked with this need the shared one.
#pragma comment(lib, "libmuparser.so.2")

namespace {

// A number, a name, or an operation on the latest values. stdlib/property_bags.sim reads these four fields.
struct Instruction {
  double start = 0;  // Of its spelling, counting from 1; 0 for a number.
  double length = 0;
  double operands = 0;
  double number = 0;
};

// stdlib/property_bags.sim has the words for these.
enum class Fault : std::int8_t { Unexpected = 1, NoSuchFunction, TooManyArguments, TooFewArguments, TooLong };

struct Refusal {
  Fault fault;
  std::size_t offset;
  std::size_t length = 1;
};

// In the order of mu::ECmdCode.
constexpr std::array<std::string_view, 13> kOperators{"<=", ">=", "!=", "==", "<",  ">", "+",
                                                      "-",  "*",  "/",  "^",  "&&", "||"};
static_assert(mu::cmLE == 0 && mu::cmLOR == kOperators.size() - 1);
constexpr const char* kNameCharacters = "abcdefghijklmnopqrstuvwxyz0123456789_.";

// muParser only has to know how many arguments a function takes, and to tell it from the others.
template <class... Arguments>
double standIn(void* /*name*/, Arguments... /*arguments*/) {
  return 0;
}
template <char kSign>
double prefixStandIn(double /*operand*/) {
  return kSign;
}

class Translator {
 public:
  explicit Translator(std::string formula) : formula_(std::move(formula)) {
    parser_.EnableOptimizer(false);
    parser_.ClearConst();
    parser_.ClearFun();
    parser_.ClearInfixOprt();
    parser_.DefineNameChars(kNameCharacters);
    parser_.SetVarFactory(addProperty, &properties_);
    parser_.DefineInfixOprt("-", prefixStandIn<'-'>);
    parser_.DefineInfixOprt("+", prefixStandIn<'+'>);
    parser_.DefineInfixOprt("!", prefixStandIn<'!'>);
    defineFunctions({"abs", "sqrt", "exp", "ln", "log10", "sin", "cos", "tan", "floor", "ceil", "round"},
                    standIn<double>);
    defineFunctions({"mod"}, standIn<double, double>);
    defineFunctions({"if"}, standIn<double, double, double>);
    defineFunctions({"min", "max"}, standIn<const double*, int>);
  }

  // Throws a Refusal.
  std::vector<Instruction> translate() {
    parse();
    std::vector<Instruction> code;
    for (const mu::SToken* token = parser_.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
      if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE) code.push_back(instructionFor(*token));
    }
    return code;
  }

 private:
  using Properties = std::map<std::string, double>;

  static double* addProperty(const char* name, void* properties) {
    return &(*static_cast<Properties*>(properties))[name];
  }

  template <class Function>
  void defineFunctions(std::initializer_list<const char*> names, Function function) {
    for (const char* name : names) parser_.DefineFunUserData(name, function, const_cast<char*>(name));
  }

  void parse() {
    closeUpCalls();
    refuseWhatFormulasLack();
    try {
      parser_.SetExpr(formula_);
      parser_.Eval();
    } catch (const mu::ParserError& error) {
      throw refusalFor(error);
    }
    // muParser takes a faulty number for a name.
    for (const auto& [name, value] : properties_) {
      if (name.front() <= '9') throw Refusal{Fault::Unexpected, formula_.find(name), name.size()};
    }
  }

  [[nodiscard]] bool endsName(std::size_t at) const {
    return at < formula_.size() &&
           std::string_view(kNameCharacters).find(formula_[at]) != std::string_view::npos;
  }

  // Turns `sin (x)` into `sin( x)`, which moves nothing else.
  void closeUpCalls() {
    for (std::size_t at = 1; at < formula_.size(); ++at) {
      const std::size_t last = formula_[at] == '(' ? formula_.find_last_not_of(' ', at - 1) : at;
      if (last < at && endsName(last)) std::swap(formula_[last + 1], formula_[at]);
    }
  }

  // muParser would take these for a text, an assignment and a list of results.
  void refuseWhatFormulasLack() const {
    std::vector<bool> isCall{false};  // For each open parenthesis.
    for (std::size_t at = 0; at < formula_.size(); ++at) {
      const char letter = formula_[at];
      if (letter == '(') isCall.push_back(endsName(at - 1));
      if (letter == ')' && isCall.size() > 1) isCall.pop_back();
      if (std::ranges::count(kOperators, formula_.substr(at, 2)) > 0) {
        ++at;
      } else if (letter == '"' || letter == '=' || (letter == ',' && !isCall.back())) {
        throw Refusal{Fault::Unexpected, at};
      }
    }
  }

  [[nodiscard]] Refusal refusalFor(const mu::ParserError& error) const {
    const std::string& token = error.GetToken();
    // muParser gives the start of some tokens and the end of others.
    const std::size_t near = std::min(static_cast<std::size_t>(error.GetPos()), formula_.size());
    const std::size_t start = std::min(formula_.rfind(token, near), near);
    switch (error.GetCode()) {
      case mu::ecUNEXPECTED_EOF:
      case mu::ecEMPTY_EXPRESSION:
      case mu::ecMISSING_PARENS:
      case mu::ecMISSING_ELSE_CLAUSE: return {Fault::Unexpected, formula_.size()};
      case mu::ecEXPRESSION_TOO_LONG:
      case mu::ecIDENTIFIER_TOO_LONG: return {Fault::TooLong, 0};
      case mu::ecTOO_MANY_PARAMS: return callEndingAt(near, Fault::TooManyArguments);
      case mu::ecTOO_FEW_PARAMS: return callEndingAt(near, Fault::TooFewArguments);
      case mu::ecUNEXPECTED_PARENS:
        return token == "(" ? nameBefore(start, Fault::NoSuchFunction) : Refusal{Fault::Unexpected, start};
      case mu::ecMISPLACED_COLON: return {Fault::Unexpected, std::min(formula_.rfind(':', near), near)};
      case mu::ecUNASSIGNABLE_TOKEN: return {Fault::Unexpected, near};
      default: return {Fault::Unexpected, start};
    }
  }

  [[nodiscard]] Refusal callEndingAt(std::size_t at, Fault fault) const {
    at = formula_.rfind(')', at);
    for (int depth = 0; at != std::string::npos; --at) {
      depth += formula_[at] == ')' ? 1 : formula_[at] == '(' ? -1 : 0;
      if (depth == 0) return nameBefore(at, fault);
    }
    return {Fault::Unexpected, formula_.size()};
  }

  [[nodiscard]] Refusal nameBefore(std::size_t parenthesis, Fault fault) const {
    const std::string_view before = std::string_view(formula_).substr(0, parenthesis);
    const std::size_t start = before.find_last_not_of(kNameCharacters) + 1;
    if (!properties_.contains(std::string(before.substr(start))) && fault == Fault::NoSuchFunction)
      return {Fault::Unexpected, parenthesis};
    return {fault, start, parenthesis - start};
  }

  [[nodiscard]] Instruction spelled(std::string_view spelling, int operands) const {
    return {.start = static_cast<double>(formula_.find(spelling) + 1),
            .length = static_cast<double>(spelling.size()),
            .operands = static_cast<double>(operands)};
  }

  // NOLINTBEGIN(cppcoreguidelines-pro-type-union-access)
  [[nodiscard]] Instruction instructionFor(const mu::SToken& token) const {
    switch (token.Cmd) {
      case mu::cmVAL: return {.number = token.Val.data2};
      case mu::cmVAR: {
        const auto address = [](const auto& property) { return &property.second; };
        return spelled(std::ranges::find(properties_, token.Val.ptr, address)->first, 0);
      }
      case mu::cmFUNC: {
        const auto* name = static_cast<const char*>(token.Fun.cb._pUserData);
        if (name != nullptr) return spelled(name, std::abs(token.Fun.argc));
        return spelled(std::string(1, static_cast<char>(token.Fun.cb.call_fun<1>(0.0))), 1);
      }
      case mu::cmENDIF: return spelled("?", 3);
      default: return spelled(kOperators.at(token.Cmd), 2);
    }
  }
  // NOLINTEND(cppcoreguidelines-pro-type-union-access)

  std::string formula_;
  Properties properties_;
  mu::Parser parser_;
};

double* append(const Instruction& instruction, double* code) {
  const auto [start, length, operands, number] = instruction;
  return std::ranges::copy(std::array{start, length, operands, number}, code).out;
}

}  // namespace

// `formula` is in lower case, and `code` has room for an instruction for each character and one more. Gives
// the count of instructions; or else minus the Fault, with one instruction that spells what is at fault.
extern "C" std::int64_t el_formula_translate(const char* formula, double* code) {
  try {
    const std::vector<Instruction> translation = Translator(formula).translate();
    for (const Instruction& instruction : translation) code = append(instruction, code);
    return std::ssize(translation);
  } catch (const Refusal& refusal) {
    append({.start = static_cast<double>(refusal.offset + 1), .length = static_cast<double>(refusal.length)},
           code);
    return -static_cast<std::int64_t>(refusal.fault);
  }
}
