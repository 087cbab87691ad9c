/* Passes the turn between two processes, through a futex in the control block. */
#ifndef SWAPCHAIN_CORE_TURN_H
#define SWAPCHAIN_CORE_TURN_H

#include <sched.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <time.h>

#include "generated/protocol.h"

/* As in <linux/futex.h>, which not every machine with a compiler has. */
enum { FUTEX_WAIT = 0, FUTEX_WAKE = 1, FUTEX_WAIT_BITSET = 9, FUTEX_PRIVATE = 128, FUTEX_REAL_TIME = 256 };
enum { SPIN_ROUNDS = 1500, MAX_SPIN_CREDIT = 16, WAITS_BETWEEN_TRIALS = 64, EVERY_WAITER = 0x7fffffff };

#define LOAD(place) __atomic_load_n(&(place), __ATOMIC_SEQ_CST)
#define STORE(place, value) __atomic_store_n(&(place), (value), __ATOMIC_SEQ_CST)
#define ADD(place, value) __atomic_add_fetch(&(place), (value), __ATOMIC_SEQ_CST)

/* The library replaces `syscall`, so each user of this file says how to reach the kernel. */
long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout);

/* Spinning is several times as fast as sleeping while the other side has a core, and pure waste while it has none. */
typedef struct {
  int credit;
  unsigned wait_count;
  /* The other side last ran on this CPU, as it mostly has in a matrix. */
  bool shares_cpu;
} Spinner;

static inline bool spin_while(Spinner *spinner, Control *control, uint64_t turn) {
  if (spinner->shares_cpu) return LOAD(control->turn) != turn;
  if (spinner->credit <= 0 && ++spinner->wait_count % WAITS_BETWEEN_TRIALS) return false;
  for (int round = 0; round < SPIN_ROUNDS; round++) {
    if (LOAD(control->turn) != turn) {
      if (spinner->credit < MAX_SPIN_CREDIT) spinner->credit++;
      return true;
    }
#if defined(__x86_64__)
    __asm__ volatile("pause");
#else
    __asm__ volatile("isb");
#endif
  }
  spinner->credit = spinner->credit > 4 ? spinner->credit - 4 : 0;
  return false;
}

/* Waits once for the turn to be other than `turn`. A signal or the timeout may end the wait early. */
static inline void sleep_while(Control *control, uint64_t turn, uint64_t *is_asleep, const struct timespec *timeout) {
  STORE(*is_asleep, 1);
  call_futex(&control->turn, FUTEX_WAIT, (uint32_t)turn, timeout);
  STORE(*is_asleep, 0);
}

/* Does nothing once the program has ended. */
static inline void pass_turn(Spinner *spinner, Control *control, uint64_t from, uint64_t to, uint64_t *is_other_asleep) {
  uint64_t cpu = sched_getcpu();
  spinner->shares_cpu = cpu == control->passed_on_cpu;
  control->passed_on_cpu = cpu;
  __atomic_compare_exchange_n(&control->turn, &from, to, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  if (LOAD(*is_other_asleep)) call_futex(&control->turn, FUTEX_WAKE, EVERY_WAITER, NULL);
}

#endif
