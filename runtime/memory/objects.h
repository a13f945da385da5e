// Slots: the memory of objects, notices and array headers, and the references that name them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/interface.h"

namespace elapse::rt {

inline constexpr ElRef kNextGeneration = ElRef{1} << kElGenerationShift;
inline constexpr ElRef kGenerationBits = (ElRef{1} << kElClassShift) - kNextGeneration;
inline constexpr ElRef kClassBits = (kElClassLimit - 1) << kElClassShift;
inline constexpr ElRef kDeadBit = INT64_MIN;

constexpr std::uint32_t slotOf(ElRef reference) { return static_cast<std::uint32_t>(reference); }
constexpr std::int64_t classOf(ElRef reference) { return reference >> kElClassShift; }
inline bool isLive(ElRef reference) { return el_shared.heap[slotOf(reference)] == reference; }

template <typename T>
T* slotAs(ElRef reference) {
  return reinterpret_cast<T*>(el_shared.heap + slotOf(reference));
}

// For each class, the reference that its next object gets; one with slot 0 if there is no free slot. The
// first word of a free slot holds the entry that follows it, with the class and `kDeadBit`.
extern constinit ElRef nextReferences[kElClassLimit];

// Adds free slots to a class that has none.
void addSlots(ElAt at, std::int64_t classNumber);
[[noreturn]] void failNotReference(ElAt at, std::int64_t value, const char* subject);
void resetObjects();

// Frees a routine value that has lost its last holder.
void dropClosure(ElClosure* closure);

const char* classNameOf(ElRef reference);
// "a Tug", "an Oiler".
std::string withArticle(std::string_view noun);

}  // namespace elapse::rt
