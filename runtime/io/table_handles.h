#pragma once

namespace elapse::rt {

// Closes the tables that the run has left open.
void endTables() noexcept;

}  // namespace elapse::rt
