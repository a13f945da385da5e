#include "compiler/import/xml.h"

#include <algorithm>
#include <pugixml.hpp>
#include <utility>

#include "compiler/import/refusal.h"
#include "compiler/source/spelling.h"
#include "compiler/store/files.h"
#include "runtime/text/utf8.h"
#include "runtime/text/xml_text.h"

namespace elapse::viskit {
namespace {

constexpr std::string_view kBlanks = " \t\n\r";

Location locate(const SourceFile& file, std::size_t offset) {
  const char* place = file.text().data() + std::min(offset, file.text().size());
  std::uint32_t line = 1;
  for (std::uint32_t last = file.lineCount(); line < last;) {
    const std::uint32_t middle = (line + last + 1) / 2;
    if (file.line(middle).data() <= place) {
      line = middle;
    } else {
      last = middle - 1;
    }
  }
  const std::size_t before = file.lineCount() == 0 ? 0 : rt::countCharacters({file.line(line).data(), place});
  return {&file, nullptr, line, static_cast<std::uint16_t>(std::min<std::size_t>(before + 1, UINT16_MAX)), 1};
}

// Sources recognises Unicode and the Western code page by their bytes. Any other must be converted first.
const SourceFile& loadDecoded(Sources& sources, const std::string& path) {
  const SourceFile& file = sources.load(path);
  const std::string encoding = rt::unusualXmlEncoding(file.text());
  if (encoding.empty()) return file;
  const auto conversion = rt::convertToUtf8(readRegularFile(path).value_or(""), encoding);
  if (!conversion) {
    error(locate(file, 0), "xml-encoding", "the encoding `{}` is unknown; save the file as UTF-8", encoding);
  }
  const SourceFile& decoded = sources.add(path, conversion->text);
  if (!conversion->isWhole) {
    error(locate(decoded, decoded.text().size()), "xml-encoding",
          "the bytes here are not in the declared encoding, {}", encoding);
  }
  return decoded;
}

// pugixml parses in place and leaves references alone, so each pointer that it gives is a place in the file.
class TreeReader {
 public:
  explicit TreeReader(const SourceFile& file) : file_(file), buffer_(file.text()) {}

  Element read() {
    if (const std::size_t zero = buffer_.find('\0'); zero != std::string::npos) {
      error(locate(file_, zero), "xml-malformed", "this is not an XML file: it holds a zero byte");
    }
    constexpr unsigned kOptions = pugi::parse_cdata | pugi::parse_ws_pcdata | pugi::parse_comments |
                                  pugi::parse_doctype | pugi::parse_fragment;
    pugi::xml_document document;
    // In place, the parser overwrites the last byte.
    buffer_ += '\n';
    const pugi::xml_parse_result result =
        document.load_buffer_inplace(buffer_.data(), buffer_.size(), kOptions, pugi::encoding_utf8);
    if (!result) {
      error(locate(file_, static_cast<std::size_t>(result.offset)), "xml-malformed", "malformed XML: {}",
            foldCase(result.description()));
    }
    Element whole;
    readChildren(document, whole, 0);
    if (whole.children.empty())
      error(locate(file_, 0), "xml-malformed", "this is not an XML file: it has no element");
    if (whole.children.size() > 1 || !whole.content.isBlank()) {
      error(whole.children.size() > 1 ? whole.children[1].location : whole.content.where(), "xml-malformed",
            "malformed XML: this stands outside the root element");
    }
    Element root = std::move(whole.children.front());
    root.notes.insert(root.notes.end(), whole.notes.begin(), whole.notes.end());
    return root;
  }

 private:
  enum class Place : bool { Escaped, Verbatim };

  [[nodiscard]] std::size_t offsetOf(const char* pointer) const {
    return static_cast<std::size_t>(pointer - buffer_.data());
  }

