#include "compiler/listing/renamer.h"

#include <algorithm>

#include "compiler/source/spelling.h"

namespace elapse::listing {
namespace {

bool isClassMember(const Class* memberOf) {
  return memberOf != nullptr && memberOf->classKind == ClassKind::Object;
}

}  // namespace

Renamer::Renamer(const Program& program, const Transcript& transcript)
    : program_(program), transcript_(transcript) {
  for (const auto& module : program.modules) {
    for (const auto& [key, bindings] : module->names) {
      for (const Binding& binding : bindings) {
        if (binding.symbol->module != module.get()) continue;
        // A set's links can have further names; its own one decides.
        if (key.starts_with(foldCase(binding.symbol->name)))
          entries_[binding.symbol] = {key, binding.memberOf};
        keepers_[key] = module.get();
      }
    }
  }
  for (const auto& [path, symbol] : transcript.meanings) {
    if (symbol != nullptr && path->name.scope != nullptr)
      spelledByDefinitions_.insert(foldCase(path->name.text));
  }
}

void Renamer::enter(Module& module) {
  module_ = &module;
  names_.emplace(program_, module, ignored_);
}

std::string Renamer::scopeSuffix(const std::string& key) {
  const std::size_t mark = key.find('#');
  if (mark == std::string::npos) return "";
  return "$" + std::to_string(scopes_.try_emplace(key.substr(mark), scopes_.size() + 1).first->second);
}

// The symbol whose name this one's must follow, if any.
const Symbol* Renamer::sourceOf(const Symbol& symbol, const Entry& entry) const {
  if (const auto* routine = symbol.as<Routine>()) return routine->overrides;
  if (const auto* ownership = symbol.as<Ownership>();
      ownership != nullptr && foldCase(ownership->set->name) == foldCase(symbol.name)) {
    return ownership->set;
  }
  if (entry.key.find('.') != 1) return nullptr;
  const auto base = symbol.module->names.find(entry.key.substr(2));
  if (base == symbol.module->names.end()) return nullptr;
  const auto same = std::ranges::find(base->second, entry.memberOf, &Binding::memberOf);
  return (same != base->second.end() ? *same : base->second.front()).symbol;
}

std::string Renamer::suffixOf(const Symbol& symbol) {
  const auto found = entries_.find(&symbol);
  if (found == entries_.end()) return "";
  const Entry& entry = found->second;
  if (const Symbol* source = sourceOf(symbol, entry)) return suffixOf(*source);
  if (entry.key.find('#') != std::string::npos) return scopeSuffix(entry.key);
  const std::string inModule = keepers_.at(entry.key) == symbol.module ? "" : "$" + symbol.module->name;
  const bool mayHide = isClassMember(entry.memberOf) && spelledByDefinitions_.contains(entry.key) &&
                       std::ranges::any_of(symbol.module->names.at(entry.key),
                                           [](const Binding& other) { return other.memberOf == nullptr; });
  return inModule + (mayHide ? "$" + entry.memberOf->name : "");
}

std::string Renamer::local(const ast::Name& name) {
  // A method's object and an entity's variable bear the name of their class.
  if (const Class* named = names_->findClass({name});
      named != nullptr && (named->variable != nullptr || named == owner)) {
    return (*this)(*named);
  }
  const std::string key = keyOf(name);
  const auto keeper = keepers_.find(key);
  const bool mayClash =
      spelledByDefinitions_.contains(key) || (keeper != keepers_.end() && keeper->second != module_);
  return name.text + (mayClash ? "$local" : scopeSuffix(key));
}

const Symbol* Renamer::meaningOf(const ast::Path& path) {
  const Bindings found = names_->lookUp(path).all();
  const Class* holder = path.owner ? names_->findClass({path.owner, {}, path.subsystem}) : owner;
  if (const Binding* member = holder != nullptr ? names_->member(found, *holder, path.name) : nullptr)
    return member->symbol;
  const auto global = std::ranges::find(found, nullptr, &Binding::memberOf);
  return global != found.end() ? global->symbol : found.empty() ? nullptr : found.front().symbol;
}

ast::Path Renamer::rewritten(const ast::Path& path, const Symbol* meaning) {
  ast::Path result{path.name};
  if (meaning != nullptr) {
    result.name.text =
        (meaning->kind == SymbolKind::Class ? meaning->name : path.name.text) + suffixOf(*meaning);
  } else if (keepers_.contains(foldCase(path.name.text))) {
    result.subsystem.text = program_.modules.front()->name;  // A library name that some module hides.
  }
  if (const Class* holder = path.owner ? names_->findClass({path.owner, {}, path.subsystem}) : nullptr) {
    result.owner.text = (*this)(*holder);
  }
  return result;
}

ast::Expr Renamer::rewritten(const ast::Expr& expr) {
  if (expr.kind == ast::ExprKind::Use) return rewritten(transcript_.macros.at(expr.use));
  ast::Expr result{expr.kind, expr.location, expr.text, {}, {}, expr.relations};
  for (const ast::Expr& operand : expr.operands) result.operands.push_back(rewritten(operand));
  if (!expr.path) return result;
  const auto known = transcript_.meanings.find(expr.path);
  const bool isLocal = known != transcript_.meanings.end() && known->second == nullptr;
  result.path = std::make_shared<ast::Path>(
      isLocal ? ast::Path{{local(expr.path->name), expr.location}}
              : rewritten(*expr.path,
                          known != transcript_.meanings.end() ? known->second : meaningOf(*expr.path)));
  return result;
}

std::string Renamer::operator()(const ast::Expr& expr) { return ast::spell(rewritten(expr)); }
std::string Renamer::operator()(const ast::Path& path) {
  return ast::spell(rewritten(path, meaningOf(path)));
}

std::string Renamer::operator()(Type type) {
  return type.mode == Mode::Reference ? (*this)(*type.referent) + " reference" : spell(type.withRank(0));
}

std::string Renamer::operator()(const ast::Mode& mode) {
  static constexpr std::array kWords{"",       "undefined", "integer", "integer2", "integer4", "real",
                                     "double", "alpha",     "text",    "boolean",  "pointer",  "subprogram"};
  const Class* referent = mode.word == ast::ModeWord::Reference ? names_->findClass(mode.referent) : nullptr;
  // The name that `mode.f` makes up for a hidden class belongs to no scope.
  if (referent == nullptr && mode.referent)
    referent = names_->findClass({{mode.referent.name.text, mode.location}});
  const std::string word =
      referent != nullptr ? (*this)(referenceTo(*referent)) : kWords.at(static_cast<std::size_t>(mode.word));
  return mode.rank < 0 ? word : fmt::format("{}-dimensional{}{}", mode.rank, word.empty() ? "" : " ", word);
}

}  // namespace elapse::listing
