/* Finds the number of tellers that costs least, counting their wages and the customers' time.

     elapse build --shared ../staffing.sim -o libstaffing.so
     cc best_staffing.c -L. -lstaffing -Wl,-rpath,'$ORIGIN' -o best_staffing && ./best_staffing */
#include <stdio.h>
#include <stdlib.h>

#include "staffing.h"

static const double wage = 30, cost_of_waiting = 40;
static const int replications = 40;

static void check(ElapseModel* model, ElapseStatus status) {
  if (status == ELAPSE_OK) return;
  fprintf(stderr, "%s\n", elapse_message(model));
  exit(EXIT_FAILURE);
}

/* Every candidate meets the same customers, since it gets the same replications. */
static double cost_with(ElapseModel* model, int tellers) {
  double total = 0;
  for (int replication = 1; replication <= replications; ++replication) {
    double queue = 0;
    check(model, elapse_reset(model));
    check(model, elapse_set_number(model, "Tellers", tellers));
    check(model, elapse_set_seed(model, 1, replication));
    check(model, elapse_run(model));
    check(model, elapse_result(model, "queue", &queue));
    total += queue;
  }
  return wage * tellers + cost_of_waiting * total / replications;
}

int main(void) {
  ElapseModel* model = staffing_open();
  check(model, elapse_set_warm_up(model, 120));
  int best = 0;
  double least = 0;
  /* The cost falls and then rises, so the first rise ends the search. */
  for (int tellers = 1;; ++tellers) {
    const double cost = cost_with(model, tellers);
    printf("tellers: %d, cost: %.1f\n", tellers, cost);
    if (best != 0 && cost > least) break;
    best = tellers;
    least = cost;
  }
  printf("best: %d tellers\n", best);
  elapse_close(model);
  return EXIT_SUCCESS;
}
