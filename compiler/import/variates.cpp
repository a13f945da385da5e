// Calls of Simkit's factories for random variates and generators.
#include <algorithm>

#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

struct Distribution {
  std::string_view name;
  std::string_view function;
  std::vector<std::string> parameters;
  int rank = 0;
};

std::string classNamedBy(const Expr& call, Values arguments) {
  if (arguments.empty() || arguments[0].kind != Kind::String) {
    error(call.spot.where(), "variate-arguments",
          "the first argument of the factory must be the name of a class, as a string");
  }
  return simpleName(arguments[0].text);
}

const Distribution& distributionOf(const Expr& call, Values arguments) {
  static const std::vector<Distribution> kDistributions{
      {"Bernoulli", "Bernoulli", {"probability"}},
      {"Beta", "Beta", {"alpha", "beta"}},
      {"Binomial", "Binomial", {"trials", "probability"}},
      {"Constant", "Constant", {"value"}},
      {"ConstantInteger", "Constant", {"value"}},
      {"Discrete", "Discrete", {"values", "weights"}, 1},
      {"DiscreteInteger", "Discrete", {"values", "weights"}, 1},
      {"DiscreteUniform", "Discrete_Uniform", {"minimum", "maximum"}},
      {"Exponential", "Exponential", {"mean"}},
      {"Gamma", "Gamma", {"shape", "scale"}},
      {"Geometric", "Geometric", {"probability"}},
      {"LogNormal", "Log_Normal", {"mean", "deviation"}},
      {"NegativeBinomial", "Negative_Binomial", {"r", "probability"}},
      {"Normal", "Normal", {"mean", "deviation"}},
      {"Poisson", "Poisson", {"mean"}},
      {"Triangle", "Triangle", {"minimum", "maximum", "mode"}},
      {"Uniform", "Uniform", {"minimum", "maximum"}},
      {"Weibull", "Weibull", {"shape", "scale"}}};
  const std::string name = classNamedBy(call, arguments);
  std::vector<std::string> names;
  for (const Distribution& known : kDistributions) {
    names.emplace_back(known.name);
    if (name == names.back() || name == names.back() + "Variate") return known;
  }
  error(arguments[0].spot.where(), "java-class", "the random variate `{}` cannot be imported; there are {}",
        arguments[0].text, joined(names));
}

// Old files wrap the parameters in an Object[].
std::vector<const Expr*> spread(Values arguments) {
  std::vector<const Expr*> flat;
  for (const Expr& argument : arguments) {
    if (argument.kind != Kind::Elements || simpleName(argument.type.name) != "Object") {
      flat.push_back(&argument);
      continue;
    }
    for (const Expr& inner : argument.operands) flat.push_back(&inner);
  }
  return flat;
}

// Tells a seed from one parameter too many.
bool isLong(const Expr& expr) {
  if (expr.kind == Kind::Integer) return expr.text.ends_with('L') || expr.text.ends_with('l');
  if (expr.kind == Kind::NewObject) return expr.type.name == "long" || simpleName(expr.type.name) == "Long";
  return expr.kind == Kind::Index && simpleName(dottedName(expr.operands[0])) == "SEED";
}

bool isGenerator(const Expr& expr) {
  return expr.kind == Kind::MethodCall && simpleName(dottedName(expr.operands[0])) == "RandomNumberFactory";
}

}  // namespace

Code Translator::variate(const Expr& expr, Values arguments) {
  const Distribution& distribution = distributionOf(expr, arguments);
  std::vector<const Expr*> given = spread(arguments.subspan(1));
  std::string source;
  if (const auto own = std::ranges::find_if(given, [](const Expr* one) { return isGenerator(*one); });
      own != given.end()) {
    source = value(**own).text;
    given.erase(own);
  } else if (given.size() == distribution.parameters.size() + 1 && isLong(*given.back())) {
    source = "Mersenne_Twister(" + labelled(*given.back(), {Base::Integer}, "seed").text + ')';
    given.pop_back();
  }
  if (given.size() != distribution.parameters.size()) {
    error(arguments[0].spot.where(), "variate-arguments", "{} takes ({}), but is given {} value{}",
          distribution.name, joined(distribution.parameters), given.size(), given.size() == 1 ? "" : "s");
  }
  std::vector<std::string> parts;
  for (const Expr* one : given)
    parts.push_back(
        labelled(*one, {Base::Double, distribution.rank}, distribution.parameters[parts.size()]).text);
  const std::string made = fmt::format("{}_Variate({})", distribution.function, joined(parts));
  return {source.empty() ? made : fmt::format("Drawing_From({}, {})", made, source),
          {Base::Variate},
          Level::Operand,
          false};
}

Code Translator::generator(const Expr& expr, Values arguments) {
  const bool isNamed = !arguments.empty() && arguments[0].kind == Kind::String;
  const std::string name = isNamed ? classNamedBy(expr, arguments) : "MersenneTwister";
  const Values seeds = arguments.subspan(isNamed ? 1 : 0);
  const bool isTwister = name == "MersenneTwister";
  if (!isTwister && name != "Congruential") {
    error(arguments[0].spot.where(), "java-class",
          "the generator `{}` cannot be imported; there are MersenneTwister and Congruential", name);
  }
  if (seeds.size() > 1) error(seeds[1].spot.where(), "variate-arguments", "a generator takes one seed");
  const std::string seed = !seeds.empty() ? labelled(seeds[0], {Base::Integer}, "seed").text
                           : isTwister    ? "4357"
                                          : "Congruential_Seed(0)";
  return {fmt::format("{}({})", isTwister ? "Mersenne_Twister" : "Congruential", seed),
          {Base::Generator},
          Level::Operand,
          false};
}

}  // namespace elapse::viskit
