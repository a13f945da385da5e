// An XML file as a tree in which every name and value knows its place in the file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/diagnostics.h"
#include "compiler/source/sources.h"

namespace elapse::viskit {

// Of elements, and of Java's expressions and statements.
inline constexpr int kMostNesting = 100;

// The value of an attribute, or the content of an element, with its character references replaced.
struct Text {
  std::string value;
  const SourceFile* file = nullptr;
  std::vector<std::uint32_t> offsets;  // In the file: one for each character, and one for the end.

  [[nodiscard]] Location where(std::size_t character = 0) const;
  [[nodiscard]] std::string trimmed() const;
  [[nodiscard]] bool isBlank() const { return trimmed().empty(); }
};

struct Element {
  struct Attribute {
    std::string name;
    Text text;
  };

  std::string name;
  Location location;
  std::vector<Attribute> attributes;
  Text content;
  std::vector<Element> children;
  std::vector<std::string> notes;  // Its description, and the comments before and in it.

  // Null if the attribute is absent or blank.
  [[nodiscard]] const Text* find(std::string_view attribute) const;
  [[nodiscard]] const Text& require(std::string_view attribute) const;
  // Trimmed, or "".
  [[nodiscard]] std::string word(std::string_view attribute) const;
  [[nodiscard]] std::vector<const Element*> all(std::string_view childName) const;
};

// Throws UnreadableFile, or a Refusal if the file is malformed. It opens no other file.
Element readXml(Sources& sources, const std::string& path);

}  // namespace elapse::viskit
