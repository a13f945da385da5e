// The ranks of an MPI job. Rank 0 conducts the experiment; every rank makes runs, in worker processes.
#pragma once

#include <cstdint>
#include <memory>

#include "runtime/workers/crew.h"
#include "runtime/workers/shared_input.h"

namespace elapse::rt {

// In a model built without MPI, or started without a launcher, this process is the only rank.
class Cluster {
 public:
  Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  // On rank 0, it first dismisses the others, whatever they are doing.
  ~Cluster();

  bool isConductor() const { return rank_ == 0; }
  // Slurm started several tasks, and MPI cannot see the others. Each would do everything, to the same files.
  bool isCutOff() const;

  // For rank 0, at most once. Without `jobs`, a lone process uses every core, and each of several ranks one.
  std::unique_ptr<Crew> makeCrew(const ElProgram& program, std::optional<std::uint64_t> jobs,
                                 SharedInput& input) const;

  // For the other ranks: makes the runs that rank 0 sends, until it is dismissed.
  static void serve(const ElProgram& program);

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace elapse::rt
