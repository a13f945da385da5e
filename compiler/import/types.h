// The Java types that can be imported, and their modes in Elapse.
#pragma once

#include <string>

#include "compiler/import/java_tree.h"

namespace elapse::viskit {

enum class Base : std::uint8_t {
  Unknown,
  Integer,
  Double,
  Boolean,
  Text,
  Variate,
  Generator,
  Entity,
  List,
  Null,
  Void
};

struct Type {
  Base base = Base::Unknown;
  int rank = 0;
  Base item = Base::Unknown;  // Of a list. Old files don't state it.
  bool isBoxed = false;       // An Integer, which `remove` takes as a value and not as a position.

  [[nodiscard]] bool is(Base wanted) const { return base == wanted && rank == 0; }
  [[nodiscard]] bool isNumber() const { return is(Base::Integer) || is(Base::Double); }
  [[nodiscard]] bool isObject() const { return rank > 0 || (base >= Base::Variate && base != Base::Void); }
  [[nodiscard]] Type element() const { return {base, rank - 1, item, isBoxed}; }
  [[nodiscard]] Type listed() const { return {item, 0, Base::Unknown, true}; }
  bool operator==(const Type& other) const {
    return base == other.base && rank == other.rank && item == other.item;
  }
};

// Refuses a class that has no counterpart, by name.
Type resolve(const TypeName& name);
// Without its package.
std::string simpleName(const std::string& className);

// Whether Java would assign it without a cast.
bool fits(Type given, Type wanted);

std::string modeOf(Type type);
std::string withArticle(const std::string& noun);
// For a message: "an int", "a LinkedList<Entity>".
std::string describe(Type type);

}  // namespace elapse::viskit
