// What a model that is built with -g tells the trace and the debugger. The compiler writes these tables, and
// every field is one word.
#pragma once

#include <cstdint>

#include "runtime/interface.h"

extern "C" {

// NOLINTBEGIN(performance-enum-size): each fills a word of a table.
enum ElDatumKind : std::int64_t {
  kElVariableDatum,
  kElSetDatum,        // `place` is that of its first member.
  kElStatisticDatum,  // For these two, `place` is that of the subject.
  kElHistogramDatum,
  kElUnreadableDatum,
};

enum ElDatumMode : std::int64_t {
  kElWholeDatum,
  kElFractionalDatum,
  kElBooleanDatum,
  kElAlphaDatum,
  kElTextDatum,
  kElReferenceDatum,
  kElRoutineDatum,
  kElFlagDatum,  // A whole number that reads as 0 or 1.
};

enum ElSiteRole : std::int64_t { kElWithinLine, kElBeginsLine, kElBeginsRoutine };
// NOLINTEND(performance-enum-size)

// Values of `ElDatum::owner` other than the id of a class.
inline constexpr std::int64_t kElGlobalOwner = -1;
inline constexpr std::int64_t kElLocalOwner = -2;

// Something that a modeller can name.
struct ElDatum {
  const char* name;
  const char* className;  // "" if it is no member.
  const char* module;
  const char* excuse;  // Why it is unreadable: the end of a sentence that begins with its name.
  ElDatumKind kind;
  ElDatumMode mode;
  std::int64_t rank;
  std::int64_t bytes;
  std::int64_t owner;
  std::intptr_t place;    // An address; or an offset in an object, or from the ElCall of a routine.
  std::int64_t isListed;  // Otherwise it is shown only when it is asked for by name.
  // Of a set, the offset of its members' successor, or the address of the array of those of permanent
  // entities. Of a statistic, as in ElCollector.
  std::intptr_t block;
  std::int64_t elementBlockBytes;
  std::int64_t statistic;
  std::int64_t accumulates;
};

// One routine's locals.
struct ElScope {
  const ElDatum* locals;
  std::int64_t localCount;
  std::int64_t hasObject;  // Which is the first local.
};

// Every ElSite of such a model heads one of these.
struct ElInspectedSite {
  ElSite site;
  const ElScope* scope;  // Null in the routines of the standard library and the compiler.
  ElSiteRole role;
};

struct ElAncestor {
  std::int64_t id;
  const char* name;
};

struct ElInspectedClass {
  const char* name;  // Of a notice, as the trace writes it.
  const ElAncestor* ancestors;
  std::int64_t ancestorCount;
  std::int64_t objectOffset;         // Where a notice keeps the object that it works on; 0 if it has none.
  std::int64_t nameOffset;           // Of its text attribute `Name`; 0 if it has none.
  std::int64_t isLibrarys;           // A notice whose routine is in the standard library.
  ElText* (*tracedAs)(ElAt, ElRef);  // Its method `Traced_As`; may be null.
};

struct ElSource {
  const char* path;
  const char* text;
};

struct ElInspection {
  const ElInspectedClass* classes;  // Indexed by class number.
  const ElDatum* data;              // The modeller's come before those of the library.
  std::int64_t dataCount;
  const ElInspectedSite* const* lines;  // The statements that begin a line.
  std::int64_t lineCount;
  const ElSource* sources;
  std::int64_t sourceCount;
};

// Generated code calls the probes while their flag is set. That of statements is that of returns too.
[[gnu::visibility("protected")]] extern bool el_probes_statements;
[[gnu::visibility("protected")]] extern bool el_probes_creations;
void el_probe_statement(ElAt at);
void el_probe_return(ElAt at);
void el_probe_creation(ElRef object);

// The C `main` calls this before `el_main`.
void el_use_inspection(const ElInspection* inspection);
}
