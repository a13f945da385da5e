#pragma once

#include <gtest/gtest.h>

#include <deque>

#include "compiler/syntax/outline.h"
#include "compiler/syntax/parser.h"
#include "tests/unit/compiler/tree_writer.h"

namespace elapse {

// Each function gives the tree of what it parsed, or else its errors as `id@line`.
class ParseTest : public testing::Test {
 protected:
  // A whole file. Its definitions stay in force for the rest of the test.
  std::string program(std::string_view source) {
    std::string trees;
    const auto keep = [&](const auto& item) {
      trees += (trees.empty() ? "" : "; ") + TreeWriter::write(item);
      if (const auto* definition = std::get_if<ast::Definition>(&item.node)) {
        dialect_.add(prototypes_.emplace_back(definition->prototype), "", true);
      }
    };
    for (ModuleSource& module : outline({&sources_.add("test.sim", source)}, diagnostics_)) {
      for (SourcePart& part : module.parts) {
        Parser parser(std::move(part.tokens), Parser::Origin::Source, dialect_, diagnostics_);
        if (part.kind == SourcePart::Kind::Routines) {
          while (const auto unit = parser.nextUnit()) keep(*unit);
        } else {
          while (const auto declaration = parser.nextDeclaration()) keep(*declaration);
        }
      }
    }
    return result(trees);
  }

  // Its lines are numbered from 1.
  std::string statements(std::string_view source) {
    const std::string tree = program(fmt::format("main {}\nend", source));
    return tree.starts_with("main {") ? tree.substr(6, tree.size() - 7) : tree;
  }

  std::string declarations(std::string_view source) {
    return program(fmt::format("preamble\n{}\nend", source));
  }

  std::string expression(std::string_view source) {
    const std::string tree = statements(fmt::format("X = {}", source));
    return tree.starts_with("X = ") ? tree.substr(4) : tree;
  }

  // Statements as an expansion gives them, with `{` and `}` standing for the two sides of a group.
  std::string expansion(std::string_view source) {
    Tokens tokens = lexText(source, {}, nullptr, diagnostics_);
    for (Token& token : tokens) {
      if (token.text == "{" || token.text == "}")
        token = {TokenKind::Group, token.startsLine, token.text == "{" ? "(" : ")", {}, nullptr};
    }
    return result(TreeWriter::write(
        Parser(std::move(tokens), Parser::Origin::Expansion, dialect_, diagnostics_).statements()));
  }

  void define(std::string_view prototype) {
    const std::string tree = program(fmt::format("{} definition end", prototype));
    ASSERT_TRUE(tree.ends_with("` {}")) << tree;
  }

  std::string result(const std::string& tree) {
    std::string errors;
    for (const Diagnostic& one : diagnostics_.all())
      errors += fmt::format("{}{}@{}", errors.empty() ? "" : " ", one.id, one.location.line);
    diagnostics_ = {};
    return errors.empty() ? tree : errors;
  }

  Sources sources_;
  Diagnostics diagnostics_;
  std::deque<Prototype> prototypes_;
  Dialect dialect_;
};

}  // namespace elapse
