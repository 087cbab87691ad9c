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

typedef struct {
  void *frames[MAX_FRAMES];
  int count;
} Stack;

static Stack take_stack(void) {
  Stack stack;
  stack.count = backtrace(stack.frames, MAX_FRAMES);
  return stack;
}

/* The frame that the outermost signal interrupted, or 0. Handlers return through the code that sigaction names. */
static int find_interrupted(const Stack *stack) {
  struct sigaction action;
  int at = sigaction(SIGSEGV, NULL, &action) ? 0 : stack->count - 1;
  while (at > 0 && stack->frames[at - 1] != (void *)action.sa_restorer) at--;
  return at;
}

/* Writes a line for each frame from `first` on: the offset in its file, a tab and the file. */
static void leave_stack(const Stack *stack, int first) {
  for (int i = first, used = 0; i < stack->count && used < LAST_WORDS_BYTES; i++) {
    Dl_info info;
    struct link_map *file;
    /* A return address may be just past the end of its function. */
    char *address = (char *)stack->frames[i] - (i > first);
    if (!dladdr1(address, &info, (void **)&file, RTLD_DL_LINKMAP)) continue;
    size_t offset = (size_t)address - file->l_addr;
    const char *path = *file->l_name ? file->l_name : executable;
    used += snprintf(shared + AREA_LAST_WORDS + used, LAST_WORDS_BYTES - used, "%zu\t%s\n", offset, path);
  }
}

/* A crash reporter ends the program from its handler, where the signal is blocked. Returns whether this is one. */
static bool note_handled_fault(void) {
  sigset_t blocked;
  sigprocmask(SIG_BLOCK, NULL, &blocked);
  int fault = sigismember(&blocked, SIGSEGV) ? SIGSEGV : sigismember(&blocked, SIGBUS) ? SIGBUS : SIGFPE;
  if (!sigismember(&blocked, fault)) return false;
  Stack stack = take_stack();
  int first = find_interrupted(&stack);
  if (!first) return false;
  control->served_status = fault;
  leave_stack(&stack, first);
  return true;
}

/* Whether this handler interrupted another. */
static bool is_nested(const Stack *stack) {
  Stack inner = *stack;
  inner.count = find_interrupted(stack);
  return inner.count && find_interrupted(&inner);
}

static void note_signal(int signal_number) {
  if (may_report()) {
    Stack stack = take_stack();
    if (!is_nested(&stack) || !note_handled_fault()) {
      control->served_status = signal_number;
      leave_stack(&stack, find_interrupted(&stack));
    }
  }
  raise(signal_number);
}

static void note_sanitizer(void) {
  if (!may_report()) return;
  control->has_sanitizer_report = true;
  Stack stack = take_stack();
  leave_stack(&stack, 0);
}

static void note_exit(int code, void *unused) {
  /* The child of a vfork shares this memory. */
  if (may_report() && control->process_id == (uint64_t)getpid() && !control->has_given_up && !note_handled_fault()) {
    control->served_status = W_EXITCODE(code & 0xff, 0);
  }
}

EXPORT void _exit(int code) {
  note_exit(code, NULL);
  REAL(_exit)(code);
  __builtin_unreachable();
}

EXPORT void _Exit(int code) { _exit(code); }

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
