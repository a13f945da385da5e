// The syntax tree. It records what was written; what the names mean is the checker's business.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/syntax/prototype.h"

namespace elapse::ast {

struct Name {
  std::string text;  // As spelled, without trailing periods. Empty if the name is absent.
  Location location;
  const Expansion* scope = nullptr;

  explicit operator bool() const { return !text.empty(); }
};

// [subsystem:][owner']name
struct Path {
  Name name;
  Name owner = {};
  Name subsystem = {};

  explicit operator bool() const { return static_cast<bool>(name); }
};

// ---- Expressions and conditions ----

enum class ExprKind : std::uint8_t {
  Missing,  // An optional part that was not written.
  Invalid,  // Already reported.
  Integer,  // `text` has the digits
  Real,
  Text,
  Star,     // `*` as a subscript, a size or a width
  Path,     // `zero`, `true` and `false` arrive as names too
  Apply,    // operands: a Path, Apply, Routine or Use, and then one parenthesised list of arguments
  Routine,  // 'path'; also 'Class'Method'
  Use,      // of a macro
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Compare,  // two or more operands, with `relations` between; `E is zero` and its like compare with 0
  And,
  Or,
  Not,  // also every `is not` and `is false`
  IsTrue,
  IsEmpty,  // the set
  IsIn,     // the member, the set
  IsA,      // the reference; `path` is the class
  DataEnded,
  CardIsNew,
  ModeIs,  // `text` is "integer", "real", "alpha" or "text"
  IsExternal,
};

enum class Relation : std::uint8_t { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual };

struct Expr {
  ExprKind kind = ExprKind::Missing;
  Location location = {};  // Of the whole, as far as its first line goes.
  std::string text = {};
  std::shared_ptr<const Path> path = {};
  std::vector<Expr> operands = {};
  std::vector<Relation> relations = {};
  std::shared_ptr<const Use> use = {};

