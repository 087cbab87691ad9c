/*
 * Joins a process to the host, which serves one process of a run at a time. That is at first the one that it started.
 * If a descendant makes a call before that one does, the first was a launcher, and the descendant takes over.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "family.h"
#include "process.h"

/* A process that makes itself a daemon may end just after its child's first call. */
enum { TAKE_OVER_TRIES = 200, TAKE_OVER_NAP_NS = NS_PER_MS };

/* glibc has this from 2.32 on. */
extern char __libc_single_threaded __attribute__((weak));

char *shared;
Control *control, *timing;
time_t monotonic_start, calendar_start = EPOCH_SECONDS;
bool has_seen_real_time;
static enum { UNKNOWN, NOT_IN_RUN, BYSTANDER, SERVED, LAUNCHER } state;
static uint64_t own_id;
static char memory_path[64];

long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout) {
  return REAL(syscall)(SYS_futex, word, operation, value, timeout);
}

static char *map_memory(size_t size) {
  int file = open(memory_path, O_RDWR | O_CLOEXEC);
  char *memory = file < 0 ? MAP_FAILED : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (file >= 0) close(file);
  return memory == MAP_FAILED ? NULL : memory;
}

/* A process that has given up its privileges can no longer open the file, but can widen what it has mapped of it. */
static char *map_whole_memory(void) {
  const size_t size = (size_t)1 << 32;
  char *memory = map_memory(size) ?: mremap((char *)control - AREA_CONTROL, 0, size, MREMAP_MAYMOVE);
  return memory == MAP_FAILED ? NULL : memory;
}

static void start_serving(void) {
  if (!shared && !(shared = map_whole_memory())) {
    give_up("The program could not map the 4 GiB that it shares with the simulated device: %s. Raise the limit with "
            "ulimit -v unlimited.", strerror(errno));
  }
  timing = control;
  STORE(state, SERVED);
}

/* Other libraries may read the clock before this one's constructor has run, or before there are variables. */
bool is_in_run(void) {
  if (state == UNKNOWN && environ) {
    int saved_error = errno;
    state = NOT_IN_RUN;
    strncpy(memory_path, getenv("SWAPCHAIN_CORE_MEMORY") ?: "", sizeof memory_path - 1);
    char *start = map_memory(AREA_TOKENS);
    if (start) {
      control = (Control *)(start + AREA_CONTROL);
      own_id = getpid();
      state = BYSTANDER;
      if (control->process_id == own_id) start_serving();
    }
    errno = saved_error;
  }
  return state > NOT_IN_RUN;
}

bool is_served(void) {
  /* A launcher's clock goes on from its own last look, since the program may have leapt far ahead by now. */
  static Control private_block;
  if (!is_in_run() || state != SERVED) return false;
  uint64_t now_ns = LOAD(control->now_ns);
  if (LOAD(control->process_id) == own_id) return STORE(private_block.now_ns, now_ns), true;
  timing = &private_block;
  STORE(state, LAUNCHER);
  return false;
}

bool has_virtual_clock(void) { return is_served() || state == LAUNCHER; }

static bool is_alive(pid_t id) {
  Process process;
  return read_process(id, &process) && !process.has_ended;
}

static void nap(void) { REAL(nanosleep)(&(struct timespec){0, TAKE_OVER_NAP_NS}, NULL); }

/* The clocks of a process that has read them go on from there. */
static time_t start_after(clockid_t clock) {
  struct timespec now;
  REAL(clock_gettime)(clock, &now);
  return now.tv_sec + 1 - LOAD(control->now_ns) / NS_PER_SECOND;
}

bool take_over(void) {
  if (!is_in_run()) return false;
  uint64_t old_id = LOAD(control->process_id);
  for (int tries = 0; LOAD(control->has_called) && is_alive(old_id); nap()) {
    if (++tries == TAKE_OVER_TRIES) return STORE(control->has_refused_process, true), false;
  }
  STORE(control->has_called, true);
  if (!__atomic_compare_exchange_n(&control->process_id, &old_id, own_id, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {
    return take_over();
  }
  while (LOAD(control->turn) == TURN_HOST || (LOAD(control->is_settling) && is_alive(old_id))) nap();
  uint64_t own_ns = state == LAUNCHER ? timing->now_ns : 0;
  if (state == BYSTANDER && has_seen_real_time) {
    monotonic_start = start_after(CLOCK_BOOTTIME);
    calendar_start = start_after(CLOCK_REALTIME);
  }
  start_serving();
  move_clock(own_ns);
  return true;
}

void stop_serving(void) {
  own_id = getpid();
  state = BYSTANDER;
}

void give_up(const char *format, ...) {
  bool is_heard = control && control->process_id == own_id;
  va_list args;
  va_start(args, format);
  if (is_heard) vsnprintf((char *)control - AREA_CONTROL + AREA_LAST_WORDS, LAST_WORDS_BYTES, format, args);
  else vfprintf(stderr, format, args), fputc('\n', stderr);
  va_end(args);
  if (is_heard) control->has_given_up = true;
  _exit(1);
}

bool has_threads(void) { return !&__libc_single_threaded || !__libc_single_threaded; }

void move_clock(uint64_t time_ns) {
  uint64_t now_ns = LOAD(timing->now_ns);
  while (now_ns < time_ns &&
         !__atomic_compare_exchange_n(&timing->now_ns, &now_ns, time_ns, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {}
}
