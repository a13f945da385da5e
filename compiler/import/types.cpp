#include "compiler/import/types.h"

#include <algorithm>
#include <array>

#include "compiler/import/refusal.h"

namespace elapse::viskit {
namespace {

struct Class {
  std::string_view package;
  std::string_view name;
  Base base;
};

// The first of each kind gives its name in messages.
constexpr std::array kClasses{
    Class{"", "int", Base::Integer},
    Class{"", "long", Base::Integer},
    Class{"", "short", Base::Integer},
    Class{"", "byte", Base::Integer},
    Class{"", "double", Base::Double},
    Class{"", "float", Base::Double},
    Class{"", "boolean", Base::Boolean},
    Class{"java.lang.", "Integer", Base::Integer},
    Class{"java.lang.", "Long", Base::Integer},
    Class{"java.lang.", "Short", Base::Integer},
    Class{"java.lang.", "Byte", Base::Integer},
    Class{"java.lang.", "Double", Base::Double},
    Class{"java.lang.", "Float", Base::Double},
    Class{"java.lang.", "Boolean", Base::Boolean},
    Class{"java.lang.", "String", Base::Text},
    Class{"java.util.", "LinkedList", Base::List},
    Class{"java.util.", "ArrayList", Base::List},
    Class{"java.util.", "List", Base::List},
    Class{"simkit.", "Entity", Base::Entity},
    Class{"simkit.random.", "RandomVariate", Base::Variate},
    Class{"simkit.random.", "DiscreteRandomVariate", Base::Variate},
    Class{"simkit.random.", "RandomNumber", Base::Generator},
};

std::string javaName(Base base) {
  const auto* found = std::ranges::find(kClasses, base, &Class::base);
  return found != kClasses.end() ? std::string(found->name)
         : base == Base::Null    ? "null"
         : base == Base::Void    ? "void"
                                 : "?";
}

std::string plainMode(Base base) {
  switch (base) {
    case Base::Integer: return "integer";
    case Base::Double: return "double";
    case Base::Boolean: return "boolean";
    case Base::Text: return "text";
    case Base::Variate: return "Variate";
    case Base::Generator: return "Generator";
    default: return "Entity";
  }
}

}  // namespace

std::string simpleName(const std::string& className) { return className.substr(className.rfind('.') + 1); }

Type resolve(const TypeName& name) {
  const auto* found = std::ranges::find_if(kClasses, [&](const Class& known) {
    return name.name == known.name || name.name == std::string(known.package) + std::string(known.name);
  });
  if (found == kClasses.end())
    error(name.spot.where(), "java-class", "the Java class `{}` cannot be imported", name.name);
  Type type{found->base, name.rank, Base::Unknown, !found->package.empty()};
  if (name.arguments.empty()) return type;
  const Type item = resolve(name.arguments.front());
  if (type.base != Base::List || name.arguments.size() > 1 || item.rank > 0 || item.base == Base::List) {
    error(name.spot.where(), "java-class", "`{}` of {} cannot be imported", name.name, describe(item));
  }
  type.item = item.base;
  return type;
}

bool fits(Type given, Type wanted) {
  return given == wanted || (given.is(Base::Integer) && wanted.is(Base::Double)) ||
         (given.is(Base::Null) && wanted.isObject());
}

std::string modeOf(Type type) {
  const std::string name = type.base == Base::List ? "List_Of_" + plainMode(type.item) : plainMode(type.base);
  return (type.rank > 0 ? fmt::format("{}-dimensional ", type.rank) : "") + name +
         (Type{type.base}.isObject() ? " reference" : "");
}

std::string withArticle(const std::string& noun) {
  return (std::string_view("aeiouAEIOU").find(noun.front()) == std::string_view::npos ? "a " : "an ") + noun;
}

std::string describe(Type type) {
  std::string name = javaName(type.base);
  if (type.item != Base::Unknown) name += '<' + javaName(type.item) + '>';
  for (int level = 0; level < type.rank; ++level) name += "[]";
  return withArticle(name);
}

}  // namespace elapse::viskit
