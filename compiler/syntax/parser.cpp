#include "compiler/syntax/parser.h"

#include <utility>

#include "compiler/source/spelling.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/prototype_reader.h"
#include "compiler/syntax/statement_reader.h"
#include "compiler/syntax/use.h"

namespace elapse {

using syntax::Context;
using syntax::Position;
using syntax::Reading;

struct Parser::State {
  State(Tokens source, Origin origin, Dialect& dialect, Diagnostics& diagnostics)
      : input(std::move(source), origin, dialect, diagnostics), origin(origin) {}

  // What `read` gives, or else `fallback` once a limit has been passed.
  template <class Result, class Read>
  Result withinLimits(Result fallback, Read read) {
    if (isAbandoned) return fallback;
    try {
      return read();
    } catch (const syntax::LimitPassed& limit) {
      report(limit, input.diagnostics);
      isAbandoned = true;
      return fallback;
    }
  }

  // Whether a phrase is left.
  bool advance() {
    input.refresh();
    input.applyDirectives(false);
    return !tokens.isEnd(input.next);
  }

  std::optional<ast::Definition> definition();
  std::optional<ast::Decl> declaration();
  std::optional<ast::Decl> builtInDeclaration(const Reading& reading);
  bool closeClass(const ast::Decl& end);
  ast::Decl endUnclosedClass();
  std::optional<ast::Unit> unit();
  ast::Unit routine(ast::Unit heading);
  std::optional<ast::Unit> withoutHeading(const Reading& failed);
  ast::Unit emptyMain(Location where);
  void requireEnd(const syntax::Body& body, Location start, std::string_view what);

