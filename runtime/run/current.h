// What the rest of the runtime may ask about the run in progress.
#pragma once

#include <vector>

#include "runtime/interface.h"
#include "runtime/run/host.h"

namespace elapse::rt {

const ElProgram& currentProgram();
const RunSettings& currentSettings();
// As if the run had been given `--until time`.
void limitTime(double time);
// Null unless a definition's body is running.
Host* currentHost();

// The routines active at `at`, innermost first, without those that the compiler wrote.
std::vector<ChainLink> chainOf(ElAt at);

// Fails if the run has been interrupted or its time is up. For loops that can run or block for long.
void checkInterruption(ElAt at);

}  // namespace elapse::rt
