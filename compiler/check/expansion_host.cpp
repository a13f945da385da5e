#include "compiler/check/expansion_host.h"

#include <algorithm>
#include <filesystem>
#include <span>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

// Even an empty expansion spends some of the budget.
constexpr std::size_t kTokensPerUse = 8;
constexpr std::size_t kUsualTokens = 64;

bool isOperandKind(SlotKind kind) {
  return kind == SlotKind::Expression || kind == SlotKind::Typed || kind == SlotKind::Condition ||
         kind == SlotKind::Variable || kind == SlotKind::Number;
}

void appendAsGroup(const Tokens& tokens, Tokens& into) {
  into.push_back({TokenKind::Group, false, "(", tokens.front().location, tokens.front().scope});
  into.insert(into.end(), tokens.begin(), tokens.end())->startsLine = false;
  into.push_back({TokenKind::Group, false, ")", tokens.back().location, tokens.front().scope});
}

bool isListed(const Symbol& symbol, MemberList list) {
  const auto* variable = symbol.as<Variable>();
  const bool isDeclared = variable != nullptr && !variable->isKeptBySet;
  switch (list) {
    case MemberList::Attributes: return isDeclared && variable->storage == Storage::Attribute;
    case MemberList::ClassAttributes: return isDeclared && variable->storage == Storage::Global;
    case MemberList::OwnedSets: return symbol.kind == SymbolKind::Ownership;
    case MemberList::Memberships: return symbol.kind == SymbolKind::Set;
    case MemberList::Methods:
      return symbol.kind == SymbolKind::Routine && symbol.as<Routine>()->overrides == nullptr;
    case MemberList::Parents:
    case MemberList::Owners: break;
  }
  return false;
}

// Those that the module being checked can name, inherited ones included, in the order of their declaration.
std::vector<std::string> visibleMembers(ModuleChecker& checker, const Class& owner, MemberList list) {
  std::vector<const Symbol*> members;
  for (const Class* holder : owner.lineage()) {
    for (const Binding& binding : checker.names.membersOf(holder)) members.push_back(binding.symbol);
  }
  for (const Binding& binding : checker.names.membersOf(nullptr)) {
    if (owner.descendsFrom(*binding.symbol->as<Set>()->member)) members.push_back(binding.symbol);
  }
  std::erase_if(members, [list](const Symbol* member) { return !isListed(*member, list); });
  const auto& modules = checker.program.modules;
  std::ranges::sort(members, {}, [&](const Symbol* member) {
    return std::pair(std::ranges::find(modules, member->module, &std::unique_ptr<Module>::get),
                     member->index);
  });
  std::vector<std::string> names;
  for (const Symbol* member : members) names.push_back(member->name);
  return names;
}

// The classes and entities that have an attribute of this name.
std::vector<std::string> ownersOf(ModuleChecker& checker, const ast::Path& attribute) {
  std::vector<std::string> found;
  for (const Binding& binding : checker.names.lookUp(attribute).only(SymbolKind::Variable).all()) {
    const Variable& variable = *binding.symbol->as<Variable>();
    for (const Class* entity : variable.entities) found.push_back(entity->name);
    if (variable.storage != Storage::Attribute) continue;
    if (variable.owner->classKind != ClassKind::Shared) {
      found.push_back(variable.owner->name);
      continue;
    }
    for (const auto& symbol : variable.module->symbols) {
      const auto* entity = symbol->as<Class>();
      if (entity != nullptr && entity->variable != nullptr && entity->descendsFrom(*variable.owner))
        found.push_back(entity->name);
    }
  }
  return found;
}

}  // namespace

ExpansionHost::ExpansionHost(ModuleChecker& checker, const Definition& definition, const Use& use,
                             const Match& match, Body& user, std::size_t& tokenBudget)
    : checker_(checker),
      definition_(definition),
      use_(use),
      match_(match),
      user_(user),
      tokenBudget_(tokenBudget) {
  scopeFor(nullptr);
  output_.here.reserve(kUsualTokens);
  tokenBudget_ -= std::min(tokenBudget_, kTokensPerUse);
}

