#include "compiler/source/diagnostics.h"

#include <gmock/gmock.h>

#include "compiler/source/sources.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using testing::HasSubstr;

TEST(Diagnostics, TheCaretCountsCharactersAndKeepsTabs) {
  Sources sources;
  Diagnostics diagnostics;
  const SourceFile& file = sources.add("a.sim",
                                       "main\r\n\tgr\xF6\xDF"
                                       "e = Oops\r\n");
  diagnostics.error({&file, nullptr, 2, 10, 4}, "some-id", "bad {}", 1).hint("mend it");
  EXPECT_EQ(diagnostics.render(true),
            "a.sim:2:10: error: bad 1 [some-id]\n\tgröße = Oops\n\t        ^~~~\nhint: mend it\n");
}

TEST(Diagnostics, ComeInSourceOrderOnceEach) {
  Sources sources;
  Diagnostics diagnostics;
  const SourceFile& file = sources.add("a.sim", "");
  diagnostics.error({&file, nullptr, 9, 1, 1}, "id", "late");
  diagnostics.warning({&file, nullptr, 2, 1, 1}, "id", "early");
  diagnostics.error({&file, nullptr, 9, 1, 1}, "id", "late");
  EXPECT_EQ(diagnostics.render(), "a.sim:2:1: warning: early\na.sim:9:1: error: late\n");
}

TEST(Diagnostics, OneInAnExpansionStandsAtTheUse) {
  Sources sources;
  Diagnostics diagnostics;
  const SourceFile& library = sources.add("lib.sim", "");
  const Expansion& use = sources.keep({{&sources.add("a.sim", ""), nullptr, 7, 3, 4}, "swap", "lib"});
  diagnostics.error({&library, &use, 2, 5, 1}, "id", "bad");
  EXPECT_EQ(diagnostics.render(), "a.sim:7:3: error: bad\nlib.sim:2:5: note: in the expansion of `swap`\n");
}

TEST(Diagnostics, ShowOnlyPartOfALongLineAndNoControlCharacters) {
  Sources sources;
  Diagnostics diagnostics;
  const SourceFile& file = sources.add("a.sim", std::string(5000, 'x') + "\x1B!" + std::string(5000, 'y'));
  diagnostics.error({&file, nullptr, 1, 5002, 1}, "id", "bad");
  EXPECT_THAT(diagnostics.render(), HasSubstr("xx !yy"));
  EXPECT_LT(diagnostics.render().size(), 400U);
}

TEST(Sources, AnUnreadableFileIsNamedWithTheCause) {
  Sources sources;
  EXPECT_THAT([&] { sources.load("no/such.sim"); },
              testing::ThrowsMessage<UnreadableFile>(HasSubstr("`no/such.sim`: No such file")));
  EXPECT_THAT([&] { sources.load("."); }, testing::ThrowsMessage<UnreadableFile>(HasSubstr("directory")));
}

TEST(Spelling, FoldsCaseAndFindsTheNearestName) {
  EXPECT_EQ(foldCase("GRÖßE.Σ"), "größe.σ");
  EXPECT_EQ(nearestName("arivals", {"Departures", "Arrivals"}), "Arrivals");
  EXPECT_EQ(nearestName("queue", {"Arrivals"}), "");
}

}  // namespace
}  // namespace elapse
