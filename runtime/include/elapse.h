/* Elapse's interface to C and C++: for libraries that a model calls, and for programs that drive a model.
   A later version only adds to it. */
#ifndef ELAPSE_H
#define ELAPSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ELAPSE_C_VERSION 1

#ifdef __cplusplus
#define ELAPSE_ASSERT(claim) static_assert(claim, "this compiler does not lay out the struct as Elapse does")
extern "C" {
#else
#define ELAPSE_ASSERT(claim) _Static_assert(claim, "this compiler does not lay out the struct as Elapse does")
#endif

#pragma GCC visibility push(default)

/* ---- Libraries that a model calls ---- */

/* Names an object, a process or an array; 0 names nothing. Unlike a pointer, it is safe to keep. */
typedef int64_t ElapseRef;

/* What a `process reference` points to. */
typedef struct ElapseProcess {
  const ElapseRef self;
} ElapseProcess;

/* The value of a text attribute. */
typedef struct ElapseText {
  int64_t hidden[3];
} ElapseText;

/* Its UTF-8, good until the attribute changes. */
static inline __attribute__((unused)) const char* elapse_text(const ElapseText* text) {
  return text ? (const char*)(text + 1) : "";
}

/* These may be used only while the model is calling the library, and on that thread. A misuse is a run-time
   error of the model. */
typedef struct ElapseCallbacks {
  int64_t version; /* ELAPSE_C_VERSION of the model's compiler. */

  double (*now)(void);
  /* Ends the run with a run-time error, and does not return. */
  void (*fail)(const char* format, ...) __attribute__((noreturn, format(printf, 1, 2)));
  /* A text to return or yield. The model frees it. */
  const char* (*make_text)(const char* format, ...) __attribute__((format(printf, 1, 2)));

  ElapseRef (*current_process)(void);               /* 0 outside a process. */
  void (*schedule)(ElapseRef process, double time); /* `schedule the P at T` */
  void (*wake)(ElapseRef process);                  /* `schedule the P now` */

  /* After writing an attribute or an array element: wakes the conditions that read it. */
  void (*changed)(const void* place);
  /* These assign an attribute as the model would: with its statistics, hooks and conditions. */
  void (*set_integer)(const void* attribute, int64_t value);
  void (*set_double)(const void* attribute, double value);
  void (*set_text)(const void* attribute, const char* value);

  /* These give NULL for 0, and for what has been destroyed or released. */
  void* (*object)(ElapseRef reference);
  const char* (*class_name)(ElapseRef reference);
  void* (*array)(ElapseRef reference, int64_t* first_subscript, int64_t* count);
} ElapseCallbacks;

/* A library may define either or both. */
void elapse_connect(const ElapseCallbacks* callbacks);
void elapse_disconnect(void);

/* ---- Programs that drive a model built with `elapse build --shared` ---- */

typedef struct ElapseModel ElapseModel;

typedef enum ElapseStatus {
  ELAPSE_OK = 0,
  ELAPSE_MISUSE = 2,      /* The call was refused, and changed nothing. */
  ELAPSE_FAILED = 3,      /* The run has ended with an error. */
  ELAPSE_INTERRUPTED = 4, /* The run has been ended by `elapse_interrupt`. */
  ELAPSE_BUSY = 5         /* Another call on this model has not returned yet. */
} ElapseStatus;

/* ELAPSE_C_VERSION of the library. */
int elapse_version(void);
/* A new, independent instance; NULL if none can be made. */
ElapseModel* elapse_open(void);
void elapse_close(ElapseModel* model);
/* Why the last call that gave a status did not give ELAPSE_OK. For NULL, why this thread's open failed. */
const char* elapse_message(const ElapseModel* model);

/* An index counts from 0, and one out of range gives NULL. */
int64_t elapse_parameter_count(const ElapseModel* model);
const char* elapse_parameter_name(const ElapseModel* model, int64_t index);
const char* elapse_parameter_mode(const ElapseModel* model, int64_t index); /* As in its `define`. */
const char* elapse_parameter_default(const ElapseModel* model, int64_t index);

/* Settings are made before a run starts, and hold for all later runs. */
ElapseStatus elapse_set(ElapseModel* model, const char* name, const char* value);
ElapseStatus elapse_set_number(ElapseModel* model, const char* name, double value);
ElapseStatus elapse_set_seed(ElapseModel* model, uint64_t seed, uint64_t replication);
ElapseStatus elapse_set_warm_up(ElapseModel* model, double time);
ElapseStatus elapse_set_memory_limit(ElapseModel* model, uint64_t bytes);

/* Each of these three starts the run, or goes on with it. */
ElapseStatus elapse_run(ElapseModel* model);
/* Pauses when all that is due at or before `time` has run. */
ElapseStatus elapse_run_until(ElapseModel* model, double time);
/* Lets no more time pass, so that `main` goes on to its reports and its end. */
ElapseStatus elapse_finish(ElapseModel* model);
/* Throws the run away, so that the next starts afresh. */
ElapseStatus elapse_reset(ElapseModel* model);
/* Ends the run of a call that is in progress. Any thread or signal handler may use it. */
void elapse_interrupt(ElapseModel* model);
bool elapse_has_ended(const ElapseModel* model);
double elapse_time(const ElapseModel* model);

/* What the run has reported so far. Names and cells are good until it goes on or is reset. */
int64_t elapse_result_count(const ElapseModel* model);
const char* elapse_result_name(const ElapseModel* model, int64_t index);
/* These two also find the present values of global numbers and statistics. */
ElapseStatus elapse_result(ElapseModel* model, const char* name, double* value);
typedef struct ElapseHistogram {
  double low, width;
  int64_t count;
  const double* cells;
} ElapseHistogram;
ElapseStatus elapse_histogram(ElapseModel* model, const char* name, ElapseHistogram* histogram);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
