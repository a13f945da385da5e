// What stdlib/documents.sim calls. The nodes are objects of the model's; only one document at a time is here,
// on its way in or out. A call that can fail gives the fault, or "".
#include <algorithm>
#include <utility>

#include "runtime/text/encoding.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"
#include "runtime/text/xml_text.h"
#include "stdlib/native/documents/files.h"
#include "stdlib/native/documents/parts.h"

namespace elapse::documents {
namespace {

struct Transit {
  Parts parts;
  std::vector<std::size_t> lineEnds;
  std::string text;
  std::string fault;
};
Transit transit;

void release() { Transit spent = std::exchange(transit, {}); }

std::int64_t lineOf(std::size_t offset) {
  return std::ranges::lower_bound(transit.lineEnds, offset) - transit.lineEnds.begin() + 1;
}

void noteLines(std::string_view text) {
  transit.lineEnds.clear();
  // The end of a text belongs to its last line.
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    if (text[at] == '\n') transit.lineEnds.push_back(at);
  }
}

template <typename Call>
const char* faultOf(const char* name, Call call) {
  try {
    call();
    transit.fault.clear();
  } catch (const Malformed& error) {
    transit.fault = name + (", line " + std::to_string(lineOf(error.offset))) + ": " + error.what();
  } catch (const std::exception& error) {
    transit.fault = error.what();
  }
  return transit.fault.c_str();
}

void parse(std::string_view text, bool isXml) {
  noteLines(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos)
    throw Malformed(zero, "this is not text: it holds a zero byte");
  transit.parts = isXml ? parseXml(text) : parseJson(text);
}

std::string decoded(const std::string& bytes, bool isXml) {
  std::string text = rt::decodeText(bytes);
  const std::string encoding = isXml ? rt::unusualXmlEncoding(text) : "";
  if (encoding.empty()) return text;
  const auto conversion = rt::convertToUtf8(bytes, encoding);
  if (!conversion) throw Malformed(0, "the encoding \"" + encoding + "\" is unknown; save the file as UTF-8");
  text = rt::decodeText(conversion->text);
  if (conversion->isWhole) return text;
  noteLines(text + ' ');
  throw Malformed(text.size(), "the bytes here are not in the declared encoding, " + encoding);
}

std::string_view withoutBlanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

template <typename Value, typename Parsed>
void yieldParsed(const std::optional<Parsed>& parsed, Value* value, std::int64_t* isSound) {
  *value = parsed.value_or(Parsed{});
  *isSound = parsed ? 1 : 0;
}

}  // namespace

extern "C" {

std::int64_t el_document_releaser() { return reinterpret_cast<std::int64_t>(&release); }
void el_document_release() { release(); }

const char* el_document_read(const char* path, const char* name, std::int64_t isXml) {
  return faultOf(name, [=] { parse(decoded(readBytes(path, name), isXml != 0), isXml != 0); });
}

const char* el_document_parse(const char* text, const char* name, std::int64_t isXml) {
  return faultOf(name, [=] { parse(rt::decodeText(text), isXml != 0); });
}

std::int64_t el_document_size() { return std::ssize(transit.parts); }

void el_document_part(std::int64_t number, std::int64_t* kind, std::int64_t* depth, std::int64_t* line,
                      const char** name, const char** content) {
  const Part& part = transit.parts.at(static_cast<std::size_t>(number - 1));
  *kind = static_cast<std::int64_t>(part.kind);
  *depth = part.depth;
  *line = lineOf(part.offset);
  *name = part.name.c_str();
  *content = part.content.c_str();
}

void el_document_add(std::int64_t kind, std::int64_t depth, const char* name, const char* content) {
  transit.parts.push_back({static_cast<Kind>(kind), depth, name, content});
}

const char* el_document_print(std::int64_t isXml) {
  return faultOf("", [=] { transit.text = isXml != 0 ? printXml(transit.parts) : printJson(transit.parts); });
}

const char* el_document_printed() { return transit.text.c_str(); }

const char* el_document_write(const char* path, const char* name) {
  return faultOf(name, [=] { replaceFile(path, name, transit.text += '\n'); });
}

void el_document_number(const char* text, double* value, std::int64_t* isSound) {
  yieldParsed(rt::parseDouble(withoutBlanks(text)), value, isSound);
}

void el_document_integer(const char* text, std::int64_t* value, std::int64_t* isSound) {
  yieldParsed(rt::parseInteger(withoutBlanks(text)), value, isSound);
}

void el_document_truth(const char* text, std::int64_t* value, std::int64_t* isSound) {
  yieldParsed(rt::parseBoolean(withoutBlanks(text)), value, isSound);
}

// Whether the names are alike but for letter case, blanks, `_`, `-`, `.`, and a prefix that only `found` has.
std::int64_t el_document_is_alike(const char* found, const char* wanted) {
  const auto plain = [](std::string_view name) {
    std::string folded = rt::foldCase(name);
    std::erase_if(
        folded, [](char letter) { return std::string_view(" _-.").find(letter) != std::string_view::npos; });
    return folded;
  };
  const std::string name = plain(found);
  const std::string sought = plain(wanted);
  return !sought.empty() && (name == sought || name.ends_with(':' + sought)) ? 1 : 0;
}
}

}  // namespace elapse::documents
