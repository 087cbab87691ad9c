/* Asks the kernel whether the program's threads are all blocked, whatever they are blocked on. */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "process.h"
#include "quiet.h"

/* Linux's clock for the CPU time of any thread in this process. */
static clockid_t cpu_clock(pid_t thread) { return (clockid_t)(~(unsigned)thread << 3 | 6); }

static bool is_blocked(int folder, pid_t thread) {
  char text[128];
  snprintf(text, sizeof text, "%d/stat", thread);
  int file = openat(folder, text, O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  ssize_t size = read(file, text, sizeof text - 1);
  close(file);
  text[size > 0 ? size : 0] = 0;
  /* The state follows the name, which is in parentheses. A main thread that has ended is a zombie. */
  const char *name_end = strrchr(text, ')');
  return name_end && (name_end[2] == 'S' || name_end[2] == 'Z');
}

/* Adds up the other threads' CPU time. Clears `*are_blocked`, if that is given, unless all of them are. */
static uint64_t visit_threads(int folder, bool *are_blocked) {
  _Alignas(struct dirent64) char entries[4096];
  pid_t self = (pid_t)REAL(syscall)(SYS_gettid);
  uint64_t cpu_ns = 0;
  lseek(folder, 0, SEEK_SET);
  for (long size; (size = REAL(syscall)(SYS_getdents64, folder, entries, sizeof entries)) > 0;) {
    for (long at = 0; at < size; at += ((struct dirent64 *)(entries + at))->d_reclen) {
      pid_t thread = atoi(((struct dirent64 *)(entries + at))->d_name);
      struct timespec used;
      if (!thread || thread == self || REAL(clock_gettime)(cpu_clock(thread), &used)) continue;
      cpu_ns += (uint64_t)used.tv_sec * NS_PER_SECOND + used.tv_nsec;
      if (are_blocked && *are_blocked) *are_blocked = is_blocked(folder, thread);
    }
  }
  return cpu_ns;
}

bool are_others_blocked(uint64_t *cpu_ns) {
  static int folder = -1;
  if (folder < 0) folder = open("/proc/self/task", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) give_up("A program with threads needs /proc, which is not mounted.");
  *cpu_ns = visit_threads(folder, NULL);
  /* A thread that waits for the host is blocked only for a moment. */
  bool are_blocked = LOAD(control->turn) == TURN_PROGRAM && !LOAD(control->is_program_asleep);
  /* One thread may wake another between two looks, but not without using the CPU. */
  if (are_blocked) visit_threads(folder, &are_blocked);
  return are_blocked && visit_threads(folder, NULL) == *cpu_ns;
}
