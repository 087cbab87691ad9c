/* The list of the threads and timers that wait for the virtual clock. */
#include <unistd.h>

#include "process.h"
#include "waiters.h"

uint64_t call_count;
uint32_t change_count;
Waiter *waiters;
pthread_mutex_t waiters_lock = PTHREAD_MUTEX_INITIALIZER;

static void unlink_waiter(Waiter *waiter) {
  Waiter **place = &waiters;
  while (*place && *place != waiter) place = &(*place)->next;
  if (*place) STORE(*place, waiter->next);
}

void wake(Waiter *waiter) {
  if (waiter->purpose != FOR_TIMER) STORE(waiter->is_woken, 1);
  if (waiter->wake) waiter->wake(waiter);
  else call_futex(&waiter->is_woken, FUTEX_WAKE | FUTEX_PRIVATE, 1, NULL);
  if (waiter->purpose == FOR_TIMER && waiter->until_ns >= NEVER) unlink_waiter(waiter);
}

uint64_t due_ns(const Waiter *waiter) {
  bool is_stale = waiter->purpose >= FOR_WINDOW && waiter->seen_call_count != LOAD(call_count);
  return is_stale || waiter->is_woken ? 0 : waiter->until_ns;
}

Waiter *find_next(void) {
  Waiter *next = waiters;
  for (Waiter *other = waiters; other; other = other->next) {
    bool are_endless = due_ns(other) >= NEVER && due_ns(next) >= NEVER;
    if (are_endless ? other->purpose > next->purpose : due_ns(other) < due_ns(next)) next = other;
  }
  return next;
}

void list_waiter(Waiter *waiter) {
  waiter->is_main = waiter->purpose != FOR_TIMER && REAL(syscall)(SYS_gettid) == getpid();
  waiter->next = NULL;
  waiter->is_woken = 0;
  pthread_mutex_lock(&waiters_lock);
  Waiter **end = &waiters;
  while (*end) end = &(*end)->next;
  STORE(*end, waiter);
  ADD(change_count, 1);
  pthread_mutex_unlock(&waiters_lock);
  call_futex(&change_count, FUTEX_WAKE | FUTEX_PRIVATE, 1, NULL);
}

void remove_waiter(void *waiter) {
  pthread_mutex_lock(&waiters_lock);
  unlink_waiter(waiter);
  ADD(change_count, 1);
  pthread_mutex_unlock(&waiters_lock);
}

void ring_due_timers(void) {
  if (!LOAD(waiters)) return;
  pthread_mutex_lock(&waiters_lock);
  for (Waiter *waiter = waiters; waiter; waiter = waiter->next) {
    if (waiter->purpose == FOR_TIMER && waiter->until_ns <= LOAD(timing->now_ns)) wake(waiter);
  }
  pthread_mutex_unlock(&waiters_lock);
}
