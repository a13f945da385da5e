#include "compiler/syntax/prototype_reader.h"

#include <algorithm>
#include <array>
#include <set>

#include "compiler/source/spelling.h"
#include "compiler/syntax/pattern.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

using Part = PrototypePart::Kind;

struct Fault {
  Location location;
  std::string message;
  std::string hint;
  bool isAmbiguity = false;
};

constexpr std::array<std::pair<std::string_view, SlotKind>, 9> kSlotKinds = {
    {{"expression", SlotKind::Expression},
     {"condition", SlotKind::Condition},
     {"variable", SlotKind::Variable},
     {"name", SlotKind::Name},
     {"number", SlotKind::Number},
     {"text", SlotKind::Text},
     {"statements", SlotKind::Statements},
     {"mode", SlotKind::Mode},
     {"declarations", SlotKind::Declarations}}};

bool canBeEmpty(const PrototypePart& part, const std::vector<Slot>& slots) {
  const auto isEmpty = [&](const PrototypePart& inner) { return canBeEmpty(inner, slots); };
  switch (part.kind) {
    case Part::Literal: return false;
    case Part::Slot: return isBlockSlot(slots[static_cast<std::size_t>(part.slot)]);
    case Part::Optional: return true;
    case Part::Choice: return std::any_of(part.parts.begin(), part.parts.end(), isEmpty);
    default: return std::all_of(part.parts.begin(), part.parts.end(), isEmpty);
  }
}

// Equal for two parts that match the same text in the same way.
std::string shapeOf(const PrototypePart& part, const std::vector<Slot>& slots) {
  if (part.kind == Part::Literal) return part.word + ' ';
  if (part.kind == Part::Slot) {
    return fmt::format("#{} ", static_cast<int>(slots[static_cast<std::size_t>(part.slot)].kind));
  }
  std::string shape = fmt::format("{{{} ", static_cast<int>(part.kind));
  for (const PrototypePart& inner : part.parts) shape += shapeOf(inner, slots);
  return shape + '}';
}

class PrototypeReader {
 public:
  explicit PrototypeReader(const Tokens& tokens) : tokens_(tokens), last_(tokens.size() - 1) {}

  Prototype run() {
    prototype_.kind = words_.is(0, "statement") ? DefinitionKind::Statement
                      : words_.is(0, "macro")   ? DefinitionKind::Macro
                                                : DefinitionKind::Declaration;
    prototype_.location = tokens_[next_].location;
    if (next_ == last_ || !words_.has(next_, TokenKind::Word) || words_.is(next_, "and")) {
      fail(next_, "a prototype must start with a word", "write, for example, `statement swap #A with #B`");
    }
    prototype_.firstWord = foldCase(tokens_[next_].text);
    prototype_.pattern = readSequence();
    if (next_ != last_) {
      fail(next_, fmt::format("this `{}` belongs to no bracket", tokens_[next_].text),
           "alternatives are written `{ a | b }`, and an optional part `[ a ]`");
    }
    prototype_.spelling = spelling();
    checkBlockSlots();
    return std::move(prototype_);
  }

 private:
  [[noreturn]] void fail(std::size_t at, std::string message, std::string hint,
                         bool isAmbiguity = false) const {
    throw Fault{tokens_[at].location, std::move(message), std::move(hint), isAmbiguity};
  }

  bool accept(std::string_view symbol) {
    if (!words_.is(next_, symbol)) return false;
    ++next_;
    return true;
  }

  [[nodiscard]] std::string spelling() const {
    std::string text;
    for (std::size_t at = 1; at < last_; ++at) {
      const bool isSlotColon = words_.is(at, ":") && words_.is(at - 2, "#");
      const bool isGlued = at == 1 || words_.is(at - 1, "#") || words_.is(at, ",") || isSlotColon ||
                           (words_.is(at - 1, ":") && words_.is(at - 3, "#"));
      text += (isGlued ? "" : " ") + tokens_[at].text;
    }
    return text;
  }

  PrototypePart readSequence() {
    PrototypePart sequence;
    while (next_ < last_ && !words_.isAny(next_, {"]", "}", "|"})) {
      const std::size_t start = next_;
      PrototypePart part = readPart();
      if (!sequence.parts.empty()) checkNeighbours(sequence.parts.back(), part, start);
      sequence.parts.push_back(std::move(part));
    }
    return sequence;
  }

