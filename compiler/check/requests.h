#pragma once

#include <cstdint>

namespace elapse {

// What a definition's body asks of the checker through `el_ask_host`, and with which operands.
enum class Request : std::uint8_t {
  SlotCount,       // slot
  SlotText,        // slot, position from 1
  InsertSlot,      // slot, position: fills the next hole
  InsertAssigned,  // slot, position, the text that its variable holds now: fills the next hole as the slot
                   // would
  InsertAssignedSource,  // the same, but as source, unless it is still the operand that was matched
  InsertSource,          // text: fills the next hole
  InsertOperand,         // text of a number or a truth value: fills the next hole
  Expand,                // template, ast::Expand::Place: takes the holes that were filled last
  ExpandOnce,            // the same, and the key
  Error,                 // slot or -1, position, message
  Warning,
  ModeOfSlot,   // slot, position, any text to ask for the key
  ModeOfText,   // 1 to ask for the key, -, text
  Fresh,        // text
  MemberCount,  // MemberList, class name
  MemberName,   // MemberList, position, class name
};

enum class MemberList : std::uint8_t {
  Parents,
  Attributes,
  ClassAttributes,
  OwnedSets,
  Memberships,
  Methods,
  Owners  // Of an attribute, which is named in place of the class.
};

}  // namespace elapse
