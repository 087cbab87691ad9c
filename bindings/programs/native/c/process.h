/* What process.c offers. */
#pragma once

#include "real.h"
#include "turn.h"

enum { LAST_WORDS_BYTES = AREA_TOKENS - AREA_LAST_WORDS };

extern char *shared;
extern Control *control;
/* Whether this is the process that the host serves, and not one that it started. */
bool is_served(void);
void stop_serving(void);
bool has_threads(void);
/* Moves the clock on to `time_ns`, unless it is past that. */
void move_clock(uint64_t time_ns);
/* Ends the program, with a reason for the host to report. */
__attribute__((noreturn, format(printf, 1, 2))) void give_up(const char *format, ...);
