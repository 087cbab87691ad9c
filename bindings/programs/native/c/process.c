/* Joins the program to its host. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "process.h"

/* glibc has this from 2.32 on. */
extern char __libc_single_threaded __attribute__((weak));

char *shared;
Control *control;
static enum { UNKNOWN, SERVED, NOT_SERVED } state;

long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout) {
  return REAL(syscall)(SYS_futex, word, operation, value, timeout);
}

static bool attach(void) {
  const size_t size = (size_t)1 << 32;
  struct stat file;
  if (fstat(MEMORY_FILE, &file) || (size_t)file.st_size != size) return false;
  shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, MEMORY_FILE, 0);
  if (shared == MAP_FAILED) return false;
  control = (Control *)(shared + AREA_CONTROL);
  if (control->process_id == (uint64_t)getpid()) return true;
  munmap(shared, size);
  return false;
}

/* Constructors of other libraries may read the clock before this one's has run. */
bool is_served(void) {
  if (state == UNKNOWN) {
    state = NOT_SERVED;
    if (attach()) state = SERVED;
  }
  return state == SERVED;
}

void give_up(const char *format, ...) {
  va_list args;
  va_start(args, format);
  if (is_served()) vsnprintf(shared + AREA_LAST_WORDS, LAST_WORDS_BYTES, format, args);
  else vfprintf(stderr, format, args), fputc('\n', stderr);
  va_end(args);
  _exit(1);
}

void stop_serving(void) { state = NOT_SERVED; }

bool has_threads(void) { return !&__libc_single_threaded || !__libc_single_threaded; }

void move_clock(uint64_t time_ns) {
  uint64_t now_ns = LOAD(control->now_ns);
  while (now_ns < time_ns &&
         !__atomic_compare_exchange_n(&control->now_ns, &now_ns, time_ns, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {}
}
