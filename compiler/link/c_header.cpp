#include "compiler/link/c_header.h"

#include <dlfcn.h>

#include <algorithm>
#include <cctype>

#include "runtime/foreign/exposure.h"

namespace elapse {
namespace {

// The keywords of both languages, and the macros and types that common headers define.
constexpr std::string_view kReservedInC =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t"
    " class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue"
    " decltype default delete do double dynamic_cast else enum explicit export extern false float for friend"
    " goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private"
    " protected public register reinterpret_cast requires restrict return short signed sizeof static"
    " static_assert static_cast struct switch template this thread_local throw true try typedef typeid"
    " typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
    " EOF FILE INFINITY NAN NULL errno linux stderr stdin stdout unix int16_t int32_t int64_t size_t ";

class Names {
 public:
  void reserve(const std::string& name) { taken_.insert(name); }
  std::string takeFor(std::string_view name) {
    std::string chosen = cNameOf(name);
    while (!taken_.insert(chosen).second) chosen += '_';
    return chosen;
  }

 private:
  std::set<std::string> taken_;
};

// Its own header declares it, and perhaps with other types of the same size.
bool isInCLibrary(const std::string& symbol) {
  return std::ranges::any_of(std::array{"libc.so.6", "libm.so.6"}, [&](const char* name) {
    const std::unique_ptr<void, int (*)(void*)> library(dlopen(name, RTLD_LAZY), dlclose);
    return library && dlsym(library.get(), symbol.c_str()) != nullptr;
  });
}

std::string subjectOf(const Class& type) {
  return (type.module->name.empty() ? "" : cNameOf(type.module->name) + ":") + cNameOf(type.name);
}

std::string declare(const std::string& type, const std::string& name) {
  return type + (type.ends_with('*') ? "" : " ") + name;
}

std::string pointerTo(const std::string& type) { return declare(type, "*"); }
std::string constant(const std::string& type) {
  return type.ends_with('*') ? type + "const" : "const " + type;
}

// As a value lies in an object or an array.
std::string storedType(Type type) {
  if (type.isArray()) return "ElapseRef";
  switch (type.mode) {
    case Mode::Integer: return "int64_t";
    case Mode::Integer2: return "int16_t";
    case Mode::Integer4:
    case Mode::Alpha: return "int32_t";
    case Mode::Real: return "float";
    case Mode::Double: return "double";
    case Mode::Boolean: return "bool";
    case Mode::Text: return "const ElapseText *";
    case Mode::Pointer: return "void *";
    case Mode::Reference: return "ElapseRef";
    default: return "void";
  }
}

class HeaderWriter {
 public:
  HeaderWriter(const ExposureToC& exposure, const Layout& layout) {
    Names names;
    for (const Routine* routine : exposure.routines()) names.reserve(routine->foreignSymbol);
    for (const Class* type : exposure.classes()) {
      structNames_[type] = names.takeFor(isInCLibrary(type->name) ? type->name + "_" : type->name);
      typedefs_ += fmt::format("typedef struct {0} {0};\n", structNames_[type]);
    }
    for (const Class* type : exposure.classes()) addStruct(*type, exposure.fieldsOf(*type), layout);
    std::set<std::string> declared;
    for (const Routine* routine : exposure.routines()) {
      if (!routine->isHidden && declared.insert(routine->foreignSymbol).second) addPrototype(*routine);
    }
  }

  [[nodiscard]] const std::string& facts() const { return facts_; }

  [[nodiscard]] std::string header(const HeaderSettings& settings) const {
    std::string body;
    const auto addPart = [&body](const std::string& part) { body += part.empty() ? "" : part + "\n"; };
    addPart(typedefs_);
    body += structs_;
    addPart(prototypes_.empty() ? "" : "/* The foreign routines. */\n" + prototypes_);
    if (settings.isShared) {
      addPart(
          fmt::format("/* As `elapse_open`, for a program that is linked with several models. */\n"
                      "ElapseModel *{}_open(void);\n",
                      settings.name));
    }
    addPart(factsDefinition());
    return fmt::format(R"({0}

{1}
#ifndef ELAPSE_MODEL_{2}_H
#define ELAPSE_MODEL_{2}_H

#ifdef __cplusplus
extern "C" {{
#endif
#pragma GCC visibility push(default)

{3}#pragma GCC visibility pop
#ifdef __cplusplus
}}
#endif

#endif
)",
                       kHeaderBanner, settings.interface, settings.name, body);
  }

