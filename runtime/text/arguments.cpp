#include "runtime/text/arguments.h"

#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

[[noreturn]] void failGiven(ElAt at, const char* function, const char* need, const std::string& given) {
  failWith(at, "`", function, "` needs ", need, ", but was given ", given);
}

}  // namespace

void failArgument(ElAt at, const char* function, const char* need, double value) {
  failGiven(at, function, need, joinParts(value));
}

void failArgument(ElAt at, const char* function, const char* need, std::int64_t value) {
  failGiven(at, function, need, joinParts(value));
}

void failArgument(ElAt at, const char* function, const char* need, double first, double second) {
  failGiven(at, function, need, joinParts(first, " and ", second));
}

void failArgument(ElAt at, const char* function, const char* need, std::int64_t first, std::int64_t second) {
  failGiven(at, function, need, joinParts(first, " and ", second));
}

}  // namespace elapse::rt
