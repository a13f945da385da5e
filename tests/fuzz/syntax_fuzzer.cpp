// Any bytes must lex and parse without a crash. The input's own prototypes are matched, and what their slots
// and templates hold is parsed again as an expansion would be.
#include <deque>

#include "compiler/syntax/outline.h"
#include "compiler/syntax/parser.h"

namespace elapse {
namespace {

class Reader {
 public:
  void read(std::string_view bytes) {
    for (ModuleSource& module : outline({&sources_.add("fuzz.sim", bytes)}, diagnostics_)) {
      for (SourcePart& part : module.parts) {
        lexText(spell(part.tokens), part.heading, nullptr, diagnostics_);
        Parser parser(std::move(part.tokens), Parser::Origin::Source, dialect_, diagnostics_);
        if (part.kind == SourcePart::Kind::Routines) {
          while (const auto unit = parser.nextUnit()) follow(unit->node);
        } else {
          while (const auto declaration = parser.nextDeclaration()) follow(declaration->node);
        }
      }
    }
    static_cast<void>(diagnostics_.render());
  }

 private:
  template <class... Nodes>
  void follow(const std::variant<Nodes...>& node) {
    std::visit([&](const auto& one) { follow(one); }, node);
  }
  template <class Node>
  void follow(const Node& /*node*/) {}

  void follow(const ast::Block& block) {
    for (const ast::Stmt& statement : block) follow(statement.node);
  }
  void follow(const ast::Routine& routine) { follow(routine.body); }
  void follow(const ast::Assign& assign) { spell(assign.value); }

  void follow(const ast::Definition& definition) {
    dialect_.add(prototypes_.emplace_back(definition.prototype), "", true);
    follow(definition.body);
  }

  void follow(const Use& use) {
    for (const std::vector<Tokens>& entries : use.matches.front().slots) {
      if (!entries.empty()) parseEveryWay(lastSlot_ = entries.front());
    }
  }

  void follow(const ast::Expand& expand) {
    Tokens text;
    for (const Template::Piece& piece : expand.text.pieces) {
      const Tokens& tokens = piece.hole >= 0 ? lastSlot_ : piece.tokens;
      if (piece.hole >= 0) text.push_back({TokenKind::Group, piece.startsLine, "(", piece.location});
      text.insert(text.end(), tokens.begin(), tokens.end());
      if (piece.hole >= 0) text.push_back({TokenKind::Group, false, ")", piece.location});
    }
    parseEveryWay(text);
  }

  void parseEveryWay(const Tokens& tokens) {
    const auto parser = [&] { return Parser(tokens, Parser::Origin::Expansion, dialect_, diagnostics_); };
    parser().statements();
    parser().expression();
    parser().mode();
    parser().nextUnit();
    parser().nextDeclaration();
  }

  Sources sources_;
  Diagnostics diagnostics_;
  std::deque<Prototype> prototypes_;
  Dialect dialect_;
  Tokens lastSlot_ = {{TokenKind::Word, false, "X", {}}};
};

}  // namespace
}  // namespace elapse

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  elapse::Reader().read({bytes, size});
  return 0;
}
