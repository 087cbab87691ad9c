/*
 * Starts the program, and ends it and all its descendants when it exits, when asked to, or when the host dies.
 * Usage: keeper HOST_PID DIRECTORY PRELOAD PROGRAM [ARGUMENT...]
 */
#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "turn.h"

long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout) {
  return syscall(SYS_futex, word, operation, value, timeout);
}

static pid_t parent_of(const char *process) {
  char text[512];
  snprintf(text, sizeof text, "/proc/%s/stat", process);
  FILE *file = fopen(text, "r");
  if (!file) return 0;
  text[fread(text, 1, sizeof text - 1, file)] = 0;
  fclose(file);
  /* The name, in parentheses, is followed by the state and then the parent. */
  const char *name_end = strrchr(text, ')');
  return name_end ? atoi(name_end + 4) : 0;
}

/* Orphans become this process's children, so this also reaches those that have left the process group. */
static void end_descendants(void) {
  for (pid_t reaped; (reaped = waitpid(-1, NULL, WNOHANG)) >= 0;) {
    if (reaped) continue;
    DIR *processes = opendir("/proc");
    if (!processes) return;
    for (struct dirent *entry; (entry = readdir(processes));) {
      if (atoi(entry->d_name) > 0 && parent_of(entry->d_name) == getpid()) kill(atoi(entry->d_name), SIGKILL);
    }
    closedir(processes);
    waitpid(-1, NULL, 0);
  }
}

static void become_program(char *shared, char **argv) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setpgid(0, 0);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  ((Control *)(shared + AREA_CONTROL))->process_id = getpid();
  if (!setenv("LD_PRELOAD", argv[3], 1) && !chdir(argv[2])) execv(argv[4], argv + 4);
  snprintf(shared + AREA_LAST_WORDS, 256, "The program could not be started: %s.", strerror(errno));
  _exit(127);
}

/* Returns the program's status, having killed it if a signal asked for that. */
static int wait_for_end(pid_t program, const sigset_t *signals) {
  int status = 0;
  for (pid_t reaped; (reaped = waitpid(-1, &status, WNOHANG)) != program;) {
    if (reaped <= 0 && sigwaitinfo(signals, NULL) == SIGTERM) kill(program, SIGKILL);
  }
  return status;
}

int main(int argc, char **argv) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGCHLD);
  sigprocmask(SIG_BLOCK, &signals, NULL);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  char *shared = mmap(NULL, AREA_TOKENS, PROT_READ | PROT_WRITE, MAP_SHARED, MEMORY_FILE, 0);
  if (argc < 5 || shared == MAP_FAILED || getppid() != atoi(argv[1])) return 1;

  pid_t program = fork();
  if (program < 0) return 1;
  if (!program) become_program(shared, argv);
  Control *control = (Control *)(shared + AREA_CONTROL);
  control->exit_status = wait_for_end(program, &signals);
  end_descendants();
  STORE(control->turn, TURN_ENDED);
  call_futex(&control->turn, FUTEX_WAKE, EVERY_WAITER, NULL);
  return 0;
}