  explicit operator bool() const { return kind != ExprKind::Missing; }
};

// The expression as a modeller would write it, for messages.
std::string spell(const Expr& expr);
std::string spell(const Path& path);

// ---- Modes ----

enum class ModeWord : std::uint8_t {
  Unstated,
  Undefined,
  Integer,
  Integer2,
  Integer4,
  Real,
  Double,
  Alpha,
  Text,
  Boolean,
  Pointer,
  Subprogram,
  Reference
};

struct Mode {
  ModeWord word = ModeWord::Unstated;
  Path referent = {};  // `Ship reference`, `process reference`
  int rank = -1;       // `K-dimensional`; -1 if unstated
  Location location = {};
};

// `given 2 double arguments and a text argument` has three entries.
struct Signature {
  std::optional<std::vector<Mode>> given;
  std::optional<std::vector<Mode>> yielding;
};

// ---- Declarations that routines may hold too ----

enum class Lifetime : std::uint8_t { Unstated, Saved, Recursive };

// Also: define N as a MODE parameter [with default E]
//       define N as a [MODE] subprogram variable [given SIG] [yielding SIG]     (`mode` is then the result)
struct DefineVariables {
  std::vector<Name> names;
  Mode mode;
  Lifetime lifetime = Lifetime::Unstated;
  bool isSubprogram = false;
  Signature signature;
  bool isDummy = false;
  bool monitoredOnLeft = false;
  bool monitoredOnRight = false;
  Expr stream;
  bool isParameter = false;
  Expr defaultValue;
};

struct DefineConstants {
  struct Item {
    Name name;
    Expr value;  // Missing in an enumeration.
  };
  std::vector<Item> items;
};

struct Normally {
  Mode mode;  // Its rank is the background dimension.
  Lifetime lifetime = Lifetime::Unstated;
  bool generatorIsModern = false;
};

// ---- Statements ----

struct Stmt;
using Block = std::vector<Stmt>;

struct Assign {
  enum class How : std::uint8_t { Let, Add, Subtract, Store };
  How how = How::Let;
  Expr target;
  Expr value;
};
struct Erase {
  std::vector<Expr> targets;
};
// `then if` nests; an `if` closed by `otherwise` has no else part, and the rest simply follows it.
struct If {
  Expr condition;
  Block then;
  Block otherwise;
};
struct Select {
  struct Range {
    Expr low;
    Expr high;  // Missing for a single value.
  };
  struct Case {
    std::vector<Range> ranges;
    Block body;
  };
  Expr subject;
  std::vector<Case> cases;
  std::optional<Block> otherwise;
};

struct LoopPhrase {
  enum class Kind : std::uint8_t { Count, EachEntity, EachMember, While, Until, With, Unless };
  Kind kind = Kind::Count;
  Location location;
  Expr variable;  // Of EachEntity: the `called` part.
  Path entity;
  Expr from;  // Of EachMember: the `from` or `after` part.
  Expr to;
  Expr step;
  Expr set;
  Expr condition;
  bool backward = false;  // `back from`, `in reverse order`
  bool startsAfter = false;
};
// `also` nests one loop in another's body.
struct Loop {
  std::vector<LoopPhrase> phrases;
  Block body;
  bool hasDo = false;
  // The `if found` or `if none` after a `find`; `if none` arrives with its branches exchanged.
  Block ifFound;
  Block ifNone;
};
struct Find {
  std::vector<Assign> assignments;  // None for `find the first case`.
};

enum class Statistic : std::uint8_t {
  Number,
  Sum,
  Mean,
  SumOfSquares,
  MeanSquare,
  Variance,
  StdDev,
  Maximum,
  Minimum,
  Histogram
};
struct Compute {
  struct Item {
    Expr target;
    Statistic statistic = Statistic::Number;
    Expr position;  // maximum(i)
  };
  std::vector<Item> items;
  Expr subject;
};

struct Label {
  Name name;
  std::optional<std::int64_t> subscript;
};
// One label and no index; one label and its subscript; or `per` with a list.
struct GoTo {
  std::vector<Name> labels;
  Expr index;
  bool isPer = false;
};
struct Simple {
  enum class Kind : std::uint8_t {
    Leave,
    Cycle,
    Here,
    JumpAhead,
    JumpBack,
    Stop,
    StartSimulation,
    StopSimulation,
    WaitForForks
  };
  Kind kind = Kind::Leave;
};
struct Return {
  Expr value;
};
// Arguments in parentheses are part of `routine`.
struct Call {
  Expr routine;
  std::vector<Expr> given;
  std::vector<Expr> yielding;
};
struct Monitor {
  enum class Kind : std::uint8_t { EnterWith, MoveTo, MoveFrom };
  Kind kind = Kind::EnterWith;
  Expr operand;
};

// create [a] X [called V] | create V | destroy [the] X [called E] | destroy E
struct CreateOrDestroy {
  bool destroys = false;
  Expr subject;
  Expr called;
};
// create every X [(E)], ... | destroy each X, ...
struct Every {
  bool destroys = false;
  std::vector<Expr> entities;
};
enum class Position : std::uint8_t { Unstated, First, Last, Before, After };
struct File {
  Expr member;
  Position position = Position::Unstated;
  Expr neighbour;
  Expr set;
};
struct Remove {
  Expr member;
  Position position = Position::Unstated;
  Expr set;
};
struct Reserve {
  struct Extent {
    Expr low;   // Missing unless written `LOW to HIGH`.
    Expr high;  // May be a Star.
  };
  struct Group {
    std::vector<Expr> arrays;
    std::vector<Extent> extents;
  };
  std::vector<Group> groups;
};
struct Release {
  std::vector<Expr> arrays;
};
struct Reset {
  std::vector<Name> qualifiers;
  std::vector<Expr> subjects;
};

enum class TimeUnit : std::uint8_t { Units, Hours, Minutes };
struct Schedule {
  enum class Which : std::uint8_t {
    New,       // a, an
    Existing,  // the, this, or no article
    Call,      // schedule a call (of|to) E [given ...] WHEN, for a routine value
  };
  enum class When : std::uint8_t { Now, At, In };
  Which which = Which::New;
  Expr subject;
  Expr called;
  std::vector<Expr> given;
  When when = When::Now;
  Expr time;
  TimeUnit unit = TimeUnit::Units;
  Expr priority;
};
// (cancel|interrupt|resume|abort) [the|this] [above] E [called E]
struct NoticeAction {
  enum class Kind : std::uint8_t { Cancel, Interrupt, Resume, Abort };
  Kind kind = Kind::Cancel;
  Expr subject;
  Expr called;
};
struct Wait {
  Expr amount;
  TimeUnit unit = TimeUnit::Units;
  bool isWork = false;
};
// wait until C [described as E]
struct WaitUntil {
  Expr condition;
  Expr description;
};
// suspend [process] [described as E]
struct Suspend {
  Expr description;
};
struct SimulateUntil {
  Expr time;
};
struct Request {
  bool relinquishes = false;
  Expr amount;
  Expr resource;
  Expr priority;
};
struct Fork {
  Block body;
};
// protect S finally S endprotect
struct Protect {
  Block body;
  Block finally;
};
// let V be a [MODE] (function|routine) [given N as a MODE,+] S (endfunction|endroutine)
struct Closure {
  struct Parameter {
    Name name;
    Mode mode;
  };
  Expr target;
  Mode result;
  std::vector<Parameter> parameters;
  Block body;
};
struct Fail {
  Expr message;
};
// report E [as E]
struct Report {
  Expr value;
  Expr name;
};

struct Format {
  enum class Kind : std::uint8_t {
    Integer,
    Decimal,
    Scientific,
    Text,
    Alpha,
    Hexadecimal,
    Column,
    Skip,
    Line,
    Page,
    Flush,
    Literal
  };
  Kind kind = Kind::Line;
  Location location;
  std::int64_t repeat = 1;
  Expr width;  // A Star for `t *`; a Text for a Literal.
  Expr places;
};
// `using the buffer` arrives as unit 99, here and below.
struct Transfer {
  bool reads = false;
  std::vector<Expr> items;
  bool isFormatted = false;
  bool isBinary = false;
  Expr perLine;  // as (E) ...
  std::vector<Format> formats;
  Expr unit;
};
struct Print {
  std::vector<Expr> values;
  std::string picture;  // Its lines joined by newlines; `double` lines are already paired.
};
struct List {
  struct Item {
    Expr subject;  // With `attributes of`, the entity's name or a reference.
    bool attributes = false;
    bool each = false;
    Expr called;
    Expr set;
  };
  std::vector<Item> items;
  Expr unit;
};
// `start new page` is Page; `start new record` is one of Records, `start new line` one of Lines.
struct Skip {
  enum class What : std::uint8_t { Lines, Records, Fields, Page };
  What what = What::Lines;
  Expr count;  // Missing in `start new`.
  Expr unit;
};
struct UnitAction {
  enum class Kind : std::uint8_t { Open, Use, Close, Rewind, Trace };
  Kind kind = Kind::Open;
  Expr unit;
  bool forOutput = false;
  bool binary = false;
  bool noError = false;
  bool append = false;
  Expr fileName;
  Expr recordSize;
};
// begin report [on a new page] ... end | begin heading ... end
struct Section {
  bool isHeading = false;
  bool onNewPage = false;
  Block body;
};

// expand [once for E] [in the preamble | as routines] ... endexpand
struct Expand {
  enum class Place : std::uint8_t { Here, Preamble, Routines };
  struct Hole {
    Expr value;  // A Path for `#Name`.
    bool isComputed = false;
  };
  Place place = Place::Here;
  Expr key;
  Template text;
  std::vector<Hole> holes;
};
struct Diagnose {
  bool isError = true;
  Expr message;
  Expr slot;
};

struct Stmt {
  Location location;
  std::variant<DefineVariables, DefineConstants, Normally, Assign, Erase, If, Select, Loop, Find, Compute,
               Label, GoTo, Simple, Return, Call, Monitor, CreateOrDestroy, Every, File, Remove, Reserve,
               Release, Reset, Schedule, NoticeAction, Wait, WaitUntil, Suspend, SimulateUntil, Request, Fork,
               Protect, Closure, Fail, Report, Transfer, Print, List, Skip, UnitAction, Section, Expand,
               Diagnose, Use>
      node;
  bool isExpanded = false;  // An assignment that a definition spells, even if it starts with a slot.
};

// ---- Preamble declarations ----

struct Decl;

struct DefineRoutines {
  std::vector<Name> names;
  Mode result;
  bool isFunction = false;  // Written `function`.
  bool isMethod = false;
  bool isProcess = false;
  Signature signature;
  bool isForeign = false;
  std::string symbol;   // named "..."
  std::string library;  // in "..."
};

struct RankKey {
  Path attribute;
  bool highFirst = true;
};
struct DefineSets {
  std::vector<Name> names;
  bool isLifo = false;
  std::vector<RankKey> keys;
  int rank = -1;  // `define S as a 1-dimensional set`, in its owner.
};

enum class EntityKind : std::uint8_t { Temporary, Permanent, Event, Process, Resource };
struct EntitySection {
  EntityKind kind = EntityKind::Temporary;
  std::vector<Name> included;
};

struct Clause {
  enum class Kind : std::uint8_t {
    Attribute,
    Function,
    RandomStep,
    RandomLinear,
    Method,
    ProcessMethod,
    Owns,
    BelongsTo,
    IsA,
    Overrides
  };
  Kind kind = Kind::Attribute;
  Path path;
};
// Packing is read and dropped.
struct Describe {
  enum class Subject : std::uint8_t { Every, TheSystem, TheClass };
  Subject subject = Subject::Every;
  std::vector<Path> names;
  std::vector<Clause> clauses;
};

struct External {
  std::vector<Name> names;
  std::vector<Expr> units;
  bool areProcesses = false;
};
struct PriorityOrder {
  std::vector<Path> notices;
};
struct BreakTies {
  Path notice;
  std::vector<RankKey> keys;
};
// Also: after changing [the] ATTRIBUTE call N
struct Hook {
  enum class Action : std::uint8_t {
    Creating,
    Destroying,
    Filing,
    Removing,
    Scheduling,
    Cancelling,
    Interrupting,
    Changing
  };
  bool isBefore = false;
  std::vector<Action> actions;
  Path subject;
  Path routine;
};
struct Collect {
  struct Item {
    Name name;
    Name qualifier;
    Statistic statistic = Statistic::Number;
    Expr low;
    Expr high;
    Expr width;
  };
  bool accumulates = false;
  std::vector<Item> items;
  Path subject;
};

struct Definition {
  Prototype prototype;
  Block body;
  bool hasSyntaxErrors = false;
};

// A preamble and a class block are not nodes: the parser gives their declarations one at a time, since each
// may define the syntax of the next.
struct BeginClass {
  Name name;
};
struct EndClass {};

struct Decl {
  Location location;
  std::variant<DefineVariables, DefineConstants, Normally, DefineRoutines, DefineSets, EntitySection,
               Describe, External, PriorityOrder, BreakTies, Hook, Collect, Report, BeginClass, EndClass,
               Definition, Use>
      node;
};

// ---- What stands between preambles ----

struct Routine {
  enum class Kind : std::uint8_t {
    Main,
    Initialize,
    Routine,
    Function,
    LeftFunction,
    RightFunction,
    Event,
    Process,
    Method,
    ProcessMethod
  };
  Kind kind = Kind::Routine;
  Path name;
  std::vector<Name> given;
  std::vector<Name> yielding;
  bool savesNotice = false;
  Block body;
  Location end;
  bool hasSyntaxErrors = false;  // Statements were dropped, so consequences should stay quiet.
};
struct MethodsFor {
  Path owner;
};

struct Unit {
  Location location;
  std::variant<Routine, MethodsFor, Definition, Use> node;
};

}  // namespace elapse::ast
