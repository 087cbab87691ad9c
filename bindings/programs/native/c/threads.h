/* What threads.c offers. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Threads may be blocked on something real that cannot be seen. It gets this long before the clock leaps. */
enum { LEAP_NS = 1000000000, BEFORE_LEAP_NS = 20000000 };

/* A thread, or a timer, that waits for the virtual clock. */
typedef struct Waiter {
  struct Waiter *next;
  uint64_t until_ns;
  /* A blocked call is tried again after each call of another thread. Vulkan's are the first to be given up. */
  enum { FOR_TIMER, FOR_TIME, FOR_FILES, FOR_WINDOW, FOR_VULKAN } purpose;
  uint64_t seen_call_count;
  /* Ends the wait, unless that is `park`. A timer sets its next `until_ns` here, and is dropped if there is none. */
  void (*wake)(struct Waiter *);
  /* What `wake` needs. */
  void *object;
  int number;
  uint32_t is_woken;
  bool is_hopeless, is_main;
} Waiter;

/* Counts the calls that have ended. */
extern uint64_t call_count;
/* Whether the calling thread may move the clock to `until_ns` by itself. If not, the watcher is running. */
bool is_alone(uint64_t until_ns);
void add_waiter(Waiter *waiter);
/* Takes a `Waiter`, which need not have been added. */
void remove_waiter(void *waiter);
/* Blocks until the waiter is woken. */
void park(Waiter *waiter);
void sleep_until(uint64_t until_ns);
/* Wakes the timers that the clock has passed, as it does when it is read. */
void ring_due_timers(void);
/* For the child of a fork. */
void forget_threads(void);
