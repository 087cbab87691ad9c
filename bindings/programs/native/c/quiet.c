/* Asks the kernel whether the program's threads are all blocked, whatever they are blocked on. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "listing.h"
#include "process.h"
#include "quiet.h"

/* Linux's clock for the CPU time of any thread in this process. */
static clockid_t cpu_clock(pid_t thread) { return (clockid_t)(~(unsigned)thread << 3 | 6); }

static bool is_blocked(int folder, pid_t thread) {
  char text[128];
  snprintf(text, sizeof text, "%d/stat", thread);
  if (!read_text(folder, text, text, sizeof text)) return false;
  /* The state follows the name, which is in parentheses. A main thread that has ended is a zombie. */
  const char *name_end = strrchr(text, ')');
  return name_end && (name_end[2] == 'S' || name_end[2] == 'Z');
}

/* Adds up the other threads' CPU time. Clears `*are_blocked`, if that is given, unless all of them are. */
static uint64_t visit_threads(Listing *threads, bool *are_blocked) {
  pid_t self = (pid_t)REAL(syscall)(SYS_gettid);
  uint64_t cpu_ns = 0;
  for (pid_t thread; (thread = next_number(threads)) >= 0;) {
    struct timespec used;
    if (thread == self || REAL(clock_gettime)(cpu_clock(thread), &used)) continue;
    cpu_ns += (uint64_t)used.tv_sec * NS_PER_SECOND + used.tv_nsec;
    if (are_blocked && *are_blocked) *are_blocked = is_blocked(threads->folder, thread);
  }
  return cpu_ns;
}

bool are_others_blocked(uint64_t *cpu_ns) {
  /* It is opened each time, since a program may close every file that it does not know. */
  Listing threads;
  if (!open_listing(&threads, "/proc/self/task")) {
    give_up("The program's threads cannot be listed in /proc: %s. Mount it, or raise ulimit -n.", strerror(errno));
  }
  *cpu_ns = visit_threads(&threads, NULL);
  /* A thread that waits for the host, or for it to read, is blocked only for a while. */
  bool are_blocked =
      LOAD(timing->turn) == TURN_PROGRAM && !LOAD(timing->is_program_asleep) && !LOAD(timing->is_passing_output);
  /* One thread may wake another between two looks, but not without using the CPU. */
  if (are_blocked) visit_threads(&threads, &are_blocked);
  are_blocked = are_blocked && visit_threads(&threads, NULL) == *cpu_ns;
  close(threads.folder);
  return are_blocked;
}
