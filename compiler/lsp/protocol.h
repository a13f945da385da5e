// JSON-RPC as the language server protocol frames it, and the protocol's basic values.
#pragma once

#include <llvm/Support/JSON.h>

#include <optional>
#include <stdexcept>

#include "compiler/lsp/analysis.h"
#include "compiler/lsp/documents.h"

namespace elapse::lsp {

namespace json = llvm::json;

enum class ErrorCode : std::int32_t {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  ContentModified = -32801,
};

class ProtocolError : public std::runtime_error {
 public:
  ProtocolError(ErrorCode errorCode, const std::string& message)
      : std::runtime_error(message), code(errorCode) {}
  ErrorCode code;
};

struct Message {
  std::optional<json::Value> id = {};  // A notification has none.
  std::string method = {};
  json::Value params = nullptr;
  std::optional<ProtocolError> fault = {};  // If it is malformed, this is its answer.
};

// Cuts the editor's bytes into messages. After a broken frame it looks for the next header.
class MessageReader {
 public:
  void feed(std::string_view bytes) { pending_ += bytes; }
  // Nothing until more bytes arrive.
  std::optional<Message> next();

 private:
  std::string pending_;
  bool isLost_ = false;  // That has been reported.
};

// The bytes to send.
std::string frame(json::Object message);

// Each throws InvalidParams unless `object` has such a member.
const json::Value& member(const json::Value& object, llvm::StringRef name);
std::string textMember(const json::Value& object, llvm::StringRef name);
std::int64_t integerMember(const json::Value& object, llvm::StringRef name);
const json::Array& arrayMember(const json::Value& object, llvm::StringRef name);
Position positionMember(const json::Value& object, llvm::StringRef name);
// Null if any step is missing.
const json::Value* findMember(const json::Value& object, std::initializer_list<llvm::StringRef> steps);
bool isTrue(const json::Value* value);

// A message may quote a file's name, which need not be UTF-8.
json::Value jsonText(std::string_view text);
json::Value toJSON(Position position);
json::Value toJSON(Range range);
json::Value locationOf(Span span, const Analysis& analysis, const Documents& documents);

}  // namespace elapse::lsp
