#include <gtest/gtest.h>

#include <chrono>
#include <limits>
#include <unordered_map>

#include "compiler/store/cache.h"
#include "compiler/store/inputs.h"

namespace elapse {
namespace {

TEST(Archive, ReadsWhatWasWritten) {
  const std::map<std::string, std::vector<int>> table{{"", {}}, {std::string("a\0b", 3), {-1, 0, 128}}};
  const std::string bytes = toBytes(std::numeric_limits<std::int64_t>::min(), 0.1, table);
  std::int64_t least = 0;
  double tenth = 0;
  std::map<std::string, std::vector<int>> copy;
  Reader{bytes}(least, tenth, copy);
  EXPECT_EQ(least, std::numeric_limits<std::int64_t>::min());
  EXPECT_EQ(tenth, 0.1);
  EXPECT_EQ(copy, table);
}

TEST(Archive, RefusesEveryTruncation) {
  const std::string bytes = toBytes(std::vector<std::string>{"first", std::string(200, 'x')});
  for (std::size_t length = 0; length < bytes.size(); ++length) {
    std::vector<std::string> texts;
    EXPECT_THROW(Reader(std::string_view(bytes).substr(0, length))(texts), DamagedData) << length;
  }
}

TEST(Archive, IgnoresTheOrderOfAHashTable) {
  std::unordered_map<int, int> rising;
  std::unordered_map<int, int> falling;
  for (int i = 0; i < 100; ++i) rising[i] = falling[99 - i] = 1;
  EXPECT_EQ(toBytes(rising), toBytes(falling));
}

class Folder : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string write(const std::string& name, std::string_view bytes) {
    replaceFile(joinPath(folder, name), bytes, FileKind::Data);
    return joinPath(folder, name);
  }

  std::string folder = testing::TempDir() + "elapse-XXXXXX";
};

TEST_F(Folder, InputsNoticeAFileThatChangesAppearsOrGoes) {
  Inputs inputs;
  EXPECT_EQ(inputs.read(write("present", "1")), "1");
  inputs.note(joinPath(folder, "absent"));
  EXPECT_TRUE(inputs.areUnchanged());
  write("present", "2");
  EXPECT_FALSE(inputs.areUnchanged());
  std::filesystem::remove(write("present", "1"));
  EXPECT_FALSE(inputs.areUnchanged());
  write("present", "1");
  EXPECT_TRUE(inputs.areUnchanged());
  write("absent", "");
  EXPECT_FALSE(inputs.areUnchanged());
}

TEST_F(Folder, LookUpPrefersTheExactSpelling) {
  const std::string upper = write("Port.SIM", "");
  Inputs inputs;
  EXPECT_EQ(inputs.lookUp(folder, "port.sim"), upper);
  const std::string lower = write("port.sim", "");
  EXPECT_FALSE(inputs.areUnchanged());
  EXPECT_EQ(Inputs().lookUp(folder, "port.sim"), lower);
}

TEST_F(Folder, CacheDropsWhatHasGoneUnusedLongestAndNothingElse) {
  const Cache cache(folder, 2500);
  const std::string bystander = write("notes.txt", std::string(5000, 'n'));
  const auto letTimePass = [&] {
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      std::filesystem::last_write_time(file, file.last_write_time() - std::chrono::minutes(1));
    }
  };
  for (const char* key : {"used", "idle"}) {
    cache.store(digestOf(key), std::string(1000, *key), FileKind::Data);
    letTimePass();
  }
  EXPECT_EQ(cache.find(digestOf("used"))->bytes, std::string(1000, 'u'));
  cache.store(digestOf("new"), std::string(1000, 'n'), FileKind::Data);
  EXPECT_TRUE(cache.find(digestOf("used")));
  EXPECT_TRUE(cache.find(digestOf("new")));
  EXPECT_FALSE(cache.find(digestOf("idle")));
  EXPECT_TRUE(std::filesystem::exists(bystander));
}

}  // namespace
}  // namespace elapse
