// Generated code trusts its references, so all that comes from C is checked here first.
#include "runtime/foreign/callbacks.h"

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <span>
#include <utility>

#include "runtime/foreign/exposure.h"
#include "runtime/memory/arena.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

static_assert(sizeof(ElapseText) == sizeof(ElText));

constexpr const char* kGivenByC = "what C gave";

ElAt caller() { return el_shared.foreignCall; }

void requireFreedomToChange(const char* callback) {
  if (isTesting()) failWith(caller(), "C cannot use `", callback, "` while a condition is being tested");
}

[[gnu::format(printf, 1, 0)]] const char* formatText(const char* format, std::va_list values) {
  if (format == nullptr) return "";
  std::va_list again;
  va_copy(again, values);
  const auto length = static_cast<std::size_t>(std::max(std::vsnprintf(nullptr, 0, format, again), 0));
  va_end(again);
  checkTextSize(caller(), length);
  auto* text = static_cast<char*>(allocateScratch(caller(), length + 1));
  if (std::vsnprintf(text, length + 1, format, values) < 0) *text = '\0';
  return text;
}

[[gnu::format(printf, 1, 2)]] const char* makeTextForC(const char* format, ...) {
  std::va_list values;
  va_start(values, format);
  const char* text = formatText(format, values);
  va_end(values);
  return text;
}

[[gnu::format(printf, 1, 2)]] __attribute__((noreturn)) void failForC(const char* format, ...) {
  std::va_list values;
  va_start(values, format);
  const char* message = formatText(format, values);
  va_end(values);
  el_fail(caller(), el_text_from_bytes(caller(), message));
  __builtin_unreachable();
}

ElRef checked(ElapseRef reference) { return el_reference_from_integer(caller(), reference, kGivenByC); }

void scheduleForC(ElapseRef process, double time) {
  requireFreedomToChange("schedule");
  scheduleAt(caller(), checked(process), time, kTimedBand, kGivenByC);
}

void wakeForC(ElapseRef process) {
  requireFreedomToChange("wake");
  scheduleAt(caller(), checked(process), el_shared.time, kNowBand, kGivenByC);
}

struct FoundAttribute {
  const ElField* field = nullptr;
  ElRef object = 0;
};

// The slot that begins last before `place`, if `place` is an attribute of that.
FoundAttribute findAttribute(const void* place) {
  const auto heap = reinterpret_cast<std::uintptr_t>(el_shared.heap);
  const std::uintptr_t distance = reinterpret_cast<std::uintptr_t>(place) - heap;
  std::uint64_t word = distance / kWord;
  if (word >= slotMap.words) return {};
  while (word > 0 && !slotMap.has(word)) --word;
  const ElRef header = el_shared.heap[word];
  const std::pair wanted(classOf(header & ~kDeadBit), static_cast<std::int64_t>(distance - word * kWord));
  const std::span fields(currentExposure().fields, static_cast<std::size_t>(currentExposure().fieldCount));
  const auto keyOf = [](const ElField& field) { return std::pair(field.classNumber, field.offset); };
  const auto field = std::ranges::lower_bound(fields, wanted, {}, keyOf);
  if (word == 0 || field == fields.end() || keyOf(*field) != wanted) return {};
  if (header < 0) failWith(caller(), "C changed `", field->name, "` of an object that has been destroyed");
  return {&*field, header};
}

void markChanged(const void* place) {
  requireFreedomToChange("changed");
  ElWatch** head = watchesOfElementAt(place);
  if (head == nullptr) {
    const auto [field, object] = findAttribute(place);
    if (field == nullptr || field->watchOffset == 0) return;
    head = reinterpret_cast<ElWatch**>(slotAs<char>(object) + field->watchOffset);
  }
  wakeAll(head);
}

void assignForC(const char* callback, const void* place, ElFieldKind kind, std::int64_t whole,
                double fraction, const char* text) {
  requireFreedomToChange(callback);
  const ElAt at = caller();
  const auto [field, object] = findAttribute(place);
  if (field == nullptr) failWith(at, "C gave `", callback, "` an address that is not that of an attribute");
  if (field->assign == nullptr) failWith(at, "C cannot assign `", field->name, "`; only the model can");
  if (field->kind != kind && (field->kind != kElFractionalField || kind != kElWholeField))
    failWith(at, "`", callback, "` does not suit the mode of `", field->name, "`");
  field->assign(at, object, whole, fraction, kind == kElTextField ? el_text_from_bytes(at, text) : nullptr);
  el_shared.foreignCall = at;  // A hook may have called C.
}

void* objectForC(ElapseRef reference) {
  if (classOf(checked(reference)) == kElArrayClass) el_fail_class(caller(), reference, kGivenByC, "object");
  return isLive(reference) ? slotAs<void>(reference) : nullptr;
}

void* arrayForC(ElapseRef reference, std::int64_t* firstSubscript, std::int64_t* count) {
  if (checked(reference) != 0 && classOf(reference) != kElArrayClass)
    el_fail_class(caller(), reference, kGivenByC, "array");
  const ElArray* array = isLive(reference) ? slotAs<ElArray>(reference) : nullptr;
  if (firstSubscript != nullptr) *firstSubscript = array != nullptr ? array->low : 1;
  if (count != nullptr) *count = array != nullptr ? array->count : 0;
  return array != nullptr ? array->data : nullptr;
}

}  // namespace

constexpr ElapseCallbacks kCallbacks = {
    .version = ELAPSE_C_VERSION,
    .now = [] { return el_shared.time; },
    .fail = failForC,
    .make_text = makeTextForC,
    .current_process = el_current_process,
    .schedule = scheduleForC,
    .wake = wakeForC,
    .changed = markChanged,
    .set_integer =
        [](const void* place, std::int64_t value) {
          assignForC("set_integer", place, kElWholeField, value, static_cast<double>(value), nullptr);
        },
    .set_double =
        [](const void* place, double value) {
          assignForC("set_double", place, kElFractionalField, 0, value, nullptr);
        },
    .set_text = [](const void* place,
                   const char* value) { assignForC("set_text", place, kElTextField, 0, 0, value); },
    .object = objectForC,
    .class_name =
        [](ElapseRef reference) { return objectForC(reference) ? classNameOf(reference) : nullptr; },
    .array = arrayForC,
};

}  // namespace elapse::rt
