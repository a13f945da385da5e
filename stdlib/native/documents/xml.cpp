#include <algorithm>
#include <cctype>
#include <pugixml.hpp>
#include <sstream>
#include <unordered_set>
#include <utility>

#include "runtime/text/spelling.h"
#include "runtime/text/utf8.h"
#include "runtime/text/xml_text.h"
#include "stdlib/native/documents/parts.h"

#pragma comment(lib, "libpugixml.so.1")

namespace elapse::documents {
namespace {

bool isElement(pugi::xml_node node) { return node.type() == pugi::node_element; }

bool isVisibleText(pugi::xml_node node) {
  return node.type() == pugi::node_cdata ||
         (node.type() == pugi::node_pcdata &&
          std::string_view(node.value()).find_first_not_of(" \t\n") != std::string_view::npos);
}

// pugixml parses in place, so each pointer that it gives is a place in the text. It would pass over a
// reference that it doesn't know, so they are replaced here.
class XmlReader {
 public:
  explicit XmlReader(std::string_view text) : buffer_(text) {}

  Parts read() && {
    constexpr unsigned kOptions =
        pugi::parse_cdata | pugi::parse_ws_pcdata | pugi::parse_wconv_attribute | pugi::parse_fragment;
    // The parser overwrites the last byte.
    buffer_ += '\n';
    pugi::xml_document document;
    const auto result =
        document.load_buffer_inplace(buffer_.data(), buffer_.size(), kOptions, pugi::encoding_utf8);
    if (!result)
      throw Malformed(static_cast<std::size_t>(result.offset),
                      "this is not XML: " + rt::foldCase(result.description()));
    for (const pugi::xml_node node : document) {
      if (isVisibleText(node) || (isElement(node) && !parts_.empty()))
        throw Malformed(startOf(node), "this is not XML: it stands outside the root element");
      if (isElement(node)) readElement(node, 0);
    }
    if (parts_.empty()) throw Malformed(0, "this is not XML: there is no element");
    return std::move(parts_);
  }

 private:
  [[nodiscard]] std::size_t offsetOf(const char* place) const {
    return static_cast<std::size_t>(place - buffer_.data());
  }

  [[nodiscard]] std::size_t startOf(pugi::xml_node node) const {
    const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0));
    return buffer_.find_first_not_of(" \t\n", offset);
  }

  [[nodiscard]] std::string unescaped(std::string_view raw) const {
    std::string text;
    for (std::size_t sign = 0; (sign = raw.find('&')) != std::string_view::npos;) {
      const std::size_t end = raw.find(';', sign);
      const char32_t character =
          end == std::string_view::npos ? 0 : rt::xmlReferent(raw.substr(sign + 1, end - sign - 1));
      if (character == 0) {
        throw Malformed(
            offsetOf(raw.data() + sign),
            "this `&` starts none of XML's own references, and other entities are never loaded; write "
            "`&amp;` for the sign itself");
      }
      text += raw.substr(0, sign);
      rt::appendCharacter(text, character);
      raw.remove_prefix(end + 1);
    }
    return text += raw;
  }

  void readElement(pugi::xml_node element, std::int64_t depth) {
    if (depth == kDeepest) throw Malformed(startOf(element), "this is nested more than 1000 deep");
    const std::size_t own = parts_.size();
    parts_.push_back({Kind::Element, depth, element.name(), "", startOf(element)});
    std::unordered_set<std::string_view> names;
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const std::size_t offset = offsetOf(attribute.name());
      if (!names.insert(attribute.name()).second)
        throw Malformed(offset, "the attribute \"" + std::string(attribute.name()) + "\" is given twice");
      parts_.push_back({Kind::Attribute, depth + 1, attribute.name(), unescaped(attribute.value()), offset});
    }
    const bool hasElements = !element.find_child(isElement).empty();
    const bool keepsText = !hasElements || !element.find_child(isVisibleText).empty();
    for (const pugi::xml_node child : element) {
      if (isElement(child)) {
        readElement(child, depth + 1);
      } else if (keepsText) {
        const std::string text = child.type() == pugi::node_cdata ? child.value() : unescaped(child.value());
        if (hasElements) {
          parts_.push_back({Kind::Text, depth + 1, "", text, startOf(child)});
        } else {
          parts_[own].content += text;
        }
      }
    }
  }

  std::string buffer_;
  Parts parts_;
};

// pugixml writes whatever it is given.
const char* checkedName(const std::string& name) {
  const auto canStart = [](unsigned char byte) {
    return std::isalpha(byte) != 0 || byte == '_' || byte == ':' || byte > 127;
  };
  const auto canFollow = [&](unsigned char byte) {
    return canStart(byte) || std::isdigit(byte) != 0 || byte == '-' || byte == '.';
  };
  if (name.empty() || !canStart(static_cast<unsigned char>(name.front())) ||
      !std::ranges::all_of(name, canFollow))
    throw std::runtime_error('"' + name + "\" cannot be a name in XML");
  return name.c_str();
}

const char* checkedText(const std::string& text) {
  for (std::size_t at = 0; at < text.size();) {
    const char32_t code = rt::nextCharacter(text, at);
    if ((code < ' ' && code != '\t' && code != '\n' && code != '\r') || code == 0xFFFE || code == 0xFFFF)
      throw std::runtime_error("XML cannot hold the character with the code " + std::to_string(code));
  }
  return text.c_str();
}

// Indentation would become a part of the text of an element that has any. pugixml puts none beside a text.
void keepFromIndenting(pugi::xml_node element, bool isInText) {
  isInText = isInText || !element.find_child([](pugi::xml_node child) { return !isElement(child); }).empty();
  for (const pugi::xml_node child : element) {
    if (!isElement(child)) continue;
    keepFromIndenting(child, isInText);
    if (isInText) element.insert_child_before(pugi::node_pcdata, child);
  }
  if (isInText && isElement(element.last_child())) element.append_child(pugi::node_pcdata);
}

}  // namespace

Parts parseXml(std::string_view text) { return XmlReader(text).read(); }

std::string printXml(const Parts& parts) {
  if (parts.front().kind != Kind::Element) throw std::runtime_error("an XML document must be an element");
  pugi::xml_document document;
  std::vector<pugi::xml_node> path{document};
  for (const Part& part : parts) {
    path.resize(static_cast<std::size_t>(part.depth) + 1);
    if (part.kind == Kind::Attribute) {
      path.back().append_attribute(checkedName(part.name)).set_value(checkedText(part.content));
      continue;
    }
    if (part.kind == Kind::Element) path.push_back(path.back().append_child(checkedName(part.name)));
    if (!part.content.empty())
      path.back().append_child(pugi::node_pcdata).set_value(checkedText(part.content));
  }
  keepFromIndenting(document, false);
  std::ostringstream printed;
  document.print(printed, "  ");
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  for (const char letter : printed.view()) {
    // A reader would take it for a line end.
    text += letter == '\r' ? std::string_view("&#13;") : std::string_view(&letter, 1);
  }
  text.pop_back();
  return text;
}

}  // namespace elapse::documents
