/* What process.c offers. */
#pragma once

#include "real.h"
#include "turn.h"

enum { LAST_WORDS_BYTES = AREA_TOKENS - AREA_LAST_WORDS };

extern char *shared;
extern Control *control;
/* Holds this process's clock. It is `control` until another process takes the host over, and then a private block. */
extern Control *timing;
/* The seconds that the monotonic clock and the calendar show at virtual time 0. */
extern time_t monotonic_start, calendar_start;
/* Set by whoever shows this process the real time. */
extern bool has_seen_real_time;

/* Whether this process was started by the host, or descends from one that was. */
bool is_in_run(void);
/* Whether it is the one process that the host serves now. */
bool is_served(void);
/* Whether it is served, or once was. */
bool has_virtual_clock(void);
/* Becomes the process that is served, unless another has made calls and is still running. Returns whether it did. */
bool take_over(void);
/* For the child of a fork. */
void stop_serving(void);
bool has_threads(void);
/* Moves the clock on to `time_ns`, unless it is past that. */
void move_clock(uint64_t time_ns);
/* Ends the program at a limit of ours, with a reason for the host to report. */
__attribute__((noreturn, format(printf, 1, 2))) void give_up(const char *format, ...);
