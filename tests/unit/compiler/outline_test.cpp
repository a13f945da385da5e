#include "compiler/syntax/outline.h"

#include <gtest/gtest.h>

namespace elapse {
namespace {

// Each module as `Name<imports>: parts`, with a part shown as its kind and its last word but one.
std::string modulesOf(const std::vector<std::string>& texts) {
  Sources sources;
  Diagnostics diagnostics;
  std::vector<const SourceFile*> files;
  for (const std::string& text : texts) files.push_back(&sources.add("test.sim", text));
  std::string result;
  for (const ModuleSource& module : outline(files, diagnostics)) {
    result += (result.empty() ? "" : " | ") + module.name.text;
    for (const Import& import : module.imports)
      result += (import.isPublic ? "+" : "-") + import.subsystem.text;
    result += ':';
    for (const SourcePart& part : module.parts) {
      result += part.kind == SourcePart::Kind::Routines         ? " routines"
                : part.kind == SourcePart::Kind::PublicPreamble ? " public"
                                                                : " private";
      if (part.tokens.size() > 1) result += '.' + part.tokens[part.tokens.size() - 2].text;
    }
  }
  return diagnostics.all().empty() ? result : diagnostics.all().front().id;
}

TEST(Outline, FilesOfOneProgramComeInAnyOrder) {
  EXPECT_EQ(modulesOf({"routine A end", "main stop end", "preamble resources end routine B end"}),
            ": private.resources routines.A routines.stop routines.B");
}

TEST(Outline, AFileMayHoldSeveralModules) {
  EXPECT_EQ(modulesOf({"public preamble for the Port subsystem end routine A end\n"
                       "main stop end\n"
                       "private preamble for the PORT subsystem end routine B end\n"
                       "preamble importing the Port subsystem end"}),
            "Port: public private routines.A routines.B | -Port: private routines.stop");
}

TEST(Outline, AModuleMaySpanFiles) {
  EXPECT_EQ(modulesOf({"implementation for the Port subsystem importing Sea routine A end",
                       "public preamble for the Port subsystem importing Land end", "routine B end"}),
            "Port-Sea+Land: public routines.A | : routines.B");
}

TEST(Outline, ImportsHaveSeveralSpellings) {
  EXPECT_EQ(modulesOf({"preamble\nimporting the A subsystem and the B subsystem\nimporting the C, D, and E "
                       "subsystems, importing F\nend"}),
            "-A-B-C-D-E-F: private");
}

TEST(Outline, HeadingWordsMayBeNames) {
  EXPECT_EQ(modulesOf({"public preamble for the P subsystem define main, end and preamble as variables end\n"
                       "routine A\nmain = 1\npreamble = main\ncall main\nX = 1 +\nmain\nstop end"}),
            "P: public.variables routines.stop");
}

TEST(Outline, TemplatesAndSubstitutionsHideTheirWords) {
  EXPECT_EQ(modulesOf({"preamble\ndefine Done to mean end\ndeclaration d definition "
                       "expand\nmain\nend\nendexpand end\nresources\nend\nmain stop end"}),
            ": private.resources routines.stop");
}

TEST(Outline, LastColumnHoldsForTheProgramsOtherFiles) {
  EXPECT_EQ(modulesOf({"routine A end       0010", "preamble\nlast column is 20\nend"}),
            ": private.20 routines.A");
}

TEST(Tokens, SpellingLexesBack) {
  Diagnostics diagnostics;
  const Tokens tokens = lexText(
      "'L(1)' X = -2.5e3 * *F('P:C'M', \"a\"\"b\") <= P:C'x ##A #(B) { a }, ...\n"
      "print 2 lines with 3. thus\n ''*\n\nstop",
      {}, nullptr, diagnostics);
  const Tokens again = lexText(spell(tokens), {}, nullptr, diagnostics);
  ASSERT_EQ(again.size(), tokens.size()) << spell(tokens);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    EXPECT_EQ(std::tie(again[i].kind, again[i].text, again[i].startsLine),
              std::tie(tokens[i].kind, tokens[i].text, tokens[i].startsLine));
  }
  EXPECT_TRUE(diagnostics.all().empty());
}

}  // namespace
}  // namespace elapse
