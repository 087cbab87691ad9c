/* Runs as the library is loaded into each process of a run, in place of the Vulkan loader. */
#include <pthread.h>

#include "calls.h"
#include "channel.h"
#include "exec.h"
#include "raw_calls.h"
#include "threads.h"

static void start_afresh(void) {
  stop_serving();
  reset_channel();
  forget_threads();
}

__attribute__((constructor)) static void start(void) {
  if (!is_in_run()) return;
  keep_variables();
  catch_raw_calls();
  pthread_atfork(NULL, NULL, start_afresh);
  if (!is_served()) return;
  /* It may have replaced a program that had made calls, and be a launcher itself. */
  control->has_called = false;
  enter_channel();
  greet_host();
  leave_channel();
}
