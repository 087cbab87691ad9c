/* What threads.c offers. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* A thread that waits for the virtual clock. */
typedef struct Waiter {
  struct Waiter *next;
  uint64_t until_ns;
  /* A blocked call is tried again after each call of another thread. Vulkan's are the first to be given up. */
  enum { FOR_TIME, FOR_WINDOW, FOR_VULKAN } purpose;
  uint64_t seen_call_count;
  /* What the thread is blocked on besides, if anything. */
  pthread_cond_t *condition;
  void *futex;
  int futex_flags;
  uint32_t is_woken;
  bool is_hopeless;
} Waiter;

/* Counts the calls that have ended. */
extern uint64_t call_count;
void add_waiter(Waiter *waiter);
void remove_waiter(Waiter *waiter);
/* Blocks until the waiter is woken. */
void park(Waiter *waiter);
void sleep_until(uint64_t until_ns);
