/* Next to no work, so that the call is what is timed. */
#include <stdint.h>

int64_t step(int64_t total, double weight) { return total + (weight > 0); }
