/* What caller.sim does. Usage: caller LIBRARY CALLS */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  void* library = argc == 3 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (library == NULL) return EXIT_FAILURE;
  int64_t (*step)(int64_t, double) = (int64_t (*)(int64_t, double))dlsym(library, "step");
  const int64_t calls = atoll(argv[2]);
  int64_t total = 0;
  for (int64_t call = 1; call <= calls; ++call) total = step(total, 0.5);
  printf("%lld\n", (long long)total);
  return EXIT_SUCCESS;
}
