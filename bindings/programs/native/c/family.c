/* Asks /proc about a process and its descendants. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "family.h"
#include "listing.h"

enum { MAX_FAMILY = 256 };

bool read_process(pid_t id, Process *process) {
  char text[512];
  snprintf(text, sizeof text, "/proc/%d/stat", id);
  /* The fields, which proc_pid_stat(5) lists, follow the name in parentheses. */
  const char *fields = read_text(AT_FDCWD, text, text, sizeof text) ? strrchr(text, ')') : NULL;
  long user_ticks, system_ticks;
  if (!fields || sscanf(fields, ") %c %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %ld %ld %*s %*s %ld",
                        &process->state, &process->parent, &user_ticks, &system_ticks, &process->thread_count) != 5) {
    return false;
  }
  process->id = id;
  process->has_ended = strchr("ZX", process->state) && process->thread_count <= 1;
  process->reaped_cpu_ns = (user_ticks + system_ticks) * (1000000000 / sysconf(_SC_CLK_TCK));
  return true;
}

uint64_t read_cpu_ns(pid_t id) {
  clockid_t clock;
  struct timespec used;
  if (clock_getcpuclockid(id, &clock) || clock_gettime(clock, &used)) return 0;
  return used.tv_sec * 1000000000ull + used.tv_nsec;
}

static pid_t newest_process(void) {
  char text[128];
  return read_text(AT_FDCWD, "/proc/loadavg", text, sizeof text) && strrchr(text, ' ') ? atoi(strrchr(text, ' ')) : 0;
}

/* Adds the processes from `first` to `last` whose parents are among `members`. */
static void gather(Listing *all, pid_t first, pid_t last, pid_t *members, size_t *count, Family *family) {
  for (pid_t id; (id = next_number(all)) >= 0;) {
    Process process;
    if (id < first || id > last || *count == MAX_FAMILY || !read_process(id, &process)) continue;
    size_t index = 0;
    while (index < *count && members[index] != process.parent) index++;
    if (index == *count) continue;
    members[(*count)++] = id;
    family->count += !process.has_ended;
    family->is_running |= process.state == 'R' || process.state == 'D';
    family->cpu_ns += read_cpu_ns(id) + process.reaped_cpu_ns;
  }
}

/* Not every kernel lists a process's children. Ids are given out in order, so parents come before their children. */
Family survey_family(pid_t root) {
  Family family = {0};
  Process process;
  Listing all;
  if (!read_process(root, &process) || !open_listing(&all, "/proc")) return family;
  family.cpu_ns = process.reaped_cpu_ns;
  pid_t members[MAX_FAMILY] = {root}, newest = newest_process();
  size_t count = 1;
  gather(&all, root + 1, INT32_MAX, members, &count, &family);
  /* The ids have started again from the bottom. */
  if (newest < root) gather(&all, 1, newest, members, &count, &family);
  close(all.folder);
  return family;
}
