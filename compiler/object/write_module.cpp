#include <unordered_map>

#include "compiler/object/fields.h"
#include "compiler/object/fingerprint.h"
#include "compiler/object/module_bytes.h"

namespace elapse {
namespace {

// A file or an expansion is written as its number, from 1, and is spelled out after its first mention.
class ModuleWriter : public BasicWriter<ModuleWriter> {
 public:
  ModuleWriter(const Module& module, const ModuleFiles& files,
               std::vector<ModuleRecord::Reference>& references)
      : module_(module), files_(files), references_(references) {}

  void write() {
    putOutline();
    for (const auto& symbol : module_.symbols) {
      symbolFields(*this, std::as_const(*symbol));
      if (const auto* routine = symbol->as<Routine>()) {
        for (const auto& local : routine->locals) symbolFields<const Symbol>(*this, *local);
      }
    }
    (*this)(module_);
  }

  void detail(const auto&... values) { (*this)(values...); }

  void putPointer(const Symbol* symbol) {
    if (symbol == nullptr) {
      (*this)(SymbolPlace::None);
    } else if (const auto local = locals_.find(symbol); local != locals_.end()) {
      (*this)(SymbolPlace::Local, local->second);
    } else if (!isListed(*symbol)) {
      throw std::logic_error("the symbol " + symbol->name + " belongs to no module");
    } else if (symbol->module == &module_) {
      (*this)(SymbolPlace::Own, symbol->index);
    } else {
      const auto [entry, isNew] = imported_.try_emplace(symbol, references_.size());
      if (isNew) references_.push_back({symbol->module->key, symbol->index, signatureOf(*symbol)});
      (*this)(SymbolPlace::Imported, entry->second);
    }
  }

  void putPointer(const Expansion* expansion) {
    if (putMention(expansion, expansions_)) (*this)(*expansion);
  }

  void putPointer(const SourceFile* file) {
    if (!putMention(file, mentionedFiles_) || putFileOf(module_.key, file)) return;
    for (const auto& [key, files] : files_) {
      if (putFileOf(key, file)) return;
    }
    (*this)(false, file->path());
  }

 private:
  using Numbering = std::unordered_map<const void*, std::size_t>;

  static bool isListed(const Symbol& symbol) {
    return symbol.module != nullptr && symbol.index < symbol.module->symbols.size() &&
           symbol.module->symbols[symbol.index].get() == &symbol;
  }

  // Enough to make every symbol before any is filled in.
  void putOutline() {
    putNumber(module_.symbols.size());
    for (const auto& symbol : module_.symbols) {
      (*this)(symbol->kind);
      const auto* routine = symbol->as<Routine>();
      if (routine == nullptr) continue;
      putNumber(routine->locals.size());
      for (const auto& local : routine->locals) locals_.emplace(local.get(), locals_.size());
    }
  }

  // True if this is the first mention.
  bool putMention(const void* thing, Numbering& numbering) {
    if (thing == nullptr) {
      putNumber(0);
      return false;
    }
    const auto [entry, isNew] = numbering.try_emplace(thing, numbering.size() + 1);
    putNumber(entry->second);
    return isNew;
  }

  bool putFileOf(const std::string& key, const SourceFile* file) {
    const std::vector<const SourceFile*>& files = files_.at(key);
    const auto found = std::ranges::find(files, file);
    if (found != files.end()) (*this)(true, key, found - files.begin());
    return found != files.end();
  }

  const Module& module_;
  const ModuleFiles& files_;
  std::vector<ModuleRecord::Reference>& references_;
  Numbering locals_;
  Numbering imported_;
  Numbering expansions_;
  Numbering mentionedFiles_;
};

}  // namespace

void writeModule(const Module& module, const std::vector<Diagnostic>& warnings, const ModuleFiles& files,
                 ModuleRecord& record) {
  ModuleWriter writer(module, files, record.references);
  writer.write();
  record.body = writer.take();
  if (warnings.empty()) return;
  writer(warnings);
  record.warnings = writer.take();
}

}  // namespace elapse
