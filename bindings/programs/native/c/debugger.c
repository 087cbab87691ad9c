/* What a debugger and the host use of the program's process under --debug. cli/run/debugger.ts has the same names. */
#include <execinfo.h>
#include <sys/prctl.h>
#include <time.h>

#include "real.h"

enum { MAX_OWN_FRAMES = 32, NAP_NS = 10 * NS_PER_MS };

/* The debugger sets this once its breakpoint is in place. */
EXPORT volatile int swapchain_core_is_watched;
/* At that breakpoint: how many frames up the program's call is. */
EXPORT volatile int swapchain_core_depth;

EXPORT void swapchain_core_await_debugger(unsigned long host_id) {
  /* Under Yama, only an ancestor could otherwise attach. This admits the host's children. */
  prctl(PR_SET_PTRACER, host_id, 0, 0, 0);
  while (!swapchain_core_is_watched) REAL(nanosleep)(&(struct timespec){0, NAP_NS}, NULL);
}

/* The breakpoint. */
EXPORT __attribute__((noinline)) void swapchain_core_mistake(void) { __asm__ volatile(""); }

static void *base_of(void *address) {
  Dl_info info;
  return dladdr(address, &info) ? info.dli_fbase : NULL;
}

EXPORT void swapchain_core_stop(void) {
  void *frames[MAX_OWN_FRAMES], *own = base_of((void *)&swapchain_core_depth);
  int count = backtrace(frames, MAX_OWN_FRAMES), first = 0;
  /* A sanitizer adds a frame of its own. */
  while (first < count && base_of(frames[first]) != own) first++;
  int end = first;
  while (end < count && base_of(frames[end]) == own) end++;
  swapchain_core_depth = end - first + 1;
  swapchain_core_mistake();
  /* A tail call would take this frame off the stack. */
  __asm__ volatile("");
}
