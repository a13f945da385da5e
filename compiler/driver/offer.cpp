#include "compiler/driver/offer.h"

#include "compiler/source/spelling.h"

namespace elapse {

Offer* findOffer(Offers& offers, const std::string& key) {
  const auto found = std::ranges::find(offers, key, &Offer::key);
  return found == offers.end() ? nullptr : &*found;
}

Offer offerOfSource(ModuleSource source) {
  Offer offer;
  offer.name = source.name.text;
  offer.key = foldCase(offer.name);
  offer.files = source.files;
  offer.imports = source.imports;
  offer.source = std::move(source);
  return offer;
}

Offer offerOfCache(CachedModule cached, std::vector<const SourceFile*> files) {
  Offer offer;
  offer.name = cached.record.name;
  offer.key = cached.record.key;
  for (const ModuleRecord::Import& import : cached.record.imports) {
    const SourceFile* file = import.file < files.size() ? files[import.file] : nullptr;
    const Location where{file, nullptr, import.line, import.column, import.length};
    offer.imports.push_back({{import.name, where}, import.isPublic});
  }
  offer.files = std::move(files);
  offer.standsAlone = cached.standsAlone;
  offer.checked = std::move(cached);
  return offer;
}

Offer offerOfObject(ModuleRecord record, const std::string& objectPath, Sources& sources) {
  std::vector<const SourceFile*> files;
  files.reserve(record.files.size());
  for (const std::string& path : record.files)
    files.push_back(&sources.add(joinPath(folderOf(objectPath), path), ""));
  Offer offer = offerOfCache({std::move(record), {}, false}, std::move(files));
  offer.objectPath = objectPath;
  return offer;
}

std::string describeModule(const std::string& name) {
  return name.empty() ? "the main module" : "the subsystem `" + name + "`";
}

}  // namespace elapse
