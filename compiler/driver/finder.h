#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/driver/offer.h"
#include "compiler/object/object_file.h"

namespace elapse {

// Finds modules: among the named files, then beside the importer, in each -I folder, and in the standard
// library. It also decides when an object file stands in for source.
class Finder {
 public:
  // Reads the named files. Throws UsageError if one cannot be read.
  explicit Finder(Workspace& workspace);

  [[nodiscard]] Offers& named() { return named_; }
  [[nodiscard]] const std::vector<std::string>& namedNativeFiles() const { return nativeFiles_; }
  // Null after reporting that there is none.
  Offer* find(const ast::Name& subsystem, const Offer& importer);

 private:
  // A file that the search came upon.
  struct Found {
    Offers offers;
    Diagnostics diagnostics;  // Held back until one of its modules is wanted.
  };

  const SourceFile& load(const std::string& path);
  void addSources(const std::vector<const SourceFile*>& files, Offers& offers, Diagnostics& diagnostics);
  void addNamedObject(const std::string& path);
  void addNamedRecord(ModuleRecord record, const std::string& path);

  [[nodiscard]] std::vector<std::string> searchPathOf(const Offer& importer) const;
  Found& open(const std::string& path, const std::string& key);
  std::optional<std::string> objectBeside(const SourceFile& file);
  void useObjectIfPreambleOnly(Offer& offer, Diagnostics& diagnostics, bool isRebuilding);
  void useObject(Offer& offer, ModuleRecord record, const std::string& path, Diagnostics& diagnostics);
  void reportMissing(const ast::Name& subsystem, const std::vector<std::string>& folders,
                     const std::vector<std::string>& misleadingFiles);

  Workspace& workspace_;
  Offers named_;
  std::vector<std::string> nativeFiles_;
  std::map<std::string, Found> found_;
};

}  // namespace elapse
