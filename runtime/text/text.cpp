#include "runtime/text/text.h"

#include <algorithm>

#include "runtime/memory/blocks.h"
#include "runtime/text/message.h"
#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

// The caller fills in the bytes.
ElText* allocateText(ElAt at, std::size_t bytes, std::size_t characters) {
  checkTextSize(at, bytes);
  auto* text = static_cast<ElText*>(allocateBlock(at, blockBytesOfText(bytes)));
  *text = {.holders = 1,
           .bytes = static_cast<std::int64_t>(bytes),
           .characters = static_cast<std::int64_t>(characters)};
  return text;
}

ElText* joinCounted(ElAt at, std::initializer_list<std::string_view> parts, std::size_t characters) {
  std::size_t bytes = 0;
  for (const std::string_view part : parts) bytes += part.size();
  if (bytes == 0) return nullptr;
  ElText* text = allocateText(at, bytes, characters);
  char* end = reinterpret_cast<char*>(text + 1);
  for (const std::string_view part : parts) end = std::ranges::copy(part, end).out;
  *end = '\0';
  return text;
}

}  // namespace

void checkTextSize(ElAt at, std::size_t bytes) {
  if (bytes > kLongestText)
    failWith(at, "this text would be longer than the limit of ", kLongestText, " bytes");
}

ElText* makeText(ElAt at, std::string_view bytes) { return joinText(at, {bytes}); }

ElText* joinText(ElAt at, std::initializer_list<std::string_view> parts) {
  std::size_t characters = 0;
  for (const std::string_view part : parts) characters += countCharacters(part);
  return joinCounted(at, parts, characters);
}

void freeText(ElText* text) noexcept {
  freeBlock(text, blockBytesOfText(static_cast<std::size_t>(text->bytes)));
}

}  // namespace elapse::rt

using namespace elapse::rt;

ElText* el_concat(ElAt at, ElText* left, ElText* right) {
  if (left == nullptr || right == nullptr) {
    ElText* only = left == nullptr ? right : left;
    el_text_retain(only);
    return only;
  }
  return joinCounted(at, {viewOf(left), viewOf(right)},
                     static_cast<std::size_t>(left->characters + right->characters));
}

// The shorter side counts as padded with blanks, except that the empty text comes before every other.
std::int64_t el_text_compare(ElText* left, ElText* right) {
  if (left == right) return 0;
  if (left == nullptr || right == nullptr) return left == nullptr ? -1 : 1;
  const std::string_view first = viewOf(left);
  const std::string_view second = viewOf(right);
  const std::size_t shared = std::min(first.size(), second.size());
  if (const int order = first.substr(0, shared).compare(second.substr(0, shared))) return order;
  const bool isFirstLonger = first.size() > shared;
  for (const char byte : (isFirstLonger ? first : second).substr(shared)) {
    if (byte != ' ') return (static_cast<unsigned char>(byte) > ' ') == isFirstLonger ? 1 : -1;
  }
  return 0;
}
