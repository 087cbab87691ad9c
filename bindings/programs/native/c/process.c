/* Joins the program to its host, and leaves word of how it dies. */
#include <execinfo.h>
#include <link.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "library.h"

enum { LAST_WORDS_BYTES = AREA_TOKENS - AREA_LAST_WORDS, MAX_FRAMES = 32 };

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

/* Writes a line for each frame: a tab, the offset in its file, a tab and the file, which is empty for the program. */
static void leave_stack(int signal_number) {
  void *frames[MAX_FRAMES];
  int count = is_served() ? backtrace(frames, MAX_FRAMES) : 0;
  /* The first two are this function and the kernel's way back from it. */
  for (int i = 2, used = 0; i < count && used < LAST_WORDS_BYTES; i++) {
    Dl_info info;
    struct link_map *file;
    /* A return address may be just past the end of its function. */
    char *address = (char *)frames[i] - (i > 2);
    if (!dladdr1(address, &info, (void **)&file, RTLD_DL_LINKMAP)) continue;
    size_t offset = (size_t)address - file->l_addr;
    used += snprintf(shared + AREA_LAST_WORDS + used, LAST_WORDS_BYTES - used, "\t%zu\t%s\n", offset, file->l_name);
  }
  raise(signal_number);
}

static void watch_for_crashes(void) {
  /* The first call loads the unwinder, which cannot be done with a broken heap. */
  backtrace((void *[1]){0}, 1);
  const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
    struct sigaction old, action = {.sa_handler = leave_stack, .sa_flags = SA_RESETHAND | SA_NODEFER};
    if (!sigaction(fatal[i], NULL, &old) && old.sa_handler == SIG_DFL) sigaction(fatal[i], &action, NULL);
  }
}

static void stop_serving(void) { state = NOT_SERVED; }

__attribute__((constructor)) static void start(void) {
  if (!is_served()) return;
  /* A pipe is fully buffered, so a crash would lose the lines that explain it. */
  setvbuf(stdout, NULL, _IOLBF, 0);
  pthread_atfork(NULL, NULL, stop_serving);
  watch_for_crashes();
  /* The first entry greets the host. */
  enter_channel();
  leave_channel();
}
