#include "compiler/object/fields.h"
#include "compiler/object/module_bytes.h"
#include "compiler/object/twins.h"

namespace elapse {
namespace {

template <class Collection>
const auto& elementAt(const Collection& all, std::uint64_t index) {
  if (index >= all.size()) throw DamagedData();
  return all[index];
}

// The mirror of ModuleWriter.
class ModuleReader : public BasicReader<ModuleReader> {
 public:
  ModuleReader(Module& module, const ModuleFiles& files, Sources& sources, const Twins& twins)
      : module_(module), files_(files), sources_(sources), twins_(twins) {}

  void read(const ModuleRecord& record, const Program& program) {
    for (const ModuleRecord::Reference& reference : record.references) {
      const Module* owner = program.find(reference.module);
      if (owner == nullptr) throw DamagedData();
      imported_.push_back(&standingFor(*elementAt(owner->symbols, reference.index)));
    }
    readFrom(record.body);
    getOutline();
    for (const auto& symbol : module_.symbols) {
      symbolFields(*this, *symbol);
      if (const auto* routine = symbol->as<Routine>()) {
        for (const auto& local : routine->locals) symbolFields<Symbol>(*this, *local);
      }
    }
    (*this)(module_);
  }

  void detail(auto&... values) { (*this)(values...); }

  template <std::derived_from<Symbol> T>
  void getPointer(const T*& pointer) {
    const Symbol* symbol = getSymbol();
    if constexpr (!std::same_as<T, Symbol>) {
      if (symbol != nullptr && symbol->kind != T::kKind) throw DamagedData();
    }
    pointer = static_cast<const T*>(symbol);
  }

  void getPointer(const Expansion*& pointer) {
    getMention(pointer, expansions_, [&] {
      Expansion expansion;
      (*this)(expansion);
      return &sources_.keep(std::move(expansion));
    });
  }

  void getPointer(const SourceFile*& pointer) {
    getMention(pointer, mentionedFiles_, [&] { return getFile(); });
  }

 private:
  void getOutline() {
    for (std::size_t left = getCount(); left > 0; --left) {
      withSymbolType(static_cast<SymbolKind>(getNumber()), [&]<class T>(std::type_identity<T>) {
        [[maybe_unused]] T& symbol = module_.make<T>("", {});
        if constexpr (std::same_as<T, Routine>) makeLocals(symbol, getCount());
      });
    }
  }

  void makeLocals(Routine& routine, std::size_t count) {
    for (std::uint32_t index = 0; index < count; ++index) {
      Variable& local = *routine.locals.emplace_back(std::make_unique<Variable>());
      local.module = &module_;
      local.index = index;
      locals_.push_back(&local);
    }
  }

  const Symbol* getSymbol() {
    switch (static_cast<SymbolPlace>(getNumber())) {
      case SymbolPlace::None: return nullptr;
      case SymbolPlace::Own: {
        const Symbol* own = elementAt(module_.symbols, getNumber()).get();
        const auto twin = twins_.find(own->index);
        return twin == twins_.end() ? own : twin->second;
      }
      case SymbolPlace::Local: return elementAt(locals_, getNumber());
      case SymbolPlace::Imported: return elementAt(imported_, getNumber());
    }
    throw DamagedData();
  }

  template <class T>
  void getMention(const T*& pointer, std::vector<const T*>& known, const auto& getNew) {
    const std::uint64_t number = getNumber();
    if (number == known.size() + 1) {
      known.push_back(nullptr);
      const T* made = getNew();
      known[number - 1] = made;
    }
    pointer = number == 0 ? nullptr : elementAt(known, number - 1);
  }

  const SourceFile* getFile() {
    const bool belongsToModule = getNumber() != 0;
    const std::string name(getText());
    if (!belongsToModule) return &sources_.add(name, "");
    const std::uint64_t index = getNumber();
    const auto owner = files_.find(name);
    // An imported module may have been spread over other files since.
    if (owner == files_.end() || index >= owner->second.size()) return &sources_.add(name, "");
    return owner->second[index];
  }

  Module& module_;
  const ModuleFiles& files_;
  Sources& sources_;
  const Twins& twins_;
  std::vector<const Symbol*> locals_;
  std::vector<const Symbol*> imported_;
  std::vector<const Expansion*> expansions_;
  std::vector<const SourceFile*> mentionedFiles_;
};

ReadModule readWith(const Twins& twins, const ModuleRecord& record, const Program& program,
                    const ModuleFiles& files, Sources& sources) {
  ReadModule result{std::make_unique<Module>(), {}};
  result.module->name = record.name;
  result.module->key = record.key;
  ModuleReader reader(*result.module, files, sources, twins);
  reader.read(record, program);
  if (!record.warnings.empty()) {
    reader.readFrom(record.warnings);
    reader(result.warnings);
  }
  retire(*result.module, twins);
  return result;
}

}  // namespace

ReadModule readModule(const ModuleRecord& record, const Program& program, const ModuleFiles& files,
                      Sources& sources) {
  ReadModule read = readWith({}, record, program, files, sources);
  const Twins twins = findTwins(*read.module, program);
  return twins.empty() ? std::move(read) : readWith(twins, record, program, files, sources);
}

}  // namespace elapse
