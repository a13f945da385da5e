// Turns a checked program into LLVM IR. The modules come without a target triple, and hold for
// any 64-bit little-endian target. Errors unwind through their functions as C++ exceptions.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "compiler/check/program.h"
#include "compiler/source/diagnostics.h"

namespace llvm {
class LLVMContext;
class Module;
}  // namespace llvm

namespace elapse {

// The ElProgram. It is defined by a whole program, and by the first increment of a session.
inline constexpr const char* kProgramSymbol = "el_program";

// An attribute of the function that initialises a whole program and calls its main routine.
inline constexpr const char* kRunsOnce = "elapse-runs-once";

// The symbols of a statically linked library's `connect` and `disconnect`; "" for one that it lacks.
struct Connector {
  std::string connect;
  std::string disconnect;
  Location mention;
};

struct LoweringOptions {
  bool simplifies = true;
  bool isInspectable = false;
  bool isShared = false;  // If not, the module has a C `main` that calls `el_main`.
  std::vector<Connector> connectors = {};
};

// Links and lowers all that the program can reach. Null after errors.
std::unique_ptr<llvm::Module> lowerProgram(const Program& program, llvm::LLVMContext& context,
                                           Diagnostics& diagnostics, const LoweringOptions& options = {});

// The libraries ending in .o, .a or .c hold ordinary symbols, which whoever links the module must supply.
bool isStaticLibrary(const std::string& foreignLibrary);

// Whether the subsystems that the bodies of definitions use are initialised for them. Bodies that leave them
// untouched may also belong to modules that come after the session has begun.
enum class Subsystems : std::uint8_t { Initialised, Untouched };

// Lowers the bodies of definitions while the program's last module is being checked. The classes are those of
// the other modules. All the increments of a session go into one JIT library and run in one rt::Run.
class LoweringSession {
 public:
  struct Increment {
    std::unique_ptr<llvm::Module> module;  // Null after errors.
    // A `void()` that initialises the subsystems that the body uses, unless that was done, and runs the body.
    std::string entry;
    std::vector<const Routine*> routines;         // Those that this increment is the first to reach.
    std::vector<const Routine*> foreignRoutines;  // The foreign ones among them.
    std::string facts;                            // For C, if there are any such.
  };

  LoweringSession(const Program& program, Subsystems subsystems);
  LoweringSession(const LoweringSession&) = delete;
  LoweringSession& operator=(const LoweringSession&) = delete;
  ~LoweringSession();

  // Holds only what earlier increments do not. Each may have a context of its own.
  Increment lower(const Definition& definition, llvm::LLVMContext& context, Diagnostics& diagnostics);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct ForeignNeeds {
  std::vector<const Routine*> routines;  // Those that a whole program can reach.
  std::string facts;                     // What a header must agree with.
};
ForeignNeeds foreignNeedsOf(const Program& program, const LoweringOptions& options);

struct RuntimeSymbol {
  const char* name;
  void* address;
};

// The functions of interface.def and `el_shared`, as this process has them.
std::vector<RuntimeSymbol> runtimeSymbols();

}  // namespace elapse
