#pragma once

namespace elapse::rt {

// Forgets a `print` that an error cut short, and gives back its memory.
void resetPrint() noexcept;

}  // namespace elapse::rt