 private:
  // In the order of their offsets, which multiple inheritance can make another than that of the classes.
  void addStruct(const Class& type, std::vector<ExposureToC::Field> fields, const Layout& layout) {
    const auto offsetOf = [&](const ExposureToC::Field& field) { return layout.offsetOf(*field.attribute); };
    std::ranges::sort(fields, {}, offsetOf);
    const std::string& name = structNames_.at(&type);
    facts_ += subjectOf(type) + "=struct\n";
    Names members;
    members.reserve("self");
    members.reserve("ElapseRef");
    members.reserve("ElapseText");
    std::string body = "  const ElapseRef self;\n";
    std::string assertions;
    std::int64_t end = sizeof(ElRef);
    const auto padTo = [&](std::int64_t offset) {
      if (offset <= end) return;
      body += fmt::format("  unsigned char {}[{}];\n", members.takeFor(fmt::format("hidden_{}", end)),
                          offset - end);
      end = offset;
    };
    for (const ExposureToC::Field& field : fields) {
      const Type mode = field.attribute->type;
      const std::string member = members.takeFor(field.attribute->name);
      const std::string stored =
          field.access == ExposureToC::Access::Direct ? storedType(mode) : constant(storedType(mode));
      padTo(offsetOf(field));
      body += fmt::format("  {};{}\n", declare(stored, member), remarkOn(field));
      assertions += fmt::format("ELAPSE_ASSERT(offsetof({}, {}) == {});\n", name, member, end);
      facts_ += fmt::format("{}'{}={} {} {}\n", subjectOf(type), member, end, stored, meaningOf(mode));
      end += storageBytes(mode);
    }
    padTo(std::max(layout.endOf(type), (end + 7) / 8 * 8));
    structs_ += fmt::format("struct {0} {{\n{1}}};\n{2}ELAPSE_ASSERT(sizeof({0}) == {3});\n\n", name, body,
                            assertions, end);
  }

  static std::string meaningOf(Type type) {
    const std::string element =
        type.mode == Mode::Reference ? cNameOf(type.referent->name) + " reference" : spell({type.mode});
    return type.isArray() ? fmt::format("{}-dimensional {}", type.rank, element) : element;
  }

  static std::string remarkOn(const ExposureToC::Field& field) {
    const Type type = field.attribute->type;
    std::string remark = field.attribute->holdsNotice                 ? "process"
                         : type.isArray() || type.is(Mode::Reference) ? meaningOf(type)
                                                                      : "";
    if (field.access == ExposureToC::Access::ByCallback) {
      remark += remark.empty() ? "" : "; ";
      remark += type.is(Mode::Text)   ? "use set_text"
                : type.isFractional() ? "use set_double"
                                      : "use set_integer";
    }
    return remark.empty() ? "" : " /* " + remark + " */";
  }

  [[nodiscard]] std::string passedType(Type type) const {
    if (type.isArray()) {
      if (type.rank == 1 && type.mode != Mode::Text) return pointerTo(storedType(type.element()));
      return pointerTo(constant(passedType(type.element())));
    }
    if (type.is(Mode::Text)) return "const char *";
    if (type.is(Mode::Subprogram)) return "void (*)(void *), void *";
    if (!type.is(Mode::Reference)) return storedType(type);
    const auto name = structNames_.find(type.referent);
    return pointerTo(name != structNames_.end() ? name->second : "ElapseProcess");
  }

  void addPrototype(const Routine& routine) {
    const std::string& symbol = routine.foreignSymbol;
    if (symbol != cNameOf(symbol)) return;  // No prototype can name it.
    std::string parameters;
    const auto add = [&](const std::string& type) { parameters += (parameters.empty() ? "" : ", ") + type; };
    for (const Type type : routine.given) add(passedType(type));
    for (const Type type : routine.yielding) add(pointerTo(type.isArray() ? "ElapseRef" : passedType(type)));
    const std::string prototype =
        declare(passedType(routine.result), symbol + "(" + (parameters.empty() ? "void" : parameters) + ")");
    if (isInCLibrary(symbol)) {
      prototypes_ += "/* " + prototype + "; is in the C library. */\n";
    } else {
      prototypes_ += prototype + ";\n";
      facts_ += symbol + "()=" + prototype + "\n";
    }
  }

  // Facts hold only identifiers and punctuation, so they need no escapes.
  [[nodiscard]] std::string factsDefinition() const {
    if (facts_.empty()) return "";
    std::string lines = "    \"";
    const std::string text = std::string(rt::kFactsHeading) + facts_;
    for (const char letter : text.substr(0, text.size() - 1))
      lines += letter == '\n' ? "\\n\"\n    \"" : std::string(1, letter);
    return fmt::format(R"(/* By this a model knows whether the header is still true of it. */
#ifndef ELAPSE_HEADER_FACTS
#define ELAPSE_HEADER_FACTS
extern __attribute__((weak)) const char {0}[];
__extension__ const char {0}[] =
{1}\n";
#endif
)",
                       rt::kFactsSymbol, lines);
  }

  std::unordered_map<const Class*, std::string> structNames_;
  std::string typedefs_, structs_, prototypes_, facts_;
};

}  // namespace

std::string cNameOf(std::string_view name) {
  std::string identifier;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    identifier +=
        byte >= 0x80 ? fmt::format("x{:02X}", byte) : std::string(1, std::isalnum(byte) != 0 ? letter : '_');
  }
  if (identifier.empty() || std::isdigit(static_cast<unsigned char>(identifier.front())) != 0)
    identifier.insert(0, "_");
  if (kReservedInC.find(" " + identifier + " ") != std::string_view::npos) identifier += '_';
  return identifier;
}

std::string factsForC(const ExposureToC& exposure, const Layout& layout) {
  return HeaderWriter(exposure, layout).facts();
}

std::string writeCHeader(const ExposureToC& exposure, const Layout& layout, const HeaderSettings& settings) {
  return HeaderWriter(exposure, layout).header(settings);
}

}  // namespace elapse