  // `anchor` stands in for an empty value, which has no place of its own.
  void append(Text& text, std::string_view raw, Place place, const char* anchor) const {
    const std::size_t start = offsetOf(raw.empty() ? anchor : raw.data());
    text.file = &file_;
    if (!text.offsets.empty()) text.offsets.pop_back();
    for (std::size_t at = 0; at < raw.size();) {
      text.offsets.push_back(static_cast<std::uint32_t>(start + at));
      char32_t character = rt::nextCharacter(raw, at);
      if (character == '&' && place != Place::Verbatim) {
        const std::size_t end = raw.find(';', at);
        character = end == std::string_view::npos ? 0 : rt::xmlReferent(raw.substr(at, end - at));
        if (character == 0) {
          error(locate(file_, start + at - 1), "xml-entity",
                "this `&` starts none of XML's own references, and other entities are never loaded; write "
                "`&amp;` for the sign itself");
        }
        at = end + 1;
      }
      rt::appendCharacter(text.value, character);
    }
    text.offsets.push_back(static_cast<std::uint32_t>(start + raw.size()));
  }

  void readChildren(pugi::xml_node node, Element& parent, int depth) const {
    std::vector<std::string> comments;
    for (const pugi::xml_node child : node.children()) {
      const std::string_view value = child.value();
      if (child.type() == pugi::node_comment) {
        comments.emplace_back(value);
      } else if (child.type() == pugi::node_doctype) {
        if (value.find('[') == std::string_view::npos) continue;
        error(locate(file_, offsetOf(value.data())), "xml-entity",
              "a DOCTYPE with declarations is refused: entities are never loaded");
      } else if (child.type() == pugi::node_element) {
        parent.children.push_back(readElement(child, std::exchange(comments, {}), depth + 1));
      } else if (value.find_first_not_of(kBlanks) != std::string_view::npos ||
                 !parent.content.value.empty()) {
        // A line end between two pieces of Java may end a comment.
        append(parent.content, value, child.type() == pugi::node_cdata ? Place::Verbatim : Place::Escaped,
               nullptr);
      }
    }
    parent.notes.insert(parent.notes.end(), comments.begin(), comments.end());
  }

  [[nodiscard]] Element readElement(pugi::xml_node node, std::vector<std::string> comments, int depth) const {
    Element element;
    element.name = node.name();
    element.location = locate(file_, offsetOf(node.name()));
    element.notes = std::move(comments);
    if (depth > kMostNesting)
      error(element.location, "xml-too-deep", "elements may nest at most {} deep", kMostNesting);
    std::vector<std::string_view> names;
    for (const pugi::xml_attribute attribute : node.attributes()) {
      names.emplace_back(attribute.name());
      element.attributes.push_back({attribute.name(), {}});
      append(element.attributes.back().text, attribute.value(), Place::Escaped, attribute.name());
    }
    std::ranges::sort(names);
    if (const auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
      error(element.location, "xml-malformed", "malformed XML: the attribute `{}` is given twice", *twice);
    }
    if (const Text* description = element.find("description")) element.notes.push_back(description->value);
    readChildren(node, element, depth);
    return element;
  }

  const SourceFile& file_;
  std::string buffer_;
};

}  // namespace

Location Text::where(std::size_t character) const {
  return offsets.empty() ? Location{} : locate(*file, offsets[std::min(character, offsets.size() - 1)]);
}

std::string Text::trimmed() const {
  const std::size_t first = value.find_first_not_of(kBlanks);
  return first == std::string::npos ? "" : value.substr(first, value.find_last_not_of(kBlanks) - first + 1);
}

const Text* Element::find(std::string_view attribute) const {
  const auto found = std::ranges::find(attributes, attribute, &Attribute::name);
  return found == attributes.end() || found->text.isBlank() ? nullptr : &found->text;
}

const Text& Element::require(std::string_view attribute) const {
  const Text* text = find(attribute);
  if (text == nullptr) error(location, "missing-attribute", "`{}` needs the attribute `{}`", name, attribute);
  return *text;
}

std::string Element::word(std::string_view attribute) const {
  const Text* text = find(attribute);
  return text == nullptr ? "" : text->trimmed();
}

std::vector<const Element*> Element::all(std::string_view childName) const {
  std::vector<const Element*> found;
  for (const Element& child : children) {
    if (child.name == childName) found.push_back(&child);
  }
  return found;
}

Element readXml(Sources& sources, const std::string& path) {
  return TreeReader(loadDecoded(sources, path)).read();
}

}  // namespace elapse::viskit
