#include "runtime/inspect/presenter.h"

#include "runtime/inspect/wording.h"
#include "runtime/text/columns.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kManyItems = 100;

std::string quotedText(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : printable(text)) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

template <typename Item, typename Spell>
std::string listText(const std::vector<Item>& items, std::size_t most, const Spell& spell) {
  std::string text;
  for (std::size_t index = 0; index < std::min(items.size(), most); ++index)
    text += (index > 0 ? ", " : "") + spell(items[index]);
  return items.size() > most ? joinParts(text, ", and ", items.size() - most, " more") : text;
}

std::string countOfMembers(std::size_t count) {
  return count == 0 ? "empty" : joinParts(count, count == 1 ? " member" : " members");
}

// The first and the last cell also take what lies beyond them.
std::string cellLines(const Cells& cells) {
  std::vector<TextRow> rows;
  const std::size_t count = cells.counts.size();
  const auto edge = [&cells](std::size_t index) {
    return timeText(cells.low + static_cast<double>(index) * cells.width);
  };
  for (std::size_t index = 0; index < std::min(count, kManyItems); ++index) {
    rows.push_back({index + 1 == count ? "from " + edge(index)
                    : index == 0       ? "below " + edge(1)
                                       : edge(index) + " to " + edge(index + 1),
                    shortestNumeral(cells.counts[index])});
  }
  return alignColumns(rows, 1) +
         (count > kManyItems ? joinParts("  and ", count - kManyItems, " more\n") : "");
}

}  // namespace

ElRef Presenter::liveObjectIn(const Datum& value) const {
  const ElRef referent = Evaluator(symbols_, roster_, {}).referentOf(value);
  return isLive(referent) ? referent : 0;
}

std::string Presenter::referenceText(ElRef reference) const {
  return roster_.isReference(reference) ? roster_.titleOf(reference) : std::to_string(reference);
}

std::string Presenter::elements(const Array& array, std::size_t& allowance) const {
  const ElArray* header = headerOf(array);
  if (header == nullptr) return array.reference == 0 ? "not reserved" : "released";
  std::string text = header->low == 1 ? "(" : joinParts("(from ", header->low, ": ");
  for (std::int64_t offset = 0; offset < header->count; ++offset) {
    if (offset > 0) text += ", ";
    if (allowance == 0) return joinParts(text, "and ", header->count - offset, " more)");
    const Datum element = elementAt(array, header->low + offset);
    const auto* row = std::get_if<Array>(&element);
    if (row == nullptr || headerOf(*row) == nullptr) --allowance;
    text += row != nullptr ? elements(*row, allowance) : brief(element, std::max(allowance, kFewItems));
  }
  return text + ')';
}

std::string Presenter::brief(const Datum& value, std::size_t most) const {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return referenceText(*whole);
  if (const auto* fraction = std::get_if<double>(&value)) return shortestNumeral(*fraction);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? "true" : "false";
  if (const auto* text = std::get_if<std::string>(&value)) return quotedText(*text);
  if (const auto* reference = std::get_if<Reference>(&value)) return referenceText(reference->value);
  if (const auto* routine = std::get_if<RoutineValue>(&value))
    return routine->closure != nullptr ? "a routine value" : "0";
  if (const auto* array = std::get_if<Array>(&value)) return elements(*array, most);
  if (const auto* cells = std::get_if<Cells>(&value))
    return cells->counts.empty() ? "nothing observed"
                                 : '(' + listText(cells->counts, most, shortestNumeral) + ')';
  const std::vector<Datum> members = membersOf(std::get<Members>(value));
  if (members.empty()) return countOfMembers(0);
  return '{' + listText(members, most, [this](const Datum& member) { return brief(member); }) + '}';
}

std::vector<std::string> Presenter::attributes(ElRef object) const {
  std::vector<std::string> lines;
  for (const ElDatum& datum : symbols_.all()) {
    if (datum.isListed != 0 && symbols_.isAttributeOf(datum, object))
      lines.push_back(joinParts(datum.name, " = ", brief(readDatum(datum, slotAs<void>(object)))));
  }
  return lines;
}

std::string Presenter::memberLines(const Members& members) const {
  constexpr std::size_t kAttributesInLine = 6;
  const std::vector<Datum> all = membersOf(members);
  std::string text = countOfMembers(all.size()) + '\n';
  for (std::size_t index = 0; index < std::min(all.size(), kManyItems); ++index) {
    const ElRef object = liveObjectIn(all[index]);
    const std::vector<std::string> values = object != 0 ? attributes(object) : std::vector<std::string>();
    text += joinParts("  ", brief(all[index]), values.empty() ? "" : ": ",
                      listText(values, kAttributesInLine, std::identity()), "\n");
  }
  return all.size() > kManyItems ? joinParts(text, "  and ", all.size() - kManyItems, " more\n") : text;
}

std::string Presenter::full(const std::string& name, const Datum& value) const {
  std::string text = name + " = ";
  if (const auto* members = std::get_if<Members>(&value)) return text + memberLines(*members);
  if (const auto* cells = std::get_if<Cells>(&value); cells != nullptr && !cells->counts.empty())
    return text + "a histogram\n" + cellLines(*cells);
  text += brief(value, kManyItems);
  const ElRef object = liveObjectIn(value);
  if (object == 0) return text + '\n';
  if (isNotice(object) && slotAs<ElNotice>(object)->state != kIdle) {
    const Activity activity = activityOf(*slotAs<ElNotice>(object));
    text += ", which " + activity.name + activity.detail;
  }
  for (const std::string& attribute : attributes(object)) text += "\n  " + attribute;
  return text + '\n';
}

std::string Presenter::locals(const Viewpoint& viewpoint) const {
  const ElScope* scope = viewpoint.scope();
  if (scope == nullptr)
    return viewpoint.object != 0 ? full(classNameOf(viewpoint.object), Reference{viewpoint.object}) : "";
  std::string text;
  for (const ElDatum& local : localsOf(scope)) {
    if (localNamed(scope, QualifiedName(local.name)) != &local) continue;
    const Datum value = readDatum(local, viewpoint.call);
    const bool isObject = scope->hasObject != 0 && &local == scope->locals;
    text += isObject ? full(local.name, value) : joinParts(local.name, " = ", brief(value), "\n");
  }
  return text;
}

std::string Presenter::globals() const {
  std::string text;
  for (const ElDatum& datum : symbols_.all()) {
    if (datum.isListed == 0 || datum.owner != kElGlobalOwner) continue;
    text += joinParts(datum.module, *datum.module != '\0' ? ":" : "", datum.className,
                      *datum.className != '\0' ? "'" : "", datum.name, " = ",
                      brief(readDatum(datum, nullptr)), "\n");
  }
  return text;
}

}  // namespace elapse::rt
