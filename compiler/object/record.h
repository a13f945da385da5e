#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/store/archive.h"
#include "compiler/store/digest.h"

namespace elapse {

// A checked module as bytes, with what is needed to tell whether it fits a program. Object files and the
// cache both hold these.
struct ModuleRecord {
  struct Import {
    std::string name;
    bool isPublic = false;
    std::uint32_t file = 0;
    std::uint32_t line = 0;
    std::uint16_t column = 0;
    std::uint16_t length = 0;
  };

  // Another module, as it was when this one was checked.
  struct Dependency {
    std::string key;
    std::string name;
    bool isWhole = false;  // Otherwise only its interface matters.
    Digest digest;
  };

  // A symbol of another module that the body points to.
  struct Reference {
    std::string module;
    std::uint32_t index = 0;
    Digest signature;
  };

  std::string name;
  std::string key;
  std::vector<std::string> files;  // Relative to the folder of the first.
  std::vector<Import> imports;
  bool isPreambleOnly = false;  // Its whole source was a public preamble.
  Digest preamble;              // Of the public preamble's tokens.
  Digest interface;             // Of all that an importer can see.
  Digest whole;
  std::vector<Dependency> dependencies;
  std::vector<Reference> references;
  std::vector<std::string> keyedExpansions;
  std::string body;
  std::string warnings;
};

void fields(auto& archive, Is<ModuleRecord::Import> auto& it) {
  archive(it.name, it.isPublic, it.file, it.line, it.column, it.length);
}
void fields(auto& archive, Is<ModuleRecord::Dependency> auto& it) {
  archive(it.key, it.name, it.isWhole, it.digest);
}
void fields(auto& archive, Is<ModuleRecord::Reference> auto& it) {
  archive(it.module, it.index, it.signature);
}
void fields(auto& archive, Is<ModuleRecord> auto& it) {
  archive(it.name, it.key, it.files, it.imports, it.isPreambleOnly, it.preamble, it.interface, it.whole,
          it.dependencies, it.references, it.keyedExpansions, it.body, it.warnings);
}

}  // namespace elapse
