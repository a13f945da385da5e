#include "compiler/object/fingerprint.h"

#include <map>

#include "compiler/object/fields.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

class SignatureWriter : public BasicWriter<SignatureWriter> {
 public:
  void detail(const auto&... /*ignored*/) {}

  // By name, since a private symbol may move, and one of a keyed expansion may come from another module.
  void putPointer(const Symbol* symbol) {
    (*this)(symbol != nullptr);
    if (symbol != nullptr) (*this)(symbol->kind, symbol->name);
  }
};

}  // namespace

Digest preambleDigest(const ModuleSource& source) {
  Writer writer;
  for (const Import& import : source.imports) {
    if (import.isPublic) writer(foldCase(import.subsystem.text));
  }
  for (const SourcePart& part : source.parts) {
    if (part.kind != SourcePart::Kind::PublicPreamble) continue;
    for (const Token& token : part.tokens) {
      writer(token.kind, token.kind == TokenKind::Word ? foldCase(token.text) : token.text);
    }
  }
  return digestOf(writer.take());
}

Digest interfaceDigest(const Module& module, const Digest& preamble) {
  std::map<std::string, std::vector<Digest>> publicNames;
  for (const auto& [name, bindings] : module.names) {
    for (const Binding& binding : bindings) {
      if (binding.isPublic) publicNames[name].push_back(signatureOf(*binding.symbol));
    }
  }
  SignatureWriter writer;
  writer(preamble, publicNames, module.substitutions);
  return digestOf(writer.take());
}

Digest signatureOf(const Symbol& symbol) {
  SignatureWriter writer;
  writer(symbol.kind);
  symbolFields(writer, symbol);
  return digestOf(writer.take());
}

}  // namespace elapse
