/* What watcher.c offers. */
#pragma once

#include <stdbool.h>

/* Threads may be blocked on something real that cannot be seen. It gets this long before the clock leaps. */
enum { LEAP_NS = 1000000000, BEFORE_LEAP_NS = 20000000 };

/* The program had one thread when the watcher was started. */
extern bool is_watcher_first;
/* Does nothing if it is running. */
void start_watcher(void);
/* For the child of a fork. */
void forget_threads(void);
