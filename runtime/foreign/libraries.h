// The native libraries that a run has used.
#pragma once

namespace elapse::rt {

// Calls each `disconnect` that is still due, the last connected first. One may fail.
void disconnectLibraries();
// The same, for a run that is thrown away.
void endLibraries() noexcept;

}  // namespace elapse::rt
