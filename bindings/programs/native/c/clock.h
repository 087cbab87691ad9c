/* What clock.c offers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

bool is_virtual(clockid_t clock);
bool is_valid(const struct timespec *time);
uint64_t to_ns(time_t seconds, long nanoseconds);
struct timespec to_timespec(uint64_t time_ns);
/* The virtual time at which `clock` shows `time`. */
uint64_t deadline_at(clockid_t clock, const struct timespec *time);
uint64_t deadline_after(time_t seconds, long nanoseconds);
/* What is left until a virtual time, or 0. */
struct timespec time_until(uint64_t until_ns);
