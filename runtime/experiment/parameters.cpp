// What a run is given from outside: its parameters and `parm.v`.
#include "runtime/experiment/parameters.h"

#include "runtime/run/current.h"
#include "runtime/text/encoding.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

struct GivenValue {
  ElParameterMode mode;
  std::string_view value;
};

GivenValue givenFor(ElAt at, const char* name) {
  const ElParameter* parameter = findParameter(currentProgram(), name);
  if (parameter == nullptr) failWith(at, "the parameter `", name, "` has no value here");
  std::string_view value = parameter->defaultValue;
  for (const ParameterSetting& setting : currentSettings().parameters) {
    if (setting.name == parameter->name) value = setting.value;
  }
  if (!isValueOf(parameter->mode, value)) {
    failWith(at, "the parameter `", name, "` needs ", describeMode(parameter->mode), ", but was given ",
             excerpt(value));
  }
  return {parameter->mode, value};
}

}  // namespace

std::span<const ElParameter> parametersOf(const ElProgram& program) {
  return {program.parameters, static_cast<std::size_t>(program.parameterCount)};
}

const ElParameter* findParameter(const ElProgram& program, std::string_view name) {
  const std::string folded = foldCase(name);
  for (const ElParameter& parameter : parametersOf(program)) {
    if (foldCase(parameter.name) == folded) return &parameter;
  }
  return nullptr;
}

bool isValueOf(ElParameterMode mode, std::string_view value) {
  switch (mode) {
    case kElIntegerParameter: return parseInteger(value).has_value();
    case kElDoubleParameter: return parseDouble(value).has_value();
    case kElBooleanParameter: return parseBoolean(value).has_value();
    case kElTextParameter: break;
  }
  return true;
}

const char* describeMode(ElParameterMode mode) {
  switch (mode) {
    case kElIntegerParameter: return "an integer";
    case kElDoubleParameter: return "a number";
    case kElBooleanParameter: return "true or false";
    case kElTextParameter: break;
  }
  return "a text";
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_parameter_integer(ElAt at, const char* name) {
  const auto [mode, value] = givenFor(at, name);
  if (mode == kElBooleanParameter) return parseBoolean(value).value_or(false) ? 1 : 0;
  return parseInteger(value).value_or(0);
}

double el_parameter_double(ElAt at, const char* name) {
  return parseDouble(givenFor(at, name).value).value_or(0);
}

ElText* el_parameter_text(ElAt at, const char* name) {
  return makeText(at, repairUtf8(givenFor(at, name).value));
}

std::int64_t el_argument_count() { return static_cast<std::int64_t>(currentSettings().arguments.size()); }

ElText* el_argument(ElAt at, std::int64_t position) {
  if (position < 1 || position > el_argument_count()) {
    failWith(at, "there is no `parm.v(", position, ")`: the number of arguments is ", el_argument_count());
  }
  return el_text_from_bytes(at, currentSettings().arguments[static_cast<std::size_t>(position) - 1].c_str());
}
