#include "runtime/text/text.h"

using namespace elapse::rt;

void el_text_retain(ElText* text) {
  if (text != nullptr) ++text->holders;
}

void el_text_release(ElText* text) {
  if (text != nullptr && --text->holders == 0) freeText(text);
}

const char* el_text_bytes(ElText* text) { return viewOf(text).data(); }

std::int64_t el_length(ElText* text) { return text == nullptr ? 0 : text->characters; }
