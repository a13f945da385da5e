#pragma once

#include <cstdint>
#include <string>

namespace elapse {

class SourceFile;
struct Expansion;

// A stretch of one line. It stays meaningful when the file's text is gone, as in an object file.
struct Location {
  const SourceFile* file = nullptr;
  const Expansion* via = nullptr;  // Set in text that a definition spelled out or computed.
  std::uint32_t line = 0;          // From 1.
  std::uint16_t column = 0;        // From 1, in characters.
  std::uint16_t length = 0;
};

// One use of a definition. It gives expanded text both its origin and its hygiene.
struct Expansion {
  Location use;
  std::string definition;            // Its first word, for messages.
  std::string home;                  // The key of the module in which the definition stands.
  const Expansion* outer = nullptr;  // The scope that the text had inside the definition.
  std::uint64_t serial = 0;          // Unique in a program; it keeps private names apart.
};

// Where the modeller wrote the use that `location` finally stems from.
inline Location usersLocation(Location location) {
  while (location.via != nullptr) location = location.via->use;
  return location;
}

}  // namespace elapse
