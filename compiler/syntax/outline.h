// Sorts the named files into modules before anything is parsed, so that files may come in any order.
#pragma once

#include <string>
#include <vector>

#include "compiler/source/diagnostics.h"
#include "compiler/source/sources.h"
#include "compiler/syntax/ast.h"

namespace elapse {

struct Import {
  ast::Name subsystem;
  bool isPublic = false;  // Made by a public preamble, and so passed on.
};

struct SourcePart {
  enum class Kind : std::uint8_t {
    PublicPreamble,
    PrivatePreamble,
    Routines
  };  // A main preamble is private.
  Kind kind = Kind::Routines;
  Location heading;
  Tokens tokens;  // A preamble's come without its heading and imports, and with its `end`.
};

struct ModuleSource {
  ast::Name name;  // Absent for the main module.
  std::vector<Import> imports;
  std::vector<SourcePart> parts;  // The public preamble, the private one, then the routines.
  std::vector<const SourceFile*> files;
};

std::vector<ModuleSource> outline(const std::vector<const SourceFile*>& files, Diagnostics& diagnostics);

// The tokens of text that a definition computed or the compiler wrote. Each gets `location` and `scope`.
Tokens lexText(std::string_view text, Location location, const Expansion* scope, Diagnostics& diagnostics);

}  // namespace elapse
