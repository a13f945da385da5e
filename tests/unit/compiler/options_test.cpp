#include "compiler/command/options.h"

#include <gtest/gtest.h>

namespace elapse {
namespace {

using Words = std::vector<std::string>;

TEST(Options, RunPassesOnAllFromTheFirstStranger) {
  const Options options =
      parseOptions({"run", "-Ia", "m.sim", "-I", "b", "n.SIM", "x.o", "--csv", "p.sim", "-O0"});
  EXPECT_EQ(options.searchPath, (Words{"a", "b"}));
  EXPECT_EQ(options.files, (Words{"m.sim", "n.SIM", "x.o"}));
  EXPECT_EQ(options.modelArguments, (Words{"--csv", "p.sim", "-O0"}));
  EXPECT_TRUE(options.optimises);
}

TEST(Options, ASeparatorComesBeforeFilesOrBelongsToTheModel) {
  EXPECT_EQ(parseOptions({"check", "--", "-c", "--help"}).files, (Words{"-c", "--help"}));
  EXPECT_EQ(parseOptions({"run", "m.sim", "--", "n.sim"}).modelArguments, (Words{"--", "n.sim"}));
}

TEST(Options, LimitsTakeEitherSpelling) {
  const Options options =
      parseOptions({"build", "--definition-time=1.5", "--definition-memory", "3", "m.sim"});
  EXPECT_EQ(options.definitionTimeLimit.count(), 1500);
  EXPECT_EQ(options.definitionMemoryLimit, 3U << 20U);
}

TEST(Options, RefusesWrongUsage) {
  for (const Words& words : std::vector<Words>{{"build"},
                                               {"m.sim"},
                                               {"build", "m.sim", "-o"},
                                               {"build", "m.sim", "-o", "a", "-o", "b"},
                                               {"build", "m.sim", "-c", "--emit=llvm"},
                                               {"build", "m.sim", "--emit=cobol"},
                                               {"check", "m.sim", "-c"},
                                               {"check", "m.sim", "--definition-time=0"},
                                               {"check", "m.sim", "--definition-time=nan"},
                                               {"check", "m.sim", "--definition-time=3s"}}) {
    EXPECT_THROW(parseOptions(words), UsageError) << words.back();
  }
}

}  // namespace
}  // namespace elapse
