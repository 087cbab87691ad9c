/* What threads.c offers. */
#pragma once

#include "waiters.h"
#include "watcher.h"

/* Whether the calling thread may move the clock to `until_ns` by itself. If not, the watcher is running. */
bool is_alone(uint64_t until_ns);
void add_waiter(Waiter *waiter);
/* Blocks until the waiter is woken. */
void park(Waiter *waiter);
void sleep_until(uint64_t until_ns);
