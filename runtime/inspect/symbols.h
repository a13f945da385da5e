// The names and the source of a model that is being debugged.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/inspect/table.h"

namespace elapse::rt {

// As in `Port:Ship'Length`. The parts are case folded, and the first two may be empty.
struct QualifiedName {
  explicit QualifiedName(std::string_view spelled);

  std::string module, className, name;
};

inline std::span<const ElDatum> localsOf(const ElScope* scope) {
  return scope != nullptr ? std::span(scope->locals, static_cast<std::size_t>(scope->localCount))
                          : std::span<const ElDatum>();
}
// Null if there is none.
const ElDatum* localNamed(const ElScope* scope, const QualifiedName& name);

class Symbols {
 public:
  using Data = std::vector<const ElDatum*>;

  explicit Symbols(const ElInspection& inspection);

  std::span<const ElDatum> all() const {
    return {inspection_.data, static_cast<std::size_t>(inspection_.dataCount)};
  }
  // Globals and attributes, the modeller's first.
  Data named(const QualifiedName& name) const;
  bool isAttributeOf(const ElDatum& datum, ElRef object) const;
  bool isOfClass(ElRef object, std::string_view foldedName) const;
  // "; did you mean `X`?", or "".
  std::string suggestion(std::string_view spelled, const ElScope* scope) const;

  std::span<const ElInspectedSite* const> lines() const {
    return {inspection_.lines, static_cast<std::size_t>(inspection_.lineCount)};
  }
  // The path of the source that `name` is, or is the end of. Complains if there is not just one.
  std::string sourceNamed(std::string_view name) const;
  // Empty if the text of the file is not known.
  const std::vector<std::string_view>& linesOf(const std::string& path) const;

 private:
  std::span<const ElAncestor> ancestorsOf(ElRef object) const;

  const ElInspection& inspection_;
  std::unordered_map<std::string, Data> byName_;
  mutable std::unordered_map<std::string, std::vector<std::string_view>> sources_;
};

}  // namespace elapse::rt
