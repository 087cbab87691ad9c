/* Runs as the library is loaded into the program, in place of the Vulkan loader. */
#include <pthread.h>
#include <stdio.h>

#include "calls.h"
#include "channel.h"
#include "crash.h"

__attribute__((constructor)) static void start(void) {
  if (!is_served()) return;
  /* A pipe is fully buffered, so a crash would lose the lines that explain it. */
  setvbuf(stdout, NULL, _IOLBF, 0);
  pthread_atfork(NULL, NULL, stop_serving);
  watch_for_crashes();
  reach_host();
  leave_channel();
}
