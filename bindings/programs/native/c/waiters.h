/* What waiters.c offers. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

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
/* Counts the changes of the list. */
extern uint32_t change_count;
/* In the order in which they came. */
extern Waiter *waiters;
extern pthread_mutex_t waiters_lock;

/* These three need the lock. */
void wake(Waiter *waiter);
/* When the waiter is to go on. One that was woken, and missed it, is woken again. */
uint64_t due_ns(const Waiter *waiter);
Waiter *find_next(void);

void list_waiter(Waiter *waiter);
/* Takes a `Waiter`, which need not be on the list. */
void remove_waiter(void *waiter);
/* Wakes the timers that the clock has passed, as it does when it is read. */
void ring_due_timers(void);
