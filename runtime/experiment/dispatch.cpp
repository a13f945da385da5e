#include "runtime/experiment/dispatch.h"

#include <algorithm>

#include "runtime/workers/ctrl_c.h"

namespace elapse::rt {
namespace {

constexpr std::chrono::milliseconds kPatience{100};
constexpr std::uint64_t kRunsAheadPerWorker = 2;

class Dispatcher {
 public:
  Dispatcher(const Batch& batch, Crew& crew, RunStore& store) : batch_(batch), crew_(crew), store_(store) {}

  std::uint64_t run(Progress& progress) {
    while (true) {
      throwIfCtrlC();
      takeStored();
      handOut();
      if (outstanding_ == 0 && !wantsMore_) return taken_;
      if (outstanding_ != 0) collect();
      progress.update(store_.count());
    }
  }

 private:
  void takeStored() {
    while (wantsMore_) {
      const std::optional<RunRecord> record = store_.get(taken_);
      if (!record) return;
      wantsMore_ = ++taken_ < batch_.count;
      wantsMore_ = batch_.take(*record) && wantsMore_;
    }
  }

  void handOut() {
    const std::uint64_t end =
        std::min(batch_.count, std::max(batch_.certainCount, taken_ + kRunsAheadPerWorker * crew_.size()));
    for (; wantsMore_ && next_ < end && outstanding_ < crew_.size(); ++next_) {
      if (store_.has(next_)) continue;
      Task task = batch_.makeTask(next_);
      task.ordinal = next_;
      crew_.assign(task);
      ++outstanding_;
    }
  }

  void collect() {
    std::vector<RunRecord> records = crew_.collect(kPatience);
    outstanding_ -= records.size();
    for (RunRecord& record : records) {
      if (batch_.receive) batch_.receive(record);
      store_.put(record);
    }
  }

  const Batch& batch_;
  Crew& crew_;
  RunStore& store_;
  std::uint64_t next_ = 0;
  std::uint64_t taken_ = 0;
  std::size_t outstanding_ = 0;
  bool wantsMore_ = true;
};

}  // namespace

std::uint64_t dispatch(const Batch& batch, Crew& crew, RunStore& store, Progress& progress) {
  return Dispatcher(batch, crew, store).run(progress);
}

}  // namespace elapse::rt
