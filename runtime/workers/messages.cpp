#include "runtime/workers/messages.h"

#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace elapse::rt {
namespace {

template <typename T, typename Wanted>
constexpr bool kIs = std::is_same_v<std::remove_const_t<T>, Wanted>;

// Each type lists its fields once, for both directions.
template <typename Wire, typename T>
void transfer(Wire& wire, T& value) {
  const auto fields = [&wire](auto&... each) { (transfer(wire, each), ...); };
  if constexpr (std::is_trivially_copyable_v<T>) {
    wire.copy(&value, sizeof value);
  } else if constexpr (kIs<T, Task>) {
    fields(value.ordinal, value.settings, value.keepsHistograms);
  } else if constexpr (kIs<T, RunSettings>) {
    fields(value.seed, value.replication, value.arguments, value.parameters, value.observation,
           value.fileTag);
  } else if constexpr (kIs<T, RunRecord>) {
    fields(value.ordinal, value.failure, value.status, value.notes, value.findings);
  } else if constexpr (kIs<T, Findings>) {
    fields(value.results, value.histograms, value.series, value.files, value.dataFiles, value.missedWarmUp);
  } else if constexpr (kIs<T, ParameterSetting> || kIs<T, Result>) {
    fields(value.name, value.value);
  } else if constexpr (kIs<T, Histogram>) {
    fields(value.name, value.isTimed, value.low, value.width, value.cells);
  } else if constexpr (kIs<T, Series>) {
    fields(value.name, value.isLevel, value.width, value.intervals);
  } else {
    wire.size(value);
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      if (!value.empty()) wire.copy(value.data(), value.size() * sizeof(value[0]));
    } else {
      for (auto& item : value) transfer(wire, item);
    }
  }
}

struct Packer {
  void copy(const void* from, std::size_t count) { bytes.append(static_cast<const char*>(from), count); }
  void size(const auto& sequence) {
    const std::size_t count = sequence.size();
    copy(&count, sizeof count);
  }

  std::string bytes;
};

struct Unpacker {
  void require(std::size_t count) const {
    if (count > bytes.size()) throw std::runtime_error("a message from a worker is damaged");
  }
  void copy(void* to, std::size_t count) {
    require(count);
    std::memcpy(to, bytes.data(), count);
    bytes.remove_prefix(count);
  }
  void size(auto& sequence) {
    std::size_t count = 0;
    copy(&count, sizeof count);
    require(count);
    sequence.resize(count);
  }

  std::string_view bytes;
};

std::string packed(const auto& value) {
  Packer packer;
  transfer(packer, value);
  return std::move(packer.bytes);
}

template <typename T>
T unpacked(std::string_view bytes) {
  Unpacker unpacker{bytes};
  T value;
  transfer(unpacker, value);
  return value;
}

}  // namespace

RunRecord recordOf(const Task& task, Replication replication) {
  RunRecord record;
  record.ordinal = task.ordinal;
  if (replication.hasFinished()) {
    record.status = replication.outcome.status;
    record.findings = std::move(replication.findings);
    if (!task.keepsHistograms) record.findings.histograms.clear();
  } else {
    record.failure = describe(replication.outcome);
    record.findings.files = std::move(replication.findings.files);
  }
  return record;
}

std::string pack(const Task& task) { return packed(task); }
std::string pack(const RunRecord& record) { return packed(record); }
Task unpackTask(std::string_view bytes) { return unpacked<Task>(bytes); }
RunRecord unpackRecord(std::string_view bytes) { return unpacked<RunRecord>(bytes); }

}  // namespace elapse::rt