  PrototypePart readPart() {
    if (words_.is(next_, "#")) return readSlot();
    if (words_.is(next_, "[")) return readOptional();
    if (words_.is(next_, "{")) return readBraces();
    if (words_.has(next_, TokenKind::Word) || words_.isAny(next_, {",", "(", ")", "=", ":"})) {
      return {Part::Literal, foldCase(tokens_[next_++].text), -1, {}};
    }
    if (words_.is(next_, "...")) {
      fail(next_, "`...` must follow a part in braces",
           "write `{ #Item } ...`, or `{ #Item }, ...` for a list with commas");
    }
    fail(next_, fmt::format("a prototype cannot hold `{}`", spell({tokens_[next_]})),
         "it is made of words, slots such as `#Name`, and the symbols `,` `(` `)` `=` `:`");
  }

  // The alternatives between the bracket that opens here and `closer`.
  PrototypePart readAlternatives(std::string_view closer) {
    const std::size_t open = next_++;
    const std::set<int> outside = inUse_;
    std::set<int> inside = inUse_;
    std::set<std::string> shapes;
    PrototypePart choice{Part::Choice, "", -1, {}};
    do {
      const std::size_t start = next_;
      inUse_ = outside;
      choice.parts.push_back(readSequence());
      inside.merge(inUse_);
      if (next_ == last_) break;
      if (choice.parts.back().parts.empty())
        fail(start, "this part of the prototype is empty",
             "put a word or a slot in it; `[ ... ]` makes a part optional");
      if (!shapes.insert(shapeOf(choice.parts.back(), prototype_.slots)).second) {
        fail(start, "this alternative matches the same text as an earlier one", "give each a word of its own",
             true);
      }
    } while (accept("|"));
    if (!accept(closer)) {
      fail(open, fmt::format("this `{}` is not closed", tokens_[open].text), fmt::format("add `{}`", closer));
    }
    inUse_ = std::move(inside);
    return choice;
  }

  PrototypePart readOptional() {
    const std::size_t open = next_;
    PrototypePart choice = readAlternatives("]");
    if (canBeEmpty(choice, prototype_.slots)) {
      fail(open, "this optional part can match nothing, so it is unclear whether it is present",
           "start it with a word", true);
    }
    return {Part::Optional, "", -1, {std::move(choice)}};
  }

  PrototypePart readBraces() {
    const std::size_t open = next_;
    PrototypePart choice = readAlternatives("}");
    const bool hasCommas = words_.spells(next_, {",", "..."});
    if (hasCommas) ++next_;
    if (!accept("...")) return choice;
    if (canBeEmpty(choice, prototype_.slots)) {
      fail(open, "this repeated part can match nothing, so it is unclear how often it is present",
           "put the brackets outside: `[ { ... } ... ]`", true);
    }
    markRepeated(choice);
    return {hasCommas ? Part::CommaRepetition : Part::Repetition, "", -1, {std::move(choice)}};
  }

  void markRepeated(const PrototypePart& part) {
    if (part.slot >= 0) prototype_.slots[static_cast<std::size_t>(part.slot)].isRepeated = true;
    for (const PrototypePart& inner : part.parts) markRepeated(inner);
  }

  // In `#Label : #Value` the colon is a literal, since no kind follows it.
  [[nodiscard]] bool hasKind() const {
    if (!words_.is(next_, ":")) return false;
    const Location name = tokens_[next_ - 1].location;
    const Location colon = tokens_[next_].location;
    const bool standsApart = colon.line == name.line && colon.column > name.column + name.length &&
                             tokens_[next_ + 1].location.column > colon.column + 1;
    return !standsApart && (words_.has(next_ + 1, TokenKind::Word) || words_.is(next_ + 1, "{"));
  }

