#include "compiler/backend/connectors.h"

#include <llvm/ObjCopy/ConfigManager.h>
#include <llvm/ObjCopy/ObjCopy.h>
#include <llvm/Object/Archive.h>
#include <llvm/Object/ArchiveWriter.h>
#include <llvm/Object/ObjectFile.h>

#include <deque>
#include <set>

namespace elapse {
namespace {

std::set<std::string> definedSymbols(const llvm::object::Binary& binary) {
  std::set<std::string> names;
  if (const auto* archive = llvm::dyn_cast<llvm::object::Archive>(&binary)) {
    for (const auto& symbol : archive->symbols()) names.insert(symbol.getName().str());
  } else if (const auto* object = llvm::dyn_cast<llvm::object::ObjectFile>(&binary)) {
    using llvm::object::SymbolRef;
    for (const SymbolRef& symbol : object->symbols()) {
      const std::uint32_t flags = llvm::expectedToStdOptional(symbol.getFlags()).value_or(0);
      if ((flags & (SymbolRef::SF_Global | SymbolRef::SF_Undefined)) == SymbolRef::SF_Global)
        names.insert(llvm::expectedToStdOptional(symbol.getName()).value_or("").str());
    }
  }
  return names;
}

std::optional<std::string> changeObject(const llvm::objcopy::ConfigManager& changes,
                                        llvm::object::Binary& object) {
  std::string changed;
  llvm::raw_string_ostream stream(changed);
  if (llvm::errorToBool(llvm::objcopy::executeObjcopyOnBinary(changes, object, stream))) return std::nullopt;
  return changed;
}

// LLVM's own function for archives can only write a file.
std::optional<std::string> changeArchive(const llvm::objcopy::ConfigManager& changes,
                                         const llvm::object::Archive& archive) {
  std::deque<std::string> contents;
  std::vector<llvm::NewArchiveMember> members;
  llvm::Error failure = llvm::Error::success();
  bool isWhole = true;
  for (const auto& child : archive.children(failure)) {
    const auto object = llvm::expectedToStdOptional(child.getAsBinary());
    const std::optional<std::string> changed = object ? changeObject(changes, **object) : std::nullopt;
    isWhole = isWhole && changed;
    if (changed) members.emplace_back(llvm::MemoryBufferRef(contents.emplace_back(*changed), "member.o"));
  }
  if (llvm::errorToBool(std::move(failure)) || !isWhole) return std::nullopt;
  const auto written = llvm::expectedToStdOptional(llvm::writeArchiveToBuffer(
      members, llvm::SymtabWritingMode::NormalSymtab, llvm::object::Archive::K_GNU, true, false));
  return written ? std::optional((*written)->getBuffer().str()) : std::nullopt;
}

}  // namespace

// The rule for the plain names is that of runtime/foreign/libraries.cpp.
Connector renameConnector(std::string& code, const std::string& suffix) {
  if (code.find("connect") == std::string::npos) return {};
  const auto binary = llvm::expectedToStdOptional(llvm::object::createBinary({code, "native code"}));
  if (!binary) return {};
  const std::set<std::string> defined = definedSymbols(**binary);
  const bool isPlain =
      !defined.contains("elapse_connect") && defined.contains("connect") && !defined.contains("socket");
  const std::string connect = isPlain ? "connect" : "elapse_connect";
  const std::string disconnect =
      isPlain && !defined.contains("elapse_disconnect") ? "disconnect" : "elapse_disconnect";
  Connector connector;
  llvm::objcopy::ConfigManager changes;
  if (defined.contains(connect))
    changes.Common.SymbolsToRename[connect] = connector.connect = "el.connect." + suffix;
  if (defined.contains(disconnect))
    changes.Common.SymbolsToRename[disconnect] = connector.disconnect = "el.disconnect." + suffix;
  if (changes.Common.SymbolsToRename.empty()) return {};

  const auto* archive = llvm::dyn_cast<llvm::object::Archive>(binary->get());
  std::optional<std::string> renamed =
      archive != nullptr ? changeArchive(changes, *archive) : changeObject(changes, **binary);
  if (!renamed) return {};
  code = std::move(*renamed);
  return connector;
}

}  // namespace elapse