void ExpansionHost::findModes(const std::vector<bool>& wanted) {
  for (std::size_t slot = 0; slot < wanted.size(); ++slot) {
    const SlotKind kind = definition_.prototype.slots[slot].kind;
    if (!wanted[slot] || kind == SlotKind::Statements || kind == SlotKind::Declarations ||
        kind == SlotKind::Choice) {
      continue;
    }
    std::int64_t position = 0;
    for (const Tokens& tokens : match_.slots[slot]) {
      ++position;
      if (tokens.empty()) continue;
      const Type type =
          kind == SlotKind::Mode
              ? checker_.preamble.typeOf(
                    Parser(tokens, Parser::Origin::Expansion, checker_.dialect, checker_.diagnostics).mode())
              : user_.typeOfSlot(tokens);
      hasFaultySlot_ = hasFaultySlot_ || type.isError();
      modes_[{static_cast<std::int64_t>(slot), position}] = type;
    }
  }
}

std::string ExpansionHost::answer(std::int64_t request, std::int64_t first, std::int64_t second,
                                  std::string_view text) {
  const auto slot = static_cast<std::size_t>(first);
  switch (static_cast<Request>(request)) {
    case Request::SlotCount: return std::to_string(match_.slots.at(slot).size());
    case Request::SlotText: return slotText(first, second);
    case Request::InsertSlot:
      fillings_.push_back(
          {&slotTokens(first, second), isOperandKind(definition_.prototype.slots.at(slot).kind)});
      break;
    case Request::InsertAssigned: insertAssigned(first, second, text); break;
    case Request::InsertAssignedSource:
      if (isOperandKind(definition_.prototype.slots.at(slot).kind) && holdsStill(first, second, text)) {
        insertAssigned(first, second, text);
        break;
      }
      [[fallthrough]];
    case Request::InsertSource: fillings_.push_back({nullptr, false, std::string(text)}); break;
    case Request::InsertOperand:
      if (text.ends_with("inf") || text.ends_with("nan"))
        throw std::runtime_error(fmt::format("no constant has the value {}", text));
      fillings_.push_back({nullptr, true, std::string(text)});
      break;
    case Request::Expand:
    case Request::ExpandOnce: {
      const bool isKeyed = static_cast<Request>(request) == Request::ExpandOnce;
      const std::string key = isKeyed ? definition_.module->key + ':' + foldCase(text) : "";
      expand(definition_.templates.at(slot), destination(static_cast<ast::Expand::Place>(second), key));
      break;
    }
    case Request::Error:
    case Request::Warning:
      diagnose(static_cast<Request>(request) == Request::Error, first, second, text);
      break;
    case Request::ModeOfSlot: return spellMode(modes_[{first, second}], !text.empty());
    case Request::ModeOfText:
      return spellMode(user_.typeOfSlot(lexComputed(text, use_.first.location)), first != 0);
    case Request::Fresh: return checker_.definitions.freshName(text);
    case Request::MemberCount: return std::to_string(members(static_cast<MemberList>(first), text).size());
    case Request::MemberName: return members_.at(static_cast<std::size_t>(second - 1));
  }
  return "";
}

std::string ExpansionHost::locateFile(std::string_view name, bool forOutput) {
  const std::filesystem::path user = usersLocation(use_.first.location).file->path();
  std::string path = (user.parent_path() / name).string();
  if (!forOutput) checker_.expander.noteInput(path);
  return path;
}

const Tokens& ExpansionHost::slotTokens(std::int64_t slot, std::int64_t position) const {
  static const Tokens kAbsent;
  const auto& entries = match_.slots.at(static_cast<std::size_t>(slot));
  if (position >= 1 && position <= std::ssize(entries))
    return entries[static_cast<std::size_t>(position - 1)];
  const Slot& declared = definition_.prototype.slots[static_cast<std::size_t>(slot)];
  if (!declared.isRepeated) return kAbsent;
  throw std::runtime_error(fmt::format("the slot `{}` has {}, so there is no {}({})", declared.name.text,
                                       counted(entries.size(), "value"), declared.name.text, position));
}

std::string ExpansionHost::slotText(std::int64_t slot, std::int64_t position) const {
  const Tokens& tokens = slotTokens(slot, position);
  const SlotKind kind = definition_.prototype.slots[static_cast<std::size_t>(slot)].kind;
  if (kind == SlotKind::Text) {
    const auto constant = std::ranges::find(tokens, TokenKind::Text, &Token::kind);
    return constant != tokens.end() ? constant->text : "";
  }
  if (kind != SlotKind::Number) return kind == SlotKind::Choice ? foldCase(spell(tokens)) : spell(tokens);
  std::string number;
  for (const Token& token : tokens) number += token.kind == TokenKind::Group ? "" : token.text;
  return number;
}

