/* Leaves word of how the program ends. The host cannot otherwise see that for one which a launcher started. */
#include <execinfo.h>
#include <limits.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "crash.h"
#include "process.h"

enum { MAX_FRAMES = 48, SIGNAL_STACK_BYTES = 64 << 10 };

void __sanitizer_set_death_callback(void (*callback)(void)) __attribute__((weak));

static char executable[PATH_MAX];

/* The first crash of a run stands, whatever a launcher starts afterwards. */
static bool may_report(void) { return is_served() && !WTERMSIG(control->served_status) && !control->has_sanitizer_report; }

/* Writes a line for each frame from `first` on: the offset in its file, a tab and the file. */
static inline __attribute__((always_inline)) void leave_stack(int first) {
  void *frames[MAX_FRAMES];
  int count = backtrace(frames, MAX_FRAMES);
  for (int i = first, used = 0; i < count && used < LAST_WORDS_BYTES; i++) {
    Dl_info info;
    struct link_map *file;
    /* A return address may be just past the end of its function. */
    char *address = (char *)frames[i] - (i > first);
    if (!dladdr1(address, &info, (void **)&file, RTLD_DL_LINKMAP)) continue;
    size_t offset = (size_t)address - file->l_addr;
    const char *path = *file->l_name ? file->l_name : executable;
    used += snprintf(shared + AREA_LAST_WORDS + used, LAST_WORDS_BYTES - used, "%zu\t%s\n", offset, path);
  }
}

static void note_signal(int signal_number) {
  if (may_report()) {
    control->served_status = signal_number;
    /* The first two are this function and the kernel's way back from it. */
    leave_stack(2);
  }
  raise(signal_number);
}

static void note_sanitizer(void) {
  if (!may_report()) return;
  control->has_sanitizer_report = true;
  leave_stack(1);
}

static void note_exit(int code, void *unused) {
  if (may_report()) control->served_status = W_EXITCODE(code & 0xff, 0);
}

void watch_for_ending(void) {
  if (may_report()) control->served_status = 0;
  if (*executable || readlink("/proc/self/exe", executable, sizeof executable - 1) < 0) return;
  /* The first call loads the unwinder, which cannot be done with a broken heap. */
  backtrace((void *[1]){0}, 1);
  on_exit(note_exit, NULL);
  if (__sanitizer_set_death_callback) __sanitizer_set_death_callback(note_sanitizer);
  /* A stack that has overflowed has no room for the handler. */
  static char spare[SIGNAL_STACK_BYTES];
  stack_t stack;
  if (!sigaltstack(NULL, &stack) && stack.ss_flags & SS_DISABLE) sigaltstack(&(stack_t){spare, 0, sizeof spare}, NULL);
  const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
    struct sigaction old, action = {.sa_handler = note_signal, .sa_flags = SA_RESETHAND | SA_NODEFER | SA_ONSTACK};
    if (!sigaction(fatal[i], NULL, &old) && old.sa_handler == SIG_DFL) sigaction(fatal[i], &action, NULL);
  }
}
