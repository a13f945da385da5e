/* The library that ovens.sim calls. */
#include <math.h>
#include <stdio.h>

#include "ovens.h"

static const double flame = 250;
static const ElapseCallbacks* model;
static long steps;

void elapse_connect(const ElapseCallbacks* callbacks) {
  model = callbacks;
  steps = 0;
}

void elapse_disconnect(void) { printf("heat: %ld steps\n", steps); }

void heat(Oven* oven, double duration) {
  if (oven->Lag <= 0) model->fail("the %s oven needs a lag above 0", elapse_text(oven->Name));
  oven->Temperature = flame - (flame - oven->Temperature) * exp(-duration / oven->Lag);
  model->changed(&oven->Temperature);
  ++steps;
}

const char* status(Oven* oven) {
  return model->make_text("the %s oven is at %.1f degrees at time %g", elapse_text(oven->Name),
                          oven->Temperature, model->now());
}