  syntax::Input input;
  syntax::TokenBuffer& tokens = input.tokens;
  Origin origin;
  std::optional<ast::Name> openClass;
  bool isAbandoned = false;
  bool hasMain = false;
};

void Parser::State::requireEnd(const syntax::Body& body, Location start, std::string_view what) {
  if (body.end) return;
  Diagnostic& error = input.diagnostics.error(start, "unclosed-routine", "{} has no `end`", what);
  error.hint(body.endInPicture ? "check the number of lines that the `print` announces"
                               : "put `end` after its last statement");
  if (body.endInPicture) error.note(*body.endInPicture, "this line was taken as part of a picture");
}

// Nothing if it is faulty; it is passed over all the same.
std::optional<ast::Definition> Parser::State::definition() {
  const Position start = input.next;
  const std::optional<Position> last = input.scanner.prototypeEnd(start);
  if (!last) {
    input.diagnostics
        .error(tokens.location(start), "missing-definition", "this prototype is not followed by `definition`")
        .hint(fmt::format("write `definition` between the prototype and its body; a prototype has at most {} "
                          "words and symbols",
                          syntax::kMaxPrototypeTokens));
    input.countError();
    while (!tokens.isEnd(input.next) && !tokens.is(input.next++, "end")) {
    }
    return std::nullopt;
  }
  std::optional<Prototype> prototype =
      syntax::readPrototype(tokens.slice(start, *last + 1), input.diagnostics);
  input.next = *last + 1;
  syntax::Body body = readBody(input);
  tokens.leaveRoutine();
  requireEnd(body, tokens.location(start), "this definition");
  if (!prototype) {
    input.complaints.forgive(tokens[start + 1].word);
    return std::nullopt;
  }
  // A body with holes in it would only draw further errors at each use.
  if (body.hasErrors) body.statements.clear();
  return ast::Definition{std::move(*prototype), std::move(body.statements), body.hasErrors};
}

// ---- Declarations ----

std::optional<ast::Decl> Parser::State::declaration() {
  while (advance()) {
    const Position start = input.next;
    if (input.scanner.startsDefinition(start)) {
      const Location where = tokens.location(start);
      if (std::optional<ast::Definition> node = definition()) return ast::Decl{where, std::move(*node)};
      continue;
    }
    const Reading reading = input.scanner.read(Context::Declaration, start);
    if (!reading) {
      input.recover(Context::Declaration, reading);
    } else if (!reading.isBuiltIn) {
      input.take(reading);
      return ast::Decl{tokens.span(start, reading.end), makeUse(tokens, reading)};
    } else if (std::optional<ast::Decl> node = builtInDeclaration(reading)) {
      return node;
    }
  }
  return std::nullopt;
}

std::optional<ast::Decl> Parser::State::builtInDeclaration(const Reading& reading) {
  std::optional<ast::Decl> node =
      input.dialect.phraseParser.declaration(input.textOf(reading.walk, reading.end));
  // Classes don't nest, so the open one is ended first.
  if (node && openClass && std::holds_alternative<ast::BeginClass>(node->node)) return endUnclosedClass();
  input.take(reading);
  if (!node) return std::nullopt;
  if (const auto* define = std::get_if<ast::DefineVariables>(&node->node))
    input.dialect.noteVariables(*define);
  if (const auto* define = std::get_if<ast::DefineConstants>(&node->node))
    input.dialect.noteConstants(*define);
  if (const auto* begin = std::get_if<ast::BeginClass>(&node->node)) openClass = begin->name;
  if (std::holds_alternative<ast::EndClass>(node->node) && !closeClass(*node)) return std::nullopt;
  return node;
}

// Whether this `end` is that of a class. The last token of a preamble is the preamble's own.
bool Parser::State::closeClass(const ast::Decl& end) {
  if (origin == Origin::Source && tokens.isEnd(input.next)) return false;
  if (!openClass) {
    input.diagnostics.error(end.location, "stray-marker", "this `end` belongs to no `begin class`")
        .hint("remove it");
  }
  return std::exchange(openClass, std::nullopt).has_value();
}

ast::Decl Parser::State::endUnclosedClass() {
  const ast::Name name = *std::exchange(openClass, std::nullopt);
  if (!isAbandoned) {
    input.diagnostics.error(name.location, "unclosed-class", "the class `{}` has no `end`", name.text)
        .hint("a class and the preamble around it each need an `end`");
  }
  return {name.location, ast::EndClass{}};
}

// ---- Routines ----

std::optional<ast::Unit> Parser::State::unit() {
  while (advance()) {
    const Position start = input.next;
    const Location where = tokens.location(start);
    if (input.scanner.startsDefinition(start)) {
      if (std::optional<ast::Definition> node = definition()) return ast::Unit{where, std::move(*node)};
      continue;
    }
    const Reading reading = input.scanner.read(Context::Unit, start);
    if (!reading || input.scanner.isAssignment(start)) {
      if (std::optional<ast::Unit> node = withoutHeading(reading)) return node;
      continue;
    }
    input.take(reading);
    if (!reading.isBuiltIn) return ast::Unit{tokens.span(start, reading.end), makeUse(tokens, reading)};
    ast::Unit heading = input.dialect.phraseParser.heading(input.textOf(reading.walk, reading.end));
    return std::holds_alternative<ast::Routine>(heading.node) ? routine(std::move(heading))
                                                              : std::move(heading);
  }
  return std::nullopt;
}

ast::Unit Parser::State::routine(ast::Unit heading) {
  auto& node = std::get<ast::Routine>(heading.node);
  hasMain = hasMain || node.kind == ast::Routine::Kind::Main;
  syntax::Body body = withinLimits(syntax::Body{{}, heading.location, true}, [&] { return readBody(input); });
  tokens.leaveRoutine();
  requireEnd(body, heading.location, fmt::format("`{}`", spell(node.name)));
  node.body = std::move(body.statements);
  node.end = body.end.value_or(heading.location);
  node.hasSyntaxErrors = body.hasErrors;
  return heading;
}

// A short program may leave out the `main` heading. Anything else here is a mistake.
std::optional<ast::Unit> Parser::State::withoutHeading(const Reading& failed) {
  const Position start = failed.begin;
  const Location where = tokens.location(start);
  const bool isStatement =
      failed.miss.pattern == nullptr && input.scanner.parsesAt(Context::Statement, start);
  if (!isStatement) {
    const std::string meant = input.recover(Context::Unit, failed);
    const bool wasHeading = failed.walk.stop > start || (!meant.empty() && failed.miss.pattern == nullptr);
    if (!wasHeading && !input.scanner.parsesAt(Context::Statement, input.next)) return std::nullopt;
    readBody(input);
    tokens.leaveRoutine();
    return meant == "main" ? std::optional(emptyMain(where)) : std::nullopt;
  }
  const bool isEnd = input.scanner.markerAt(start) == syntax::Marker::End;
  syntax::Body body = readBody(input);
  tokens.leaveRoutine();
  if (origin == Origin::Source && !hasMain && !isEnd && (body.end || tokens.isEnd(input.next))) {
    ast::Unit main = emptyMain(where);
    auto& node = std::get<ast::Routine>(main.node);
    node.body = std::move(body.statements);
    node.end = body.end.value_or(where);
    node.hasSyntaxErrors = body.hasErrors || !body.end;
    requireEnd(body, where, "the main routine, which starts here,");
    return main;
  }
  input.diagnostics
      .error(where, "outside-routine", "this {} stands outside any routine", isEnd ? "`end`" : "statement")
      .hint(tokens.is(start, "define") || tokens.is(start, "normally")
                ? "what holds for all routines goes between `preamble` and `end`"
                : "look for a missing heading, an `end` that comes too early, or a definition that does not "
                  "start its line");
  input.countError();
  return std::nullopt;
}

ast::Unit Parser::State::emptyMain(Location where) {
  hasMain = true;
  ast::Routine node;
  node.kind = ast::Routine::Kind::Main;
  node.name = {{"main", where, nullptr}};
  node.end = where;
  node.hasSyntaxErrors = true;
  return {where, std::move(node)};
}

// ---- The interface ----

Parser::Parser(Tokens tokens, Origin origin, Dialect& dialect, Diagnostics& diagnostics)
    : state_(std::make_unique<State>(std::move(tokens), origin, dialect, diagnostics)) {}

Parser::~Parser() = default;

std::optional<ast::Decl> Parser::nextDeclaration() {
  auto node = state_->withinLimits(std::optional<ast::Decl>(), [&] { return state_->declaration(); });
  if (!node && state_->openClass) return state_->endUnclosedClass();
  return node;
}

std::optional<ast::Unit> Parser::nextUnit() {
  return state_->withinLimits(std::optional<ast::Unit>(), [&] { return state_->unit(); });
}

ast::Block Parser::statements() {
  return state_->withinLimits(ast::Block(), [&] { return readStatements(state_->input); });
}

ast::Expr Parser::expression() {
  return state_->withinLimits(ast::Expr{ast::ExprKind::Invalid},
                              [&] { return state_->input.wholeCondition(0, SIZE_MAX); });
}

// Most are one plain name, which needs no parser.
ast::Expr Parser::expressionOf(const Tokens& tokens, Dialect& dialect, Diagnostics& diagnostics) {
  if (tokens.size() == 1 && tokens.front().kind == TokenKind::Word) {
    const Token& name = tokens.front();
    const std::string word = foldCase(name.text);
    if (syntax::terminalOf(name, word) == syntax::nameTerminal() &&
        dialect.state().find(DefinitionKind::Macro, word) == nullptr) {
      return {.kind = ast::ExprKind::Path,
              .location = name.location,
              .path = std::make_shared<ast::Path>(ast::Path{{name.text, name.location, name.scope}})};
    }
  }
  return Parser(tokens, Origin::Expansion, dialect, diagnostics).expression();
}

ast::Mode Parser::mode() {
  return state_->withinLimits(ast::Mode(), [&] {
    syntax::Input& input = state_->input;
    const syntax::Walk walk = input.scanner.walkWhole(syntax::Rule::Mode, 0);
    if (!walk.ends.empty()) return input.dialect.phraseParser.mode(input.textOf(walk, walk.stop));
    input.complaints.failedPart(walk, "a mode");
    return ast::Mode();
  });
}

}  // namespace elapse
