/* How a thread waits for the virtual clock: by moving it, if it is alone, and else by waiting for the watcher. */
#include <errno.h>
#include <unistd.h>

#include "channel.h"
#include "outside.h"
#include "threads.h"

bool is_alone(uint64_t until_ns) {
  bool has_company = has_threads() || look_outside(until_ns).is_open;
  if (has_company) start_watcher();
  return !has_company;
}

void add_waiter(Waiter *waiter) {
  start_watcher();
  list_waiter(waiter);
}

void park(Waiter *waiter) {
  int saved_error = errno;
  add_waiter(waiter);
  while (!LOAD(waiter->is_woken)) call_futex(&waiter->is_woken, FUTEX_WAIT | FUTEX_PRIVATE, 0, NULL);
  remove_waiter(waiter);
  errno = saved_error;
}

void sleep_until(uint64_t until_ns) {
  if (!is_alone(until_ns)) return park(&(Waiter){.until_ns = until_ns, .purpose = FOR_TIME});
  if (timing->has_peer && until_ns > LOAD(timing->now_ns)) settle_peer(false);
  if (until_ns < NEVER) move_clock(until_ns);
  else pause();
}
