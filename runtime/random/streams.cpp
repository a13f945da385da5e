#include "runtime/random/streams.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <unordered_map>
#include <vector>

#include "runtime/memory/blocks.h"
#include "runtime/run/current.h"
#include "runtime/text/message.h"

namespace elapse::rt {

constinit std::array<Stream, kNearStreams> nearStreams{};

namespace {

constexpr std::int64_t kFirstSeedCount = 10;
constexpr auto kLargestClassicSeed = static_cast<std::int64_t>(kClassicModulus) - 1;
constexpr std::size_t kMostBookmarks = 1024;

// Programs save `seed.v(s)` and assign it back later, to repeat a stretch of draws. A modern state doesn't
// fit in an integer, so reading it gives a number under which the state is remembered.
struct Bookmark {
  std::int64_t stream;
  std::int64_t seed;
  Xoshiro generator;
};

struct Streams {
  bool isModern = false;
  std::int64_t seedCount = kFirstSeedCount;
  std::unordered_map<std::int64_t, Stream, std::hash<std::int64_t>, std::equal_to<>,
                     RunAllocator<std::pair<const std::int64_t, Stream>>>
      far;
  std::vector<Bookmark> bookmarks;
  std::size_t bookmarksMade = 0;
};

constinit std::optional<Streams> streams;

Xoshiro startingState(std::int64_t number, std::int64_t seed) {
  const RunSettings& settings = currentSettings();
  return Xoshiro::keyed({settings.seed.value_or(kDefaultRunSeed), settings.replication,
                         static_cast<std::uint64_t>(number), static_cast<std::uint64_t>(seed)});
}

void restart(Stream& stream, std::int64_t number, std::int64_t seed) {
  stream.exponentialAhead = 0;
  stream.seed = seed;
  stream.kind = streams->isModern ? Stream::Kind::Modern : Stream::Kind::Classic;
  if (streams->isModern) stream.generator = startingState(number, seed);
}

[[noreturn]] void failNoStream(ElAt at, std::int64_t number) {
  if (streams->seedCount == 0)
    failWith(at, "there is no random number stream ", number, ": `seed.v` has been released");
  failWith(at, "there is no random number stream ", number, ": `seed.v` has ", streams->seedCount,
           " seeds; reserve more, or write `normally generator is modern`");
}

Stream& streamOfSeed(ElAt at, std::int64_t subscript) {
  if (subscript < 1)
    failWith(at, "the subscript of `seed.v` is ", subscript, ", but streams are numbered from 1");
  return findStream(at, subscript);
}

const Bookmark* findBookmark(std::int64_t number, std::int64_t seed) {
  const auto found = std::ranges::find_if(streams->bookmarks, [&](const Bookmark& bookmark) {
    return bookmark.stream == number && bookmark.seed == seed;
  });
  return found == streams->bookmarks.end() ? nullptr : &*found;
}

// The number is a valid classic seed too, so it fits wherever the program keeps its seeds.
std::int64_t makeBookmark(std::int64_t number, const Xoshiro& generator) {
  const auto seed = static_cast<std::int64_t>(generator.offshoot().next() % kLargestClassicSeed) + 1;
  if (findBookmark(number, seed) == nullptr) {
    const std::size_t slot = streams->bookmarksMade++ % kMostBookmarks;
    if (slot == streams->bookmarks.size()) streams->bookmarks.emplace_back();
    streams->bookmarks[slot] = {number, seed, generator};
  }
  return seed;
}

}  // namespace

void beginStreams() {
  nearStreams.fill({});
  streams = Streams{};
  streams->isModern = currentSettings().seed.has_value() || currentProgram().usesModernGenerator != 0;
}

void endStreams() noexcept { streams.reset(); }

Stream& findStream(ElAt at, std::int64_t number) {
  if (number == 0 || number == std::numeric_limits<std::int64_t>::min()) {
    failWith(at, "there is no random number stream ", number, ": streams are numbered from 1");
  }
  number = std::abs(number);
  if (!streams->isModern && number > streams->seedCount) failNoStream(at, number);
  const auto index = static_cast<std::uint64_t>(number) - 1;
  Stream& stream = index < kNearStreams ? nearStreams[index] : streams->far[number];
  if (stream.kind == Stream::Kind::Unused) restart(stream, number, defaultSeed(number));
  return stream;
}

double drawExponential(ElAt at, std::int64_t number) {
  const double value = drawFrom(at, number, [](auto draws) { return draws.exponential(); });
  if (const auto index = static_cast<std::uint64_t>(number) - 1;
      index < kNearStreams && nearStreams[index].kind == Stream::Kind::Modern) {
    lookAhead(nearStreams[index]);
  }
  return value;
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_seed(ElAt at, std::int64_t number) {
  const Stream& stream = streamOfSeed(at, number);
  const bool hasMoved = streams->isModern && stream.generator != startingState(number, stream.seed);
  return hasMoved ? makeBookmark(number, stream.generator) : stream.seed;
}

void el_set_seed(ElAt at, std::int64_t number, std::int64_t seed) {
  Stream& stream = streamOfSeed(at, number);
  if (!streams->isModern && (seed < 1 || seed > kLargestClassicSeed)) {
    failWith(at, "`seed.v(", number, ")` needs a value from 1 to ", kLargestClassicSeed, ", but was given ",
             seed);
  }
  restart(stream, number, seed);
  if (const Bookmark* bookmark = findBookmark(number, seed)) stream.generator = bookmark->generator;
}

std::int64_t el_seed_count() { return streams->seedCount; }

void el_reserve_seeds(ElAt at, std::int64_t count) {
  if (count < 0) failWith(at, "`seed.v` can't be reserved with ", count, " elements");
  streams->seedCount = count == 0 ? 0 : std::max(count, streams->seedCount);
  if (count == 0 && !streams->isModern) {
    nearStreams.fill({});
    streams->far.clear();
  }
}