// The body may have reserved a repeated slot's array anew.
bool ExpansionHost::holdsStill(std::int64_t slot, std::int64_t position, std::string_view text) const {
  return position >= 1 && position <= std::ssize(match_.slots.at(static_cast<std::size_t>(slot))) &&
         slotText(slot, position) == text;
}

void ExpansionHost::insertAssigned(std::int64_t slot, std::int64_t position, std::string_view text) {
  const SlotKind kind = definition_.prototype.slots.at(static_cast<std::size_t>(slot)).kind;
  if (holdsStill(slot, position, text))
    return fillings_.push_back({&slotTokens(slot, position), isOperandKind(kind)});
  const Location location = use_.first.location;
  assigned_.push_back(kind == SlotKind::Text ? Tokens{{TokenKind::Text, false, std::string(text), location}}
                                             : lexComputed(text, location));
  fillings_.push_back({&assigned_.back(), isOperandKind(kind)});
}

// Null if the program has this keyed expansion already.
Tokens* ExpansionHost::destination(ast::Expand::Place place, const std::string& key) {
  if (place == ast::Expand::Place::Here) return &output_.here;
  for (const auto& module : checker_.program.modules) {
    if (key.empty() || !module->keyedExpansions.contains(key)) continue;
    if (module.get() != &checker_.module) checker_.module.intimates.insert(module->key);
    return nullptr;
  }
  auto entry = std::ranges::find(output_.elsewhere, key, [](const auto& keyed) { return keyed.first; });
  if (entry == output_.elsewhere.end()) entry = output_.elsewhere.insert(entry, {key, {}});
  return place == ast::Expand::Place::Preamble ? &entry->second.preamble : &entry->second.routines;
}

void ExpansionHost::expand(const Template& text, Tokens* into) {
  const auto holes = std::ranges::count_if(text.pieces, [](const auto& piece) { return piece.hole >= 0; });
  const auto firstFilling = fillings_.end() - holes;
  for (const Template::Piece& piece : text.pieces) {
    if (into == nullptr) break;
    Location location = piece.location;
    location.via = scopes_.front();
    const std::size_t start = into->size();
    if (piece.hole >= 0) {
      fill(firstFilling[piece.hole], location, *into);
      if (into->size() > start) (*into)[start].startsLine = piece.startsLine;
    } else {
      into->insert(into->end(), piece.tokens.begin(), piece.tokens.end());
      for (Token& token : std::span(*into).subspan(start)) {
        token.location.via = scopes_.front();
        token.scope = scopeFor(token.scope);
      }
    }
    if (into->size() - start >= tokenBudget_) {
      tokenBudget_ = 0;
      throw std::runtime_error(
          fmt::format("one use expands to more than the limit of {} words", kMostTokens));
    }
    tokenBudget_ -= into->size() - start;
  }
  fillings_.erase(firstFilling, fillings_.end());
}

void ExpansionHost::fill(const Filling& filling, Location location, Tokens& into) {
  const Tokens computed = filling.slot != nullptr ? Tokens()
                          : filling.isOperand
                              ? lexText(filling.source, location, scopes_.front(), checker_.diagnostics)
                              : lexComputed(filling.source, location);
  const Tokens& tokens = filling.slot != nullptr ? *filling.slot : computed;
  if (filling.isOperand && tokens.size() > 1) return appendAsGroup(tokens, into);
  into.insert(into.end(), tokens.begin(), tokens.end());
}

Tokens ExpansionHost::lexComputed(std::string_view source, Location location) {
  Tokens tokens = lexText(source, location, nullptr, checker_.diagnostics);
  for (Token& token : tokens) token.scope = usersScope(token);
  return tokens;
}

const Expansion* ExpansionHost::scopeFor(const Expansion* inDefinition) {
  const auto known = std::ranges::find(scopes_, inDefinition, &Expansion::outer);
  if (known != scopes_.end()) return *known;
  return scopes_.emplace_back(&checker_.definitions.newScope(
      {use_.first.location, definition_.name, definition_.module->key, inDefinition}));
}

