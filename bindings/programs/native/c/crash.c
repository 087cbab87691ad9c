/* Leaves word of how the program dies. */
#include <execinfo.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>

#include "crash.h"
#include "process.h"

enum { MAX_FRAMES = 32 };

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

void watch_for_crashes(void) {
  /* The first call loads the unwinder, which cannot be done with a broken heap. */
  backtrace((void *[1]){0}, 1);
  const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
    struct sigaction old, action = {.sa_handler = leave_stack, .sa_flags = SA_RESETHAND | SA_NODEFER};
    if (!sigaction(fatal[i], NULL, &old) && old.sa_handler == SIG_DFL) sigaction(fatal[i], &action, NULL);
  }
}
