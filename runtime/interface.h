// The one interface between generated code and the runtime. The data layouts are here and the functions are
// listed in interface.def; the compiler derives its LLVM signatures from both.
#pragma once

#include <cstdint>

extern "C" {

// ---- References ----

// Names an object, a notice or an array; 0 names nothing. From the low bits up: the slot (its offset from
// `el_shared.heap` in words), the slot's generation, the class number. The sign bit is clear.
// The first word of a live slot holds its own reference, so `heap[slot] == reference` is the whole check, for
// null too. A slot never changes class, and keeps its free-list link in that same word with the sign bit set.
using ElRef = std::int64_t;
inline constexpr int kElGenerationShift = 32;
inline constexpr int kElClassShift = 49;
inline constexpr std::int64_t kElClassLimit = 1 << 14;
inline constexpr std::int64_t kElArrayClass = 1;
inline constexpr std::int64_t kElFirstModelClass = 2;

// ---- Counted values ----
// Runtime functions borrow the ones they are given and return owned ones. A constant starts at kElImmortal.

inline constexpr std::int64_t kElImmortal = std::int64_t{1} << 62;

// Immutable UTF-8, followed by its bytes and a NUL. The empty text is the null pointer.
struct ElText {
  std::int64_t holders;
  std::int64_t bytes;
  std::int64_t characters;
};

// A routine value, followed by the values that it binds.
struct ElClosure {
  std::int64_t holders;
  std::int32_t routine;      // Numbered by the compiler.
  std::int32_t bytes;        // Of the whole block.
  void (*drop)(ElClosure*);  // Releases bound texts and routine values; may be null.
};

// ---- The call chain ----

struct ElSite {
  const char* file;
  const char* routine;   // As the modeller would write it: "Clock'Tick".
  const ElSite* inside;  // For expanded code, the line in the definition; its `routine` names the definition.
  std::int32_t line;     // Of the user's own source.
  std::int32_t isHidden;  // Set in routines that the compiler wrote: reports name the caller instead.
};

// One for each active routine. The routine stores `site` before each call that can fail.
struct ElCall {
  const ElSite* site;
  const ElCall* caller;
};
using ElAt = const ElCall*;

// A step saves no registers: the timing routine keeps next to nothing in them.
#define EL_STEP __attribute__((preserve_none))

// Heads the frame of a routine that can wait. `call.caller` is the calling frame, or null in a process's
// root. `step` runs the routine until it ends (true) or gives up control (false). When a resumed frame ends,
// the timing routine steps its caller, which takes the results and frees it. `state` is even; setting its low
// bit before `step` unwinds the frame instead: `finally` parts run, counted values are released, and it ends.
struct ElFrame {
  ElCall call;
  bool(EL_STEP* step)(ElFrame*);
  std::int32_t state;
};

// ---- Arrays ----

struct ElWatch;  // A sleeper's interest in one variable. A watched variable has an `ElWatch*` beside it.

enum ElElementKind : std::uint8_t { kElPlainElements, kElTextElements, kElClosureElements, kElRowElements };

// One dimension; an array of higher rank holds references to its rows.
struct ElArray {
  ElRef self;
  void* data;
  std::int64_t low;
  std::int64_t count;
  ElWatch** watches;  // Null until watched; then one for each element and a last one for the array itself.
  void* statistics;   // Null until observed; then one block for each element.
  double reservedAt;
  std::uint32_t shape;  // Numbers the rank and element mode, to check an array that was kept in a pointer.
  std::uint8_t elementBytes;
  ElElementKind elementKind;
};

// ---- Statistics ----

enum ElStatistic : std::int32_t {
  kElNumber,
  kElSum,
  kElMean,
  kElSumOfSquares,
  kElMeanSquare,
  kElVariance,
  kElStdDev,
  kElMaximum,
  kElMinimum
};

// What a collector must keep beyond the count and the sum. Passed as a constant, so the rest folds away.
enum ElKeeps : std::int32_t {
  kElKeepsSpread = 1,
  kElKeepsLeast = 2,
  kElKeepsMost = 4,
  kElKeepsExtremes = kElKeepsLeast | kElKeepsMost,
};

// `mean` and `spread` are those of the values less `origin`, the first of them.
struct ElMoments {
  double origin, mean, spread, squares;
};

// All zeros is the fresh state; an accumulator of an object or array also needs `el_accumulate_start`.
struct ElTally {
  std::int64_t count;
  double sum, least, most;
  ElMoments moments;
};
struct ElAccumulator {
  std::int64_t count;
  double start, last, area, least, most;
  ElMoments moments;
  bool hasExtremes;
  bool isAssigned;  // Lasts through a reset.
};
struct ElHistogram {
  ElRef cells;  // An array from 1: integers when tallied, doubles when accumulated. Made on first use.
  double low, width, last;
};

// ---- Sets and notices ----

struct ElRankNode;  // A member's place in the index of a ranked set.
using ElPrecedes = bool (*)(ElAt, std::int64_t,
                            std::int64_t);  // Does the first rank strictly before the second?

// Plain bytes might alias anything, and storing one would make inlined code load all else again.
enum ElNoticeState : std::uint8_t;
enum ElNoticePlace : std::uint8_t;

// The runtime's part of a notice, which generated code never touches. Declared attributes follow it, and then
// the root frame.
struct ElNotice {
  ElRef self;
  double time;
  double priority;
  ElFrame* top;  // The frame to step next; null until the process starts. The Waits functions set it.
  std::uint64_t order;
  struct ElProcessExtras* extras;  // For the processes that wait on conditions or for forks.
  std::uint32_t links[3];
  ElNoticeState state;
  ElNoticePlace place;
  std::int16_t origin;  // The external unit that it came from; for a fork, minus the rank of its forebear.
};

enum ElClassKind : std::int32_t { kElObjectClass, kElProcessClass, kElEventClass, kElSavedEventClass };

struct ElClass {
  const char* name;
  std::int64_t bytes;  // Of a slot.
  ElClassKind kind;
  std::int32_t rank;             // Among notices due at one instant, lower runs first. Also `i.NAME`, from 1.
  ElRef (*create)(ElAt);         // Null for a class with no objects of its own.
  void (*destroy)(ElAt, ElRef);  // Hooks, set checks, counted attributes, then `el_object_free`.
  // Copies the arguments from the notice and runs the routine as `ElFrame::step` does. For kElEventClass it
  // destroys the notice before the routine runs; the runtime destroys a process's notice when it ends.
  bool(EL_STEP* start)(ElNotice*);
  ElPrecedes breakTies;    // May be null.
  std::int64_t* variable;  // The global that names the notice whenever it gets control; may be null.
  std::int32_t isExternal;
};

inline constexpr const char* kElForbiddenWait =
    "a process cannot wait here: a hook, a ranking function, a heading or a `finally` part must run to its "
    "end";

// ---- The program ----

enum ElParameterMode : std::int32_t {
  kElIntegerParameter,
  kElDoubleParameter,
  kElBooleanParameter,
  kElTextParameter
};

struct ElParameter {
  const char* name;
  const char* defaultValue;  // As it would be typed after `--set Name=`.
  ElParameterMode mode;
};

struct ElProgram {
  const ElClass* classes;  // Indexed by class number.
  std::int64_t classCount;
  const ElParameter* parameters;
  std::int64_t parameterCount;
  void (*run)();                          // Zeroes the globals, initialises each module, and calls `main`.
  void (*callRoutine)(ElAt, ElClosure*);  // Calls a routine value that takes no arguments.
  void (*snap)(ElAt);                     // `snap.r`; may be null.
  std::int32_t usesModernGenerator;
};

// The state that generated code reads directly.
struct ElShared {
  std::int64_t* heap;  // Fixed for the length of a run.
  double time;
  double hoursPerDay;
  double minutesPerHour;
  // A routine that can recurse, and each pass of an unbounded loop, calls `el_poll` if the stack pointer is
  // below this. Raising it to the maximum is how a signal or a time limit interrupts a run.
  volatile std::uintptr_t stackLimit;
  ElAt foreignCall;  // The caller of the foreign routine that is running, for its callbacks.
};
// Protected, so that position-independent code reaches it directly.
[[gnu::visibility("protected")]] extern ElShared el_shared;

// The `main` of a built model: takes the options, runs the program, and returns the exit status.
int el_main(const ElProgram* program, int argc, char** argv);

#define EL_FUNCTION(effect, result, name, parameters) result name parameters;
#include "runtime/interface.def"
#undef EL_FUNCTION
}
