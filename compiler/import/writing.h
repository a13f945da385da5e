// Names, texts and comments in generated source. Whatever the XML holds, it can become nothing but these.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/location.h"

namespace elapse::viskit {

// Gives out names that differ from each other and from Elapse's own words, in any letter case. A copy starts
// an inner scope.
class Namer {
 public:
  Namer();

  // `wanted` itself if it is a free name, and otherwise the like of `wanted_2`.
  std::string claim(std::string_view wanted);
  void avoid(std::string_view name);

 private:
  std::set<std::string> taken_;
};

// A text constant. A line end is refused, since a constant cannot hold one.
std::string quoted(std::string_view text, Location where);
std::string joined(const std::vector<std::string>& parts, std::string_view between = ", ");

class SourceWriter {
 public:
  void line(std::string_view text);
  void open(std::string_view text) {
    line(text);
    indent();
  }
  void close(std::string_view text) {
    outdent();
    line(text);
  }
  void indent() { ++depth_; }
  void outdent() { --depth_; }
  // Unless there is one already.
  void blankLine();
  void comment(std::string_view text);
  void comments(const std::vector<std::string>& texts);
  // Adds another's lines at this one's depth.
  void insert(const SourceWriter& other);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  int depth_ = 0;
};

}  // namespace elapse::viskit
