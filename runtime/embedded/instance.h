// The model that one loaded copy of a shared library holds.
#pragma once

#include <cstdint>

#include "runtime/include/elapse.h"

// Every model's library exports the same C functions, and a host may call those of one on the instance of
// another. So they only call these, which lead into the right copy. Later versions may only append to them.
struct ElapseModel {
  enum class Detail : std::int32_t { Name, Mode, Default };

  virtual void close() noexcept = 0;
  [[nodiscard]] virtual const char* message() const noexcept = 0;
  [[nodiscard]] virtual std::int64_t parameterCount() const noexcept = 0;
  [[nodiscard]] virtual const char* parameter(std::int64_t index, Detail detail) const noexcept = 0;
  virtual ElapseStatus set(const char* name, const char* value) noexcept = 0;
  virtual ElapseStatus setNumber(const char* name, double value) noexcept = 0;
  virtual ElapseStatus setSeed(std::uint64_t seed, std::uint64_t replication) noexcept = 0;
  virtual ElapseStatus setWarmUp(double time) noexcept = 0;
  virtual ElapseStatus setMemoryLimit(std::uint64_t bytes) noexcept = 0;
  virtual ElapseStatus runUntil(double time) noexcept = 0;
  virtual ElapseStatus finish() noexcept = 0;
  virtual ElapseStatus reset() noexcept = 0;
  virtual void interrupt() noexcept = 0;
  [[nodiscard]] virtual bool hasEnded() const noexcept = 0;
  [[nodiscard]] virtual double time() const noexcept = 0;
  [[nodiscard]] virtual std::int64_t resultCount() const noexcept = 0;
  [[nodiscard]] virtual const char* resultName(std::int64_t index) const noexcept = 0;
  virtual ElapseStatus result(const char* name, double* value) noexcept = 0;
  virtual ElapseStatus histogram(const char* name, ElapseHistogram* histogram) noexcept = 0;

 protected:
  ~ElapseModel() = default;
};

// The instance of this copy, or null if it is in use. `folder` is that of the library's file.
extern "C" ElapseModel* elapse_claim_instance(const char* folder);
