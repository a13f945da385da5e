#include "runtime/inspect/symbols.h"

#include <algorithm>
#include <ranges>

#include "runtime/inspect/values.h"
#include "runtime/inspect/wording.h"
#include "runtime/memory/objects.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {

QualifiedName::QualifiedName(std::string_view spelled) : name(foldCase(spelled)) {
  const auto takeUpTo = [this](char mark) {
    const std::size_t end = name.find(mark);
    if (end == std::string::npos) return std::string();
    std::string part = name.substr(0, end);
    name.erase(0, end + 1);
    return part;
  };
  module = takeUpTo(':');
  className = takeUpTo('\'');
}

// The last counts, since a `define` can give an argument a copy of another mode.
const ElDatum* localNamed(const ElScope* scope, const QualifiedName& name) {
  if (!name.module.empty() || !name.className.empty()) return nullptr;
  const ElDatum* found = nullptr;
  for (const ElDatum& local : localsOf(scope)) {
    if (foldCase(local.name) == name.name) found = &local;
  }
  return found;
}

Symbols::Symbols(const ElInspection& inspection) : inspection_(inspection) {
  for (const ElDatum& datum : all()) byName_[foldCase(datum.name)].push_back(&datum);
  for (const ElSource& source :
       std::span(inspection.sources, static_cast<std::size_t>(inspection.sourceCount))) {
    std::vector<std::string_view>& lines = sources_[source.path];
    for (std::string_view rest = source.text; !rest.empty();) {
      lines.push_back(rest.substr(0, rest.find('\n')));
      rest.remove_prefix(std::min(rest.size(), lines.back().size() + 1));
    }
  }
}

Symbols::Data Symbols::named(const QualifiedName& name) const {
  const auto found = byName_.find(name.name);
  if (found == byName_.end()) return {};
  Data data = found->second;
  std::erase_if(data, [&name](const ElDatum* datum) {
    return (!name.module.empty() && foldCase(datum->module) != name.module) ||
           (!name.className.empty() && foldCase(datum->className) != name.className);
  });
  return data;
}

std::span<const ElAncestor> Symbols::ancestorsOf(ElRef object) const {
  const ElInspectedClass& type = inspection_.classes[classOf(object)];
  return {type.ancestors, static_cast<std::size_t>(type.ancestorCount)};
}

bool Symbols::isAttributeOf(const ElDatum& datum, ElRef object) const {
  return datum.owner >= 0 && std::ranges::count(ancestorsOf(object), datum.owner, &ElAncestor::id) > 0;
}

bool Symbols::isOfClass(ElRef object, std::string_view foldedName) const {
  return std::ranges::any_of(
      ancestorsOf(object), [&](const ElAncestor& ancestor) { return foldCase(ancestor.name) == foldedName; });
}

std::string Symbols::suggestion(std::string_view spelled, const ElScope* scope) const {
  std::vector<std::string> names{"time.v", "process.v"};
  for (const ElDatum& local : localsOf(scope)) names.emplace_back(local.name);
  for (const ElDatum& datum : all()) {
    if (datum.kind != kElUnreadableDatum) names.emplace_back(datum.name);
  }
  const std::string nearest = nearestName(QualifiedName(spelled).name, names);
  return nearest.empty() ? "" : "; did you mean `" + nearest + "`?";
}

std::string Symbols::sourceNamed(std::string_view name) const {
  std::vector<std::string> found;
  std::string known;
  for (const ElSource& source :
       std::span(inspection_.sources, static_cast<std::size_t>(inspection_.sourceCount))) {
    const std::string_view path = source.path;
    if (path == name) return source.path;
    if (path.ends_with(joinParts("/", name))) found.emplace_back(path);
    known += joinParts(known.empty() ? "" : ", ", path);
  }
  if (found.size() != 1)
    complain(found.empty() ? "no source file is" : "several source files are", " named `", printable(name),
             "`; the model has ", known);
  return found.front();
}

const std::vector<std::string_view>& Symbols::linesOf(const std::string& path) const {
  return sources_[path];
}

}  // namespace elapse::rt
