// What an object file keeps of each struct of the checked program. A field that is added to one of them must
// be added here; tests/lit/project/object_fields.test names any that is missing.
//
// `archive(...)` takes the fields that an importer's code may depend on. `archive.detail(...)` takes those
// that can change without the importers being compiled again.
#pragma once

#include "compiler/check/program.h"
#include "compiler/store/archive.h"

namespace elapse {

void fields(auto& archive, Is<Location> auto& it) {
  archive.detail(it.file, it.via, it.line, it.column, it.length);
}
void fields(auto& archive, Is<Expansion> auto& it) {
  archive(it.use, it.definition, it.home, it.outer, it.serial);
}
void fields(auto& archive, Is<Diagnostic::Note> auto& it) { archive(it.location, it.message); }
void fields(auto& archive, Is<Diagnostic> auto& it) {
  archive(it.severity, it.id, it.location, it.message, it.advice, it.notes);
}

void fields(auto& archive, Is<Token> auto& it) {
  archive(it.kind, it.text, it.location);
  archive.detail(it.startsLine, it.scope);
}
void fields(auto& archive, Is<Substitution> auto& it) { archive(it.word, it.replacement); }
void fields(auto& archive, Is<Slot> auto& it) { archive(it.name, it.kind, it.modeName, it.isRepeated); }
void fields(auto& archive, Is<PrototypePart> auto& it) { archive(it.kind, it.word, it.slot, it.parts); }
void fields(auto& archive, Is<Prototype> auto& it) {
  archive(it.kind, it.location, it.firstWord, it.pattern, it.slots);
  archive.detail(it.spelling);
}
void fields(auto& archive, Is<Template::Piece> auto& it) {
  archive(it.tokens, it.hole, it.location, it.startsLine);
}
void fields(auto& archive, Is<Template> auto& it) { archive(it.pieces); }

void fields(auto& archive, Is<Type> auto& it) { archive(it.mode, it.rank, it.referent, it.signature); }
void fields(auto& archive, Is<Node> auto& it) {
  archive(it.op, it.isTrusted, it.type, it.location, it.symbol, it.integer, it.real, it.text, it.operands);
  archive.detail(it.isStatement);
}

// The kind, the module and the index follow from where a symbol stands.
void commonFields(auto& archive, Is<Symbol> auto& it) { archive(it.name, it.location); }

void fields(auto& archive, Is<Variable> auto& it) {
  archive(it.storage, it.type, it.owner, it.entities, it.isKeptBySet, it.readsAsFlag, it.holdsNotice,
          it.isDummy, it.isComputed, it.reader, it.writer, it.loader);
  archive.detail(it.destroyGuard);
}
void fields(auto& archive, Is<Constant> auto& it) { archive(it.value); }
void fields(auto& archive, Is<Signature> auto& it) { archive(it.given, it.yielding, it.result); }
// The locals are written apart.
void fields(auto& archive, Is<Routine> auto& it) {
  archive(it.given, it.yielding, it.result, it.owner, it.takesObject, it.overrides, it.knowsGiven,
          it.knowsYielding, it.isProcess, it.left, it.notice, it.noticeAttribute);
  archive.detail(it.title, it.body, it.hasBody, it.hasConditions, it.isHidden, it.isForeign, it.foreignSymbol,
                 it.foreignLibrary);
}
void fields(auto& archive, Is<Class> auto& it) {
  archive(it.classKind, it.parents, it.variable, it.count, it.routine, it.arguments, it.request, it.queue,
          it.withdraw, it.relinquish);
  archive.detail(it.attributes, it.breakTies, it.savesNotice, it.isExternal);
}
void fields(auto& archive, Is<Set> auto& it) {
  archive(it.member, it.isLifo, it.precedes, it.predecessor, it.successor, it.membership, it.rankNode);
}
void fields(auto& archive, Is<Ownership> auto& it) {
  archive(it.set, it.first, it.last, it.count, it.rankRoot, it.file, it.remove);
}
void fields(auto& archive, Is<Collector> auto& it) {
  archive(it.subject, it.accumulates, it.qualifier, it.bounds);
  archive.detail(it.keeps);
}
void fields(auto& archive, Is<Result> auto& it) { archive(it.collector, it.statistic); }
void fields(auto& archive, Is<Hook> auto& it) { archive(it.event, it.subject, it.routine); }
void fields(auto& archive, Is<Definition> auto& it) {
  archive(it.prototype, it.isPublic);
  archive.detail(it.templates, it.body);
}

void fields(auto& archive, Is<Binding> auto& it) { archive(it.symbol, it.memberOf, it.isPublic); }
void fields(auto& archive, Is<Parameter> auto& it) { archive(it.name, it.type, it.defaultValue); }
void fields(auto& archive, Is<KeyedExpansion> auto& it) { archive(it.names); }

// The name, the key, the imports and the symbols are written apart.
void fields(auto& archive, Is<Module> auto& it) {
  archive(it.names, it.substitutions, it.keyedExpansions, it.intimates, it.priorityOrder, it.parameters,
          it.initializers, it.main, it.snap, it.usesModernGenerator, it.isStandardLibrary);
}

// Calls `visit` with the `std::type_identity` of the struct that symbols of `kind` are.
void withSymbolType(SymbolKind kind, const auto& visit) {
  switch (kind) {
    case SymbolKind::Variable: return visit(std::type_identity<Variable>());
    case SymbolKind::Constant: return visit(std::type_identity<Constant>());
    case SymbolKind::Routine: return visit(std::type_identity<Routine>());
    case SymbolKind::Signature: return visit(std::type_identity<Signature>());
    case SymbolKind::Class: return visit(std::type_identity<Class>());
    case SymbolKind::Set: return visit(std::type_identity<Set>());
    case SymbolKind::Ownership: return visit(std::type_identity<Ownership>());
    case SymbolKind::Collector: return visit(std::type_identity<Collector>());
    case SymbolKind::Result: return visit(std::type_identity<Result>());
    case SymbolKind::Hook: return visit(std::type_identity<Hook>());
    case SymbolKind::Definition: return visit(std::type_identity<Definition>());
  }
  throw DamagedData();
}

template <Is<Symbol> S>
void symbolFields(auto& archive, S& symbol) {
  commonFields(archive, symbol);
  withSymbolType(symbol.kind, [&]<class T>(std::type_identity<T>) {
    fields(archive, static_cast<std::conditional_t<std::is_const_v<S>, const T, T>&>(symbol));
  });
}

}  // namespace elapse
