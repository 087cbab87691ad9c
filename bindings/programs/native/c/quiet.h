/* What quiet.c offers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Whether all other threads are blocked. `cpu_ns` gets the CPU time that they have used. */
bool are_others_blocked(uint64_t *cpu_ns);
