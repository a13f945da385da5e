// The functions that a model's shared library exports.
#include <cmath>
#include <cstdio>
#include <exception>

#include "runtime/embedded/copies.h"

namespace {

using enum ElapseModel::Detail;

thread_local char whyNotOpened[1024] = "the model is NULL";

}  // namespace

int elapse_version() { return ELAPSE_C_VERSION; }

ElapseModel* elapse_open() {
  try {
    return elapse::rt::openInstance();
  } catch (const std::exception& error) {
    std::snprintf(whyNotOpened, sizeof whyNotOpened, "%s", error.what());
    return nullptr;
  }
}

void elapse_close(ElapseModel* model) {
  if (model != nullptr) model->close();
}

const char* elapse_message(const ElapseModel* model) { return model ? model->message() : whyNotOpened; }

int64_t elapse_parameter_count(const ElapseModel* model) { return model ? model->parameterCount() : 0; }

const char* elapse_parameter_name(const ElapseModel* model, int64_t index) {
  return model ? model->parameter(index, Name) : nullptr;
}

const char* elapse_parameter_mode(const ElapseModel* model, int64_t index) {
  return model ? model->parameter(index, Mode) : nullptr;
}

const char* elapse_parameter_default(const ElapseModel* model, int64_t index) {
  return model ? model->parameter(index, Default) : nullptr;
}

ElapseStatus elapse_set(ElapseModel* model, const char* name, const char* value) {
  return model ? model->set(name, value) : ELAPSE_MISUSE;
}

ElapseStatus elapse_set_number(ElapseModel* model, const char* name, double value) {
  return model ? model->setNumber(name, value) : ELAPSE_MISUSE;
}

ElapseStatus elapse_set_seed(ElapseModel* model, uint64_t seed, uint64_t replication) {
  return model ? model->setSeed(seed, replication) : ELAPSE_MISUSE;
}

ElapseStatus elapse_set_warm_up(ElapseModel* model, double time) {
  return model ? model->setWarmUp(time) : ELAPSE_MISUSE;
}

ElapseStatus elapse_set_memory_limit(ElapseModel* model, uint64_t bytes) {
  return model ? model->setMemoryLimit(bytes) : ELAPSE_MISUSE;
}

ElapseStatus elapse_run(ElapseModel* model) { return elapse_run_until(model, INFINITY); }

ElapseStatus elapse_run_until(ElapseModel* model, double time) {
  return model ? model->runUntil(time) : ELAPSE_MISUSE;
}

ElapseStatus elapse_finish(ElapseModel* model) { return model ? model->finish() : ELAPSE_MISUSE; }

ElapseStatus elapse_reset(ElapseModel* model) { return model ? model->reset() : ELAPSE_MISUSE; }

void elapse_interrupt(ElapseModel* model) {
  if (model != nullptr) model->interrupt();
}

bool elapse_has_ended(const ElapseModel* model) { return model == nullptr || model->hasEnded(); }

double elapse_time(const ElapseModel* model) { return model ? model->time() : 0; }

int64_t elapse_result_count(const ElapseModel* model) { return model ? model->resultCount() : 0; }

const char* elapse_result_name(const ElapseModel* model, int64_t index) {
  return model ? model->resultName(index) : nullptr;
}

ElapseStatus elapse_result(ElapseModel* model, const char* name, double* value) {
  return model ? model->result(name, value) : ELAPSE_MISUSE;
}

ElapseStatus elapse_histogram(ElapseModel* model, const char* name, ElapseHistogram* histogram) {
  return model ? model->histogram(name, histogram) : ELAPSE_MISUSE;
}
