#include "runtime/memory/objects.h"

#include <strings.h>

#include <algorithm>
#include <cstring>

#include "runtime/memory/arena.h"
#include "runtime/memory/blocks.h"
#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kChunkWords = 1024;

constinit std::int64_t classesUsed = 0;
// Routine values that lost their last holder while another was being dropped, linked through `holders`.
constinit ElClosure* closuresToDrop = nullptr;
constinit bool isDroppingClosures = false;

std::size_t wordsOfSlot(std::int64_t classNumber) {
  const std::size_t bytes = classNumber == kElArrayClass
                                ? sizeof(ElArray)
                                : static_cast<std::size_t>(currentProgram().classes[classNumber].bytes);
  return std::max<std::size_t>((bytes + kWord - 1) / kWord, 1);
}

// The class with objects of its own that has this name, in full or without its subsystem.
const ElClass* findClass(ElAt at, const char* name) {
  const ElProgram& program = currentProgram();
  const ElClass* found = nullptr;
  bool isAmbiguous = false;
  for (std::int64_t number = kElFirstModelClass; number < program.classCount; ++number) {
    const ElClass& candidate = program.classes[number];
    if (candidate.create == nullptr || candidate.kind != kElObjectClass) continue;
    if (strcasecmp(candidate.name, name) == 0) return &candidate;
    const char* colon = std::strrchr(candidate.name, ':');
    if (colon == nullptr || strcasecmp(colon + 1, name) != 0) continue;
    isAmbiguous = found != nullptr;
    found = &candidate;
  }
  if (isAmbiguous) {
    fail(at, "several subsystems have a class named \"" + std::string(name) + "\"; qualify it, as in \"" +
                 found->name + '"');
  }
  return found;
}

}  // namespace

constinit ElRef nextReferences[kElClassLimit]{};

void addSlots(ElAt at, std::int64_t classNumber) {
  const std::size_t words = wordsOfSlot(classNumber);
  const std::size_t count = std::max<std::size_t>(kChunkWords / words, 1);
  const auto* chunk = reinterpret_cast<std::int64_t*>(takeFromArena(at, count * words * kWord));
  const ElRef classBits = classNumber << kElClassShift;
  ElRef next = classBits;
  for (std::size_t index = count; index-- > 0;) {
    const auto slot = static_cast<std::size_t>(chunk - el_shared.heap) + index * words;
    el_shared.heap[slot] = kDeadBit | next;
    slotMap.mark(slot);
    next = classBits | static_cast<ElRef>(slot);
  }
  classesUsed = std::max(classesUsed, classNumber + 1);
  nextReferences[classNumber] = next;
}

void failNotReference(ElAt at, std::int64_t value, const char* subject) {
  fail(at, quoted(subject) + " is used as a reference, but the integer " + std::to_string(value) +
               " does not refer to anything");
}

void resetObjects() {
  std::fill_n(nextReferences, classesUsed, 0);
  classesUsed = 0;
  closuresToDrop = nullptr;
  isDroppingClosures = false;
}

// A chain of routine values that bind each other may be longer than the stack is deep.
void dropClosure(ElClosure* closure) {
  closure->holders = reinterpret_cast<std::int64_t>(closuresToDrop);
  closuresToDrop = closure;
  if (isDroppingClosures) return;
  isDroppingClosures = true;
  while (ElClosure* next = closuresToDrop) {
    closuresToDrop = reinterpret_cast<ElClosure*>(next->holders);
    if (next->drop != nullptr) next->drop(next);
    freeBlock(next, static_cast<std::size_t>(next->bytes));
  }
  isDroppingClosures = false;
}

const char* classNameOf(ElRef reference) {
  const std::int64_t number = classOf(reference);
  if (number == kElArrayClass) return "array";
  const bool isKnown = number >= kElFirstModelClass && number < currentProgram().classCount;
  return isKnown ? currentProgram().classes[number].name : "object";
}

std::string withArticle(std::string_view noun) {
  if (noun.starts_with("a ")) return std::string(noun);  // "a fork of main".
  const bool hasVowel = noun.find_first_of("aeiouAEIOU") == 0;
  return (hasVowel ? "an " : "a ") + std::string(noun);
}

}  // namespace elapse::rt

using namespace elapse::rt;

ElText* el_class_name(ElAt at, ElRef reference) {
  if (!isLive(reference)) el_fail_reference(at, reference, nullptr);
  return el_text_from_bytes(at, classNameOf(reference));
}

ElRef el_create_named(ElAt at, ElText* className) {
  const char* name = el_text_bytes(className);
  const ElClass* found = findClass(at, name);
  if (found == nullptr)
    fail(at, "there is no class named \"" + std::string(name) + "\" to create an object of");
  return found->create(at);
}