  PrototypePart readSlot() {
    const std::size_t name = ++next_;
    if (name == last_ || !words_.has(name, TokenKind::Word) || words_.is(name, "and")) {
      fail(name - 1, "the name of a slot must follow `#`",
           "write, for example, `#Amount` or `#Test:condition`");
    }
    Slot slot{tokens_[next_++], SlotKind::Expression, {}, false};
    PrototypePart part{Part::Slot, "", -1, {}};
    if (hasKind()) {
      if (++next_ == last_)
        fail(next_ - 1, "the kind of the slot must follow `:`", "write, for example, `#Test:condition`");
      if (words_.is(next_, "{")) {
        slot.kind = SlotKind::Choice;
        part = readKeptChoice();
      } else {
        readKind(slot);
      }
    }
    part.slot = addSlot(std::move(slot), name);
    return part;
  }

  void readKind(Slot& slot) {
    const auto* known = std::find_if(kSlotKinds.begin(), kSlotKinds.end(),
                                     [&](const auto& entry) { return words_.is(next_, entry.first); });
    slot.kind = known != kSlotKinds.end() ? known->second : SlotKind::Typed;
    if (slot.kind == SlotKind::Typed) slot.modeName = tokens_[next_];
    ++next_;
  }

  PrototypePart readKeptChoice() {
    const std::size_t open = next_;
    PrototypePart choice = readAlternatives("}");
    for (const PrototypePart& alternative : choice.parts) {
      for (const PrototypePart& part : alternative.parts) {
        if (part.kind != Part::Literal)
          fail(open, "a slot can keep only a choice of plain words",
               "write, for example, `#Way:{ up | down }`");
      }
    }
    return choice;
  }

  // Alternatives may share a slot, since only one of them is taken.
  int addSlot(Slot slot, std::size_t at) {
    std::vector<Slot>& slots = prototype_.slots;
    const auto same = std::find_if(slots.begin(), slots.end(), [&](const Slot& other) {
      return foldCase(other.name.text) == foldCase(slot.name.text);
    });
    const int index = static_cast<int>(same - slots.begin());
    if (same == slots.end()) {
      slots.push_back(std::move(slot));
    } else if (inUse_.contains(index) || same->kind != slot.kind || same->isRepeated ||
               foldCase(same->modeName.text) != foldCase(slot.modeName.text)) {
      fail(at, fmt::format("the prototype has two slots named `{}`", slot.name.text),
           "give each its own name");
    }
    inUse_.insert(index);
    return index;
  }

  // In `[ #A ] [ #B ]` or `{ #A } ... { #B } ...`, nothing says which part takes a value.
  void checkNeighbours(const PrototypePart& before, const PrototypePart& part, std::size_t at) const {
    const auto isElastic = [](const PrototypePart& one) {
      return one.kind == Part::Optional || one.kind == Part::Repetition;
    };
    if (isElastic(before) && isElastic(part) &&
        shapeOf(before.parts[0], prototype_.slots) == shapeOf(part.parts[0], prototype_.slots)) {
      fail(at, "this part matches the same text as the one before it", "start each with a word of its own",
           true);
    }
  }

  void checkBlockSlots() const {
    const Pattern pattern(prototype_);
    for (std::size_t step = 0; step < pattern.code().size(); ++step) {
      const Instruction& instruction = pattern.code()[step];
      if (instruction.kind != Instruction::Kind::Slot || !isBlockSlot(pattern.slotOf(instruction))) continue;
      if (const Lookahead& next = pattern.lookahead(step + 1); !next.hasSlot && !next.hasEnd) continue;
      const Token& name = pattern.slotOf(instruction).name;
      throw Fault{name.location, fmt::format("nothing marks where `#{}` ends", name.text),
                  fmt::format("a word must always follow it, such as `end{}`", prototype_.firstWord), true};
    }
  }

  const Tokens& tokens_;
  Words words_{tokens_};
  std::size_t last_;  // The index of `definition`.
  std::size_t next_ = 1;
  Prototype prototype_;
  std::set<int> inUse_;
};

}  // namespace

std::optional<Prototype> readPrototype(const Tokens& tokens, Diagnostics& diagnostics) {
  try {
    return PrototypeReader(tokens).run();
  } catch (const Fault& fault) {
    Diagnostic& diagnostic =
        fault.isAmbiguity ? diagnostics.error(fault.location, "ambiguous-prototype", "{}", fault.message)
                          : diagnostics.error(fault.location, "malformed-prototype", "{}", fault.message);
    diagnostic.hint(fault.hint);
    return std::nullopt;
  }
}

}  // namespace elapse::syntax
