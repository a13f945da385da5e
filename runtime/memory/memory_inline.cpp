#include "runtime/memory/arena.h"
#include "runtime/memory/blocks.h"
#include "runtime/memory/objects.h"

using namespace elapse::rt;

ElRef el_object_new(ElAt at, std::int64_t classNumber) {
  if (slotOf(nextReferences[classNumber]) == 0) [[unlikely]] {
    addSlots(at, classNumber);
  }
  // The optimiser would otherwise work out the slot on each path, and lose track of what is stored in it.
  const ElRef reference = *static_cast<volatile ElRef*>(&nextReferences[classNumber]);
  ElRef& header = *slotAs<ElRef>(reference);
  nextReferences[classNumber] = header & ~kDeadBit;
  header = reference;
  return reference;
}

void el_object_free(ElRef reference) {
  ElRef& next = nextReferences[classOf(reference)];
  *slotAs<ElRef>(reference) = kDeadBit | next;
  // A slot in its last generation is never used again, so no old reference can come back to life.
  if (const ElRef successor = reference + kNextGeneration; (successor & kGenerationBits) != 0) [[likely]] {
    next = successor;
  }
}

ElRef el_reference_from_integer(ElAt at, std::int64_t value, const char* subject) {
  if (value == 0) return 0;
  const bool isSlot = value > 0 && slotMap.has(slotOf(value));
  if (!isSlot || ((*slotAs<ElRef>(value) ^ value) & kClassBits) != 0) [[unlikely]] {
    failNotReference(at, value, subject);
  }
  return value;
}

void* el_block_new(ElAt at, std::int64_t bytes) { return allocateBlock(at, static_cast<std::size_t>(bytes)); }

void el_block_free(void* block, std::int64_t bytes) { freeBlock(block, static_cast<std::size_t>(bytes)); }

void el_closure_retain(ElClosure* closure) {
  if (closure != nullptr) ++closure->holders;
}

void el_closure_release(ElClosure* closure) {
  if (closure != nullptr && --closure->holders == 0) dropClosure(closure);
}
