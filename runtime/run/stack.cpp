#include "runtime/run/stack.h"

#include <sys/mman.h>
#include <ucontext.h>

#include <exception>
#include <new>
#include <span>
#include <utility>

#include "runtime/memory/address_space.h"

#if __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#include <sanitizer/lsan_interface.h>
#endif

namespace elapse::rt {
namespace {

constexpr std::size_t kLargestStack = std::size_t{512} << 20;
constexpr std::size_t kSmallestStack = 4 << 20;
constexpr std::size_t kShareOfAddressSpace = 8;
constexpr std::size_t kGuard = 256 << 10;
constexpr std::size_t kMargin = 2 << 20;
constexpr std::size_t kKeptBetweenRuns = 256 << 10;

struct Visit {
  const std::function<void()>* code;
  std::exception_ptr thrown;
  ucontext_t origin;
};

constinit std::span<char> stack;
constinit Visit* visit = nullptr;

// The address sanitizer has to be told when the stack changes.
#if __has_feature(address_sanitizer)
constexpr auto announceSwitch = __sanitizer_start_switch_fiber;
constexpr auto completeSwitch = __sanitizer_finish_switch_fiber;
// What the first stack points to is no leak, should foreign code end the process on this one.
constexpr auto noteRoots = __lsan_register_root_region;
constexpr auto forgetRoots = __lsan_unregister_root_region;
// It does not clear the frames of a very deep recursion when an error jumps out of them.
constexpr auto forgetFrames = __asan_unpoison_memory_region;
#else
void announceSwitch(void** /*saved*/, const void* /*bottom*/, std::size_t /*size*/) {}
void completeSwitch(void* /*saved*/, const void** /*bottom*/, std::size_t* /*size*/) {}
void noteRoots(const void* /*bottom*/, std::size_t /*size*/) {}
void forgetRoots(const void* /*bottom*/, std::size_t /*size*/) {}
void forgetFrames(const void* /*bottom*/, std::size_t /*size*/) {}
#endif

void reserveStack() {
  stack = reserveAddresses(kLargestStack, kSmallestStack, kShareOfAddressSpace);
  if (stack.empty()) throw std::bad_alloc();
  mprotect(stack.data(), kGuard, PROT_NONE);
  // Only a deep recursion gets this far, and page faults would be most of its cost.
  madvise(stack.data(), stack.size() - kSmallestStack, MADV_HUGEPAGE);
}

__attribute__((no_sanitize("address"))) void enter() {
  const void* originBottom = nullptr;
  std::size_t originSize = 0;
  completeSwitch(nullptr, &originBottom, &originSize);
  noteRoots(originBottom, originSize);
  try {
    (*visit->code)();
  } catch (...) {
    visit->thrown = std::current_exception();
  }
  forgetRoots(originBottom, originSize);
  announceSwitch(nullptr, originBottom, originSize);
}

// As `swapcontext`, whose use makes the address sanitizer print a warning among the model's errors.
__attribute__((noinline, no_sanitize("address"))) void switchAndReturn(ucontext_t& origin,
                                                                       const ucontext_t& destination) {
  volatile bool hasLeft = false;
  getcontext(&origin);
  if (hasLeft) return;
  hasLeft = true;
  setcontext(&destination);
}

}  // namespace

void onModelStack(const std::function<void()>& code) {
  if (visit != nullptr) return code();
  if (stack.empty()) reserveStack();

  Visit current{.code = &code, .thrown = nullptr, .origin = {}};
  ucontext_t context;
  getcontext(&context);
  context.uc_stack = {.ss_sp = stack.data(), .ss_flags = 0, .ss_size = stack.size()};
  context.uc_link = &current.origin;
  makecontext(&context, enter, 0);

  visit = &current;
  void* saved = nullptr;
  announceSwitch(&saved, stack.data(), stack.size());
  switchAndReturn(current.origin, context);
  completeSwitch(saved, nullptr, nullptr);
  forgetFrames(stack.data() + stack.size() - kSmallestStack, kSmallestStack);
  visit = nullptr;
  if (current.thrown) std::rethrow_exception(current.thrown);
}

std::uintptr_t modelStackLimit() { return reinterpret_cast<std::uintptr_t>(stack.data()) + kMargin; }

void trimModelStack() noexcept {
  if (!stack.empty() && visit == nullptr)
    madvise(stack.data(), stack.size() - kKeptBetweenRuns, MADV_DONTNEED);
}

}  // namespace elapse::rt
