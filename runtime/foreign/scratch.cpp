// The texts and tables of pointers that are made for one foreign call.
#include <utility>

#include "runtime/foreign/callbacks.h"
#include "runtime/memory/blocks.h"
#include "runtime/memory/objects.h"

namespace elapse::rt {
namespace {

struct Scratch {
  Scratch* earlier;
  std::size_t bytes;
};
constinit Scratch* latestScratch = nullptr;

}  // namespace

void* allocateScratch(ElAt at, std::size_t bytes) {
  const std::size_t whole = sizeof(Scratch) + bytes;
  latestScratch = new (allocateBlock(at, whole)) Scratch{latestScratch, whole};
  return latestScratch + 1;
}

void forgetScratch() noexcept { latestScratch = nullptr; }

}  // namespace elapse::rt

using namespace elapse::rt;

void* el_scratch_mark() { return latestScratch; }

void el_scratch_release(void* mark) {
  while (latestScratch != mark) {
    Scratch* block = std::exchange(latestScratch, latestScratch->earlier);
    freeBlock(block, block->bytes);
  }
}

void* el_foreign_array(ElAt at, ElRef reference, const char* subject) {
  if (reference == 0) return nullptr;
  if (!isLive(reference)) el_fail_element(at, reference, 0, subject);
  const ElArray& array = *slotAs<ElArray>(reference);
  if (array.elementKind == kElPlainElements) return array.data;
  auto* table = static_cast<const void**>(allocateScratch(at, array.count * sizeof(void*)));
  for (std::int64_t index = 0; index < array.count; ++index) {
    if (array.elementKind == kElTextElements) {
      table[index] = el_text_bytes(static_cast<ElText**>(array.data)[index]);
    } else {
      table[index] = el_foreign_array(at, static_cast<ElRef*>(array.data)[index], subject);
    }
  }
  return static_cast<void*>(table);
}
