#include "compiler/lsp/protocol.h"

#include <fmt/core.h>

#include "compiler/source/sources.h"
#include "runtime/text/encoding.h"

namespace elapse::lsp {
namespace {

constexpr llvm::StringLiteral kLengthField = "content-length:";
constexpr std::size_t kMostHeaderBytes = 4096;
constexpr std::size_t kMostMessageBytes = 4 * kMaxSourceBytes;
constexpr std::size_t kMostJsonNesting = 200;

Message faulty(ErrorCode code, const std::string& cause, json::Value id = nullptr) {
  return {.id = std::move(id), .fault = ProtocolError(code, cause)};
}

// The JSON parser recurses without a limit.
bool nestsTooDeeply(std::string_view text) {
  std::size_t depth = 0;
  bool isInString = false;
  for (std::size_t at = 0; at < text.size() && depth <= kMostJsonNesting; ++at) {
    if (text[at] == '"') isInString = !isInString;
    if (isInString && text[at] == '\\') ++at;
    if (isInString) continue;
    if (text[at] == '[' || text[at] == '{') ++depth;
    if ((text[at] == ']' || text[at] == '}') && depth > 0) --depth;
  }
  return depth > kMostJsonNesting;
}

// Nothing for a response, since the server asks nothing.
std::optional<Message> parseMessage(std::string_view body) {
  if (nestsTooDeeply(body)) return faulty(ErrorCode::ParseError, "the JSON nests too deeply");
  llvm::Expected<json::Value> parsed = json::parse(body);
  if (!parsed)
    return faulty(ErrorCode::ParseError, "this is not JSON: " + llvm::toString(parsed.takeError()));
  json::Object* object = parsed->getAsObject();
  if (object == nullptr) return faulty(ErrorCode::InvalidRequest, "a message must be an object");
  Message message;
  if (const json::Value* id = object->get("id")) {
    if (!id->getAsInteger() && !id->getAsString() && !id->getAsNull())
      return faulty(ErrorCode::InvalidRequest, "`id` must be an integer or a string");
    message.id = *id;
  }
  if (object->get("method") == nullptr &&
      (object->get("result") != nullptr || object->get("error") != nullptr))
    return std::nullopt;
  const std::optional<llvm::StringRef> method = object->getString("method");
  if (!method || object->getString("jsonrpc") != "2.0") {
    return faulty(ErrorCode::InvalidRequest, "a message needs a `method`, and `jsonrpc` must be \"2.0\"",
                  message.id.value_or(nullptr));
  }
  message.method = method->str();
  if (json::Value* params = object->get("params")) message.params = std::move(*params);
  return message;
}

[[noreturn]] void refuseMember(llvm::StringRef name, std::string_view need) {
  throw ProtocolError(ErrorCode::InvalidParams, fmt::format("`{}` must be {}", name.str(), need));
}

}  // namespace

std::optional<Message> MessageReader::next() {
  while (true) {
    const llvm::StringRef bytes = llvm::StringRef(pending_).ltrim("\r\n");
    const std::size_t end = std::min(bytes.find("\r\n\r\n"), bytes.find("\n\n"));
    if (end == llvm::StringRef::npos) {
      if (bytes.size() > kMostHeaderBytes) pending_.erase(0, pending_.size() - kMostHeaderBytes);
      return std::nullopt;
    }
    // What precedes the field may be the rest of a message whose length was wrong.
    const llvm::StringRef header = bytes.take_front(end);
    const std::size_t field = header.rfind_insensitive(kLengthField);
    const std::size_t start = pending_.size() - bytes.size() + end + (bytes[end] == '\r' ? 4 : 2);
    std::size_t length = 0;
    if (field == llvm::StringRef::npos ||
        header.substr(field + kLengthField.size()).split('\n').first.trim().getAsInteger(10, length) ||
        length > kMostMessageBytes) {
      pending_.erase(0, start);
      if (std::exchange(isLost_, true)) continue;
      return faulty(ErrorCode::ParseError,
                    fmt::format("a header needs a `Content-Length` of at most {}", kMostMessageBytes));
    }
    if (pending_.size() - start < length) return std::nullopt;
    isLost_ = false;
    const std::string_view body = std::string_view(pending_).substr(start, length);
    std::optional<Message> message = parseMessage(body);
    // A length that is too great takes in the start of the next message, which is then given back.
    const bool isBroken = message && message->fault && message->fault->code == ErrorCode::ParseError;
    const std::size_t overrun = isBroken ? llvm::StringRef(pending_)
                                               .substr(start, length + kLengthField.size() - 1)
                                               .find_insensitive(kLengthField)
                                         : length;
    pending_.erase(0, start + std::min(length, overrun));
    if (message) return message;
  }
}

std::string frame(json::Object message) {
  message["jsonrpc"] = "2.0";
  std::string body;
  llvm::raw_string_ostream(body) << json::Value(std::move(message));
  return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
}

const json::Value* findMember(const json::Value& object, std::initializer_list<llvm::StringRef> steps) {
  const json::Value* value = &object;
  for (const llvm::StringRef step : steps) {
    value = value != nullptr && value->getAsObject() != nullptr ? value->getAsObject()->get(step) : nullptr;
  }
  return value;
}

bool isTrue(const json::Value* value) { return value != nullptr && value->getAsBoolean() == true; }

const json::Value& member(const json::Value& object, llvm::StringRef name) {
  const json::Value* value = findMember(object, {name});
  if (value == nullptr) refuseMember(name, "given");
  return *value;
}

std::string textMember(const json::Value& object, llvm::StringRef name) {
  const std::optional<llvm::StringRef> text = member(object, name).getAsString();
  if (!text) refuseMember(name, "a string");
  return text->str();
}

std::int64_t integerMember(const json::Value& object, llvm::StringRef name) {
  const std::optional<std::int64_t> number = member(object, name).getAsInteger();
  if (!number) refuseMember(name, "an integer");
  return *number;
}

const json::Array& arrayMember(const json::Value& object, llvm::StringRef name) {
  const json::Array* array = member(object, name).getAsArray();
  if (array == nullptr) refuseMember(name, "an array");
  return *array;
}

Position positionMember(const json::Value& object, llvm::StringRef name) {
  const auto part = [&position = member(object, name)](llvm::StringRef which) {
    const std::int64_t number = integerMember(position, which);
    if (number < 0) refuseMember(which, "at least 0");
    return static_cast<std::uint32_t>(std::min<std::int64_t>(number, INT32_MAX));
  };
  return {part("line"), part("character")};
}

json::Value jsonText(std::string_view text) { return rt::repairUtf8(text); }

json::Value toJSON(Position position) {
  return json::Object{{"line", position.line}, {"character", position.character}};
}

json::Value toJSON(Range range) { return json::Object{{"start", range.start}, {"end", range.end}}; }

json::Value locationOf(Span span, const Analysis& analysis, const Documents& documents) {
  return json::Object{{"uri", uriOfPath(analysis.files.at(span.file).path, documents)},
                      {"range", span.range}};
}

}  // namespace elapse::lsp
