#include <algorithm>

#include "runtime/memory/arena.h"
#include "runtime/memory/blocks.h"
#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

using testing::HasSubstr;
using Memory = ScriptedModel;

ElRef newArray(std::int64_t low, std::int64_t high, ElElementKind kind = kElPlainElements) {
  return el_array_new(kInMain, low, high, 8, kind, 0, "Table");
}

TEST_F(Memory, NullIsNeverLive) { EXPECT_FALSE(isLive(0)); }

TEST_F(Memory, AReferenceStaysDeadThroughEveryReuseOfItsSlot) {
  const ElRef old = el_object_new(kInMain, kThing);
  el_object_free(old);
  std::int64_t reuses = 0;
  for (int pass = 0; pass < 1'000'000; ++pass) {
    const ElRef fresh = el_object_new(kInMain, kThing);
    ASSERT_TRUE(isLive(fresh) && classOf(fresh) == kThing && !isLive(old));
    reuses += slotOf(fresh) == slotOf(old) ? 1 : 0;
    el_object_free(fresh);
  }
  EXPECT_EQ(reuses, (1 << (kElClassShift - kElGenerationShift)) - 1);
  EXPECT_EQ(play([&] { el_fail_reference(kInMain, old, "Copy"); }),
            "`Copy` refers to a Thing that has been destroyed");
}

TEST_F(Memory, AnIntegerCannotForgeAReference) {
  const ElRef live = el_object_new(kInMain, kThing);
  const ElRef dead = el_object_new(kInMain, kThing);
  el_object_free(dead);
  slotAs<ElRef>(live)[1] = live + 1;  // An attribute that looks like the header of a slot.
  const auto errorOf = [&](std::int64_t value) {
    return play([&] { EXPECT_EQ(el_reference_from_integer(kInMain, value, "Job"), value); });
  };
  for (const ElRef real : {ElRef{0}, live, dead}) EXPECT_EQ(errorOf(real), "");
  for (const std::int64_t forged : {std::int64_t{7}, std::int64_t{-1}, live + 1, live | UINT32_MAX,
                                    *slotAs<ElRef>(dead), live + (ElRef{1} << kElClassShift)}) {
    EXPECT_THAT(errorOf(forged), HasSubstr("`Job` is used as a reference"));
  }
  restart();
  EXPECT_THAT(errorOf(live), HasSubstr("does not refer to anything"));
}

TEST_F(Memory, BlocksOfEverySizeAreDistinctAndAreReused) {
  const auto cycle = [] {
    std::vector<unsigned char*> blocks;
    for (std::size_t bytes = 0; bytes < 1200; ++bytes) {
      blocks.push_back(static_cast<unsigned char*>(allocateBlock(kInMain, bytes)));
      std::fill_n(blocks.back(), bytes, bytes % 251);
    }
    for (std::size_t bytes = 0; bytes < blocks.size(); ++bytes) {
      EXPECT_EQ(std::count(blocks[bytes], blocks[bytes] + bytes, bytes % 251), bytes);
      freeBlock(blocks[bytes], bytes);
    }
    return memoryInUse();
  };
  const std::size_t first = cycle();
  EXPECT_EQ(cycle(), first);
}

TEST_F(Memory, RunningOutIsAnError) {
  EXPECT_THAT(play([] { newArray(1, INT64_MAX); }), HasSubstr("out of memory"));
  EXPECT_THAT(play([] { newArray(INT64_MIN, INT64_MAX); }), HasSubstr("out of memory"));
  EXPECT_THAT(play([] { newArray(1, 1'000'000'000'000'000); }), HasSubstr("out of memory"));
  RunSettings settings;
  settings.memoryLimit = 8 << 20;
  restart(settings);
  EXPECT_THAT(play([] {
                for (;;) el_object_new(kInMain, kThing);
              }),
              HasSubstr("its limit is 8 MB"));
}

TEST_F(Memory, ReleasingAnArrayReleasesItsRowsAndTexts) {
  const ElRef table = newArray(1, 3, kElRowElements);
  auto* rows = static_cast<ElRef*>(slotAs<ElArray>(table)->data);
  const ElRef kept = rows[0] = newArray(-2, 2, kElTextElements);
  rows[1] = newArray(1, 1);
  el_array_release(kInMain, rows[1], "Row");
  ElText* text = el_text_from_bytes(kInMain, "shared");
  el_text_retain(static_cast<ElText**>(slotAs<ElArray>(kept)->data)[4] = text);

  EXPECT_EQ(play([&] { el_fail_element(kInMain, kept, 3, "Row"); }),
            "subscript 3 is out of range for `Row`, which runs from -2 to 2");
  el_array_release(kInMain, table, "Table");
  EXPECT_FALSE(isLive(kept));
  EXPECT_EQ(text->holders, 1);
  EXPECT_THAT(play([&] { el_array_release(kInMain, kept, "Row"); }), HasSubstr("released already"));
  EXPECT_THAT(play([] { el_fail_element(kInMain, 0, 1, "Row"); }), HasSubstr("has not been reserved"));
  EXPECT_THAT(play([] { newArray(1, 0); }), HasSubstr("at least one element"));
}

TEST_F(Memory, ReleasingAnArrayReleasesTheHistogramsOfItsElements) {
  const ElRef array = newArray(1, 3);
  auto* histogram = static_cast<ElHistogram*>(
      el_array_statistics(kInMain, slotAs<ElArray>(array), 0, 1, sizeof(ElHistogram), true));
  const ElRef cells = histogram->cells = newArray(1, 10);
  el_array_release(kInMain, array, "Delay");
  EXPECT_FALSE(isLive(cells));
}

TEST_F(Memory, ALongChainOfRoutineValuesIsDroppedWithoutRecursion) {
  struct Link {
    ElClosure head;
    ElClosure* bound;
  };
  static int dropped;
  dropped = 0;
  const auto drop = [](ElClosure* closure) {
    el_closure_release(reinterpret_cast<Link*>(closure)->bound);
    ++dropped;
  };
  ElClosure* chain = nullptr;
  for (int index = 0; index < 1'000'000; ++index) {
    chain = &(new (el_block_new(kInMain, sizeof(Link))) Link{{1, 0, sizeof(Link), drop}, chain})->head;
  }
  el_closure_release(chain);
  EXPECT_EQ(dropped, 1'000'000);
}

TEST_F(Memory, AClassIsFoundByItsNameInAnyCase) {
  const ElRef thing = el_create_named(kInMain, el_text_from_bytes(kInMain, "THING"));
  EXPECT_STREQ(el_text_bytes(el_class_name(kInMain, thing)), "Thing");
  EXPECT_THAT(play([] { el_create_named(kInMain, el_text_from_bytes(kInMain, "Tug")); }),
              HasSubstr("no class named \"Tug\""));
}

}  // namespace
}  // namespace elapse::rt
