// The errors that generated code raises when one of its checks fails.
#include <cmath>
#include <string>

#include "runtime/memory/objects.h"
#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"
#include "runtime/text/numerals.h"

using namespace elapse::rt;

void el_stop(ElAt at, std::int64_t status) {
  if (status < 0 || status > 255)
    fail(at, "an exit status must be from 0 to 255, not " + std::to_string(status));
  endWith(Outcome::Kind::Stopped, at, "", static_cast<int>(status));
}

void el_fail(ElAt at, ElText* message) {
  fail(at, message != nullptr ? el_text_bytes(message) : "the model failed, and gave no reason");
}

void el_fail_because(ElAt at, const char* message) { fail(at, message); }

void el_fail_reference(ElAt at, ElRef reference, const char* subject) {
  if (reference == 0) fail(at, quoted(subject) + " is a null reference: it refers to nothing");
  if (classOf(reference) == kElArrayClass) fail(at, quoted(subject) + " is an array that has been released");
  const std::int64_t number = classOf(reference);
  const bool isEvent = number >= kElFirstModelClass && number < currentProgram().classCount &&
                       currentProgram().classes[number].kind == kElEventClass;
  fail(at,
       quoted(subject) + " refers to " + withArticle(classNameOf(reference)) + " that has been destroyed" +
           (isEvent
                ? "; an event's notice goes as it starts, unless its heading says `saving the event notice`"
                : ""));
}

void el_fail_class(ElAt at, ElRef reference, const char* subject, const char* wanted) {
  if (reference == 0) el_fail_reference(at, reference, subject);
  fail(at, quoted(subject) + " refers to " + withArticle(classNameOf(reference)) + ", not to " +
               withArticle(wanted));
}

void el_fail_element(ElAt at, ElRef reference, std::int64_t subscript, const char* subject) {
  if (reference == 0)
    fail(at,
         "the array " + quoted(subject) + " has not been reserved; `reserve` or `create every` does that");
  if (classOf(reference) != kElArrayClass) el_fail_class(at, reference, subject, "array");
  if (!isLive(reference)) fail(at, "the array " + quoted(subject) + " has been released");
  const ElArray& array = *slotAs<ElArray>(reference);
  fail(at, "subscript " + std::to_string(subscript) + " is out of range for " + quoted(subject) +
               ", which runs from " + std::to_string(array.low) + " to " +
               std::to_string(array.low + (array.count - 1)));
}

void el_fail_overflow(ElAt at, std::int64_t left, const char* operation, std::int64_t right) {
  fail(at, "integer overflow: " + std::to_string(left) + ' ' + operation + ' ' + std::to_string(right) +
               " does not fit in 64 bits");
}

void el_fail_range(ElAt at, double value, const char* mode) {
  if (std::isnan(value)) fail(at, "a value that is not a number cannot be stored as " + withArticle(mode));
  fail(at, "overflow: " + shortestNumeral(value) + " is out of range for the mode " + mode);
}
