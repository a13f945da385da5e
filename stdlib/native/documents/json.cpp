#include <iterator>
#include <nlohmann/json.hpp>
#include <unordered_set>
#include <utility>

#include "stdlib/native/documents/parts.h"

namespace elapse::documents {
namespace {

using Json = nlohmann::json;

// The parser tells its position only with an error, so this shows how far it has read.
struct WatchedCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  WatchedCursor& operator++() {
    *latest = at++;
    return *this;
  }
  bool operator==(const WatchedCursor& other) const { return at == other.at; }

  const char* at;
  const char** latest;
};

class JsonReader final : public Json::json_sax_t {
 public:
  explicit JsonReader(std::string_view text) : text_(text), latest_(text.data()) {}

  Parts read() && {
    Json::sax_parse(WatchedCursor{text_.begin(), &latest_}, WatchedCursor{text_.end(), &latest_}, this,
                    Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return std::move(parts_);
  }

  bool null() override { return add(Kind::Null, ""); }
  bool boolean(bool value) override { return add(Kind::Boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(Kind::Number, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Kind::Number, std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& spelling) override {
    return add(Kind::Number, spelling);
  }
  bool string(string_t& value) override { return add(Kind::Text, checked(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Kind::Object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    if (!namesAtDepth_.back().insert(name).second)
      throw Malformed(offset(), "the name \"" + name + "\" is given twice");
    name_ = checked(name);
    return true;
  }

  // Its message starts with a code and a position, and may quote a whole string.
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    throw Malformed(offset(), "this is not JSON: " + std::string(cause.substr(0, cause.find("; last read"))));
  }

 private:
  [[nodiscard]] std::size_t offset() const { return static_cast<std::size_t>(latest_ - text_.data()); }

  [[nodiscard]] const std::string& checked(const std::string& text) const {
    if (text.find('\0') != std::string::npos)
      throw Malformed(offset(), "a text cannot hold the character \\u0000");
    return text;
  }

  bool add(Kind kind, std::string content) {
    parts_.push_back(
        {kind, std::ssize(namesAtDepth_), std::exchange(name_, ""), std::move(content), offset()});
    return true;
  }

  bool open(Kind kind) {
    if (std::ssize(namesAtDepth_) == kDeepest)
      throw Malformed(offset(), "this is nested more than 1000 deep");
    add(kind, "");
    namesAtDepth_.emplace_back();
    return true;
  }

  bool close() {
    namesAtDepth_.pop_back();
    return true;
  }

  std::string_view text_;
  const char* latest_;
  Parts parts_;
  std::string name_;
  std::vector<std::unordered_set<std::string>> namesAtDepth_;
};

std::string lineAt(std::size_t depth) { return '\n' + std::string(2 * depth, ' '); }

}  // namespace

Parts parseJson(std::string_view text) { return JsonReader(text).read(); }

// The library would print a number as a double, so it only quotes the texts, and numbers keep all their
// digits.
std::string printJson(const Parts& parts) {
  std::string text;
  std::string closers;
  bool isFirstInside = false;
  const auto closeDownTo = [&](std::int64_t depth) {
    for (; std::ssize(closers) > depth; closers.pop_back()) {
      if (!std::exchange(isFirstInside, false)) text += lineAt(closers.size() - 1);
      text += closers.back();
    }
  };
  for (const Part& part : parts) {
    closeDownTo(part.depth);
    if (part.depth > 0) text += (isFirstInside ? "" : ",") + lineAt(closers.size());
    if (closers.ends_with('}')) text += Json(part.name).dump() + ": ";
    isFirstInside = part.kind == Kind::Object || part.kind == Kind::Array;
    if (isFirstInside) {
      text += part.kind == Kind::Object ? '{' : '[';
      closers += part.kind == Kind::Object ? '}' : ']';
    } else {
      text += part.kind == Kind::Text   ? Json(part.content).dump()
              : part.kind == Kind::Null ? "null"
                                        : part.content;
    }
  }
  closeDownTo(0);
  return text;
}

}  // namespace elapse::documents