// A computed name belongs to the user. When one definition hands a slot on to another there are two users,
// and a name that was built from that slot, or from a member of a class, stays with whoever named that.
const Expansion* ExpansionHost::usersScope(const Token& computed) const {
  const Expansion* scope = use_.first.scope;
  if (scope == nullptr || computed.kind != TokenKind::Word) return scope;
  const std::string name = foldCase(computed.text);
  std::size_t longest = 0;
  const auto consider = [&](const Token& token) {
    if (token.kind != TokenKind::Word || token.text.size() <= longest) return;
    if (name.find(foldCase(token.text)) == std::string::npos) return;
    longest = token.text.size();
    scope = token.scope;
  };
  for (const auto& entries : match_.slots) {
    for (const Tokens& tokens : entries) std::ranges::for_each(tokens, consider);
  }
  std::ranges::for_each(listedMembers_, consider);
  return scopeThatKnows({computed.text, computed.location, scope});
}

// A definition knows nothing of its users' classes, so a class or member that is unknown to it is theirs.
const Expansion* ExpansionHost::scopeThatKnows(ast::Name name) const {
  const Expansion* const own = name.scope;
  if (own == nullptr || user_.hasLocal(name) || !checker_.names.lookUp({name}).empty()) return own;
  const auto isOfClass = [](const Binding& found) {
    return found.memberOf != nullptr || found.symbol->kind == SymbolKind::Class;
  };
  while (name.scope != nullptr) {
    name.scope = name.scope->use.via;
    if (checker_.names.lookUp({name}).any(isOfClass)) return name.scope;
  }
  return own;
}

void ExpansionHost::diagnose(bool isError, std::int64_t slot, std::int64_t position,
                             std::string_view message) {
  Location location = use_.first.location;
  if (slot >= 0) {
    if (const Tokens& tokens = slotTokens(slot, position); !tokens.empty()) {
      location = tokens.front().location;
      const Location last = tokens.back().location;
      if (last.file == location.file && last.line == location.line && last.column > location.column) {
        location.length = static_cast<std::uint16_t>(last.column + last.length - location.column);
      }
    }
  }
  if (isError) {
    checker_.diagnostics.error(location, "diagnosed-error", "{}", message);
  } else {
    checker_.diagnostics.warning(location, "diagnosed-warning", "{}", message);
  }
}

// A key is the same in every module, where the spelling is the shortest that the user could write.
std::string ExpansionHost::spellMode(Type type, bool asKey) {
  if (type.isError() || type.is(Mode::None)) return "";
  if (!asKey) return checker_.definitions.spellMode(type, usersScope({}));
  const bool isPlain = type.mode != Mode::Reference || type.referent->isNotice();
  return isPlain ? checker_.definitions.spellMode(type, nullptr)
                 : type.referent->module->name + ':' + spell(type);
}

const std::vector<std::string>& ExpansionHost::members(MemberList list, std::string_view className) {
  // What `mode.f` gives will do as well as the bare name.
  Tokens tokens = lexComputed(className, use_.first.location);
  if (tokens.size() > 1 && foldCase(tokens.back().text) == "reference") tokens.pop_back();
  const ast::Expr name =
      Parser(std::move(tokens), Parser::Origin::Expansion, checker_.dialect, checker_.diagnostics)
          .expression();
  if (list == MemberList::Owners && name.kind == ast::ExprKind::Path)
    return members_ = ownersOf(checker_, *name.path);
  const Class* owner = name.kind == ast::ExprKind::Path ? checker_.names.findClass(*name.path) : nullptr;
  if (owner == nullptr) throw std::runtime_error(fmt::format("`{}` is not a class", className));
  members_ = visibleMembers(checker_, *owner, list);
  for (const std::string& member : members_)
    listedMembers_.push_back({TokenKind::Word, false, member, name.location, name.path->name.scope});
  for (const Class* parent : owner->parents) {
    if (list != MemberList::Parents || parent->classKind != ClassKind::Object) continue;
    const std::string mode = checker_.definitions.spellMode(referenceTo(*parent), usersScope({}));
    members_.push_back(mode.substr(0, mode.rfind(' ')));
  }
  return members_;
}

}  // namespace elapse
