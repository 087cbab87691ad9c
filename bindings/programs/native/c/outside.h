/* What outside.c offers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What the program may be waiting for beyond its own threads. */
typedef struct {
  /* It has a child process, a network connection or a named pipe. */
  bool is_open;
  /* A child wants the CPU now. */
  bool is_running;
  uint64_t children_cpu_ns;
} Outside;

/* Looks before the clock moves to `until_ns`. */
Outside look_outside(uint64_t until_ns);
