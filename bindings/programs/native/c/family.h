/* What family.c offers. The library, the keeper and the addon all use it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* What /proc says of a process. */
typedef struct {
  pid_t id, parent;
  /* The letter of its main thread's state. */
  char state;
  /* A main thread that has ended counts as long as any other runs. */
  long thread_count;
  bool has_ended;
  /* The CPU time of the children that it has waited for. */
  uint64_t reaped_cpu_ns;
} Process;

/* Returns false if there is no such process. */
bool read_process(pid_t id, Process *process);
/* The CPU time of all its threads, or 0 once it is gone. */
uint64_t read_cpu_ns(pid_t id);

/* The descendants of a process. */
typedef struct {
  /* Of those that have not ended. */
  unsigned count;
  bool is_running;
  uint64_t cpu_ns;
} Family;

Family survey_family(pid_t root);
