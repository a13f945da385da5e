#include "compiler/object/object_file.h"

namespace elapse {
namespace {

// The magic, a digest of the rest, the compiler's identity, the modules. Only the last part's form may change
// under one magic; the identity serves as its version.
constexpr std::string_view kMagic = "Elapse object 1\n";
constexpr std::string_view kElfMagic = "\177ELF";

}  // namespace

std::string writeObjectFile(const std::vector<ModuleRecord>& modules, const Digest& compiler) {
  const std::string rest = compiler + toBytes(modules);
  return std::string(kMagic) + digestOf(rest) + rest;
}

ObjectFile readObjectFile(std::string_view bytes, const Digest& compiler) {
  using enum ObjectFile::State;
  if (bytes.starts_with(kElfMagic)) return {Native, {}};
  if (!bytes.starts_with(kMagic)) return {kMagic.starts_with(bytes) ? Damaged : NotAnObject, {}};
  bytes.remove_prefix(kMagic.size());
  if (bytes.size() < 2 * kDigestLength || !bytes.starts_with(digestOf(bytes.substr(kDigestLength)))) {
    return {Damaged, {}};
  }
  bytes.remove_prefix(kDigestLength);
  if (!bytes.starts_with(compiler)) return {OtherCompiler, {}};
  ObjectFile object;
  try {
    Reader(bytes.substr(kDigestLength))(object.modules);
  } catch (const DamagedData&) {
    return {Damaged, {}};
  }
  return object;
}

}  // namespace elapse
