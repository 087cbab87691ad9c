/*
 * Starts the program, and ends it and all its descendants when it exits, when asked to, or when the host dies.
 * Meanwhile it tells the host how much CPU time they use.
 * Usage: keeper HOST_PID DIRECTORY PRELOAD PROGRAM [ARGUMENT...]
 */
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

#include "family.h"
#include "listing.h"
#include "turn.h"

enum { LOOK_NS = 50000000 };
/* A launcher may leave the program to start in the background. Processes that only sleep get this many looks. */
enum { LOOKS_AFTER_LAUNCHER = 60 };

long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout) {
  return syscall(SYS_futex, word, operation, value, timeout);
}

/* Orphans become this process's children, so this also reaches those that have left the process group. */
static void end_descendants(void) {
  for (pid_t reaped; (reaped = waitpid(-1, NULL, WNOHANG)) >= 0;) {
    if (reaped) continue;
    Listing all;
    if (!open_listing(&all, "/proc")) return;
    Process process;
    for (pid_t id; (id = next_number(&all)) >= 0;) {
      if (read_process(id, &process) && process.parent == getpid()) kill(id, SIGKILL);
    }
    close(all.folder);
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
  Control *control = (Control *)(shared + AREA_CONTROL);
  control->process_id = getpid();
  /* A path, unlike an open file, reaches a process whose parent closes all that it does not know. */
  char memory[64];
  snprintf(memory, sizeof memory, "/proc/%d/fd/%d", getppid(), MEMORY_FILE);
  close(MEMORY_FILE);
  if (!setenv("SWAPCHAIN_CORE_MEMORY", memory, 1) && !setenv("LD_PRELOAD", argv[3], 1) && !chdir(argv[2])) {
    execv(argv[4], argv + 4);
  }
  control->has_given_up = true;
  snprintf(shared + AREA_LAST_WORDS, 256, "The program could not be started: %s.", strerror(errno));
  _exit(127);
}

/* Returns all the descendants. */
static Family report_usage(Control *control) {
  Family all = survey_family(getpid());
  Process served;
  bool is_alive = read_process(control->process_id, &served) && !served.has_ended;
  control->cpu_ns = all.cpu_ns;
  control->waits_for_child = !is_alive || (all.count > 1 && served.state != 'R' && survey_family(served.id).count);
  return all;
}

/* Searching /proc would take a twentieth of a run, and is needless while the program is getting on by itself. */
static void look_at_program(Control *control) {
  static uint64_t seen_core_ns, seen_cpu_ns;
  uint64_t cpu_ns = read_cpu_ns(control->process_id);
  if (control->core_ns == seen_core_ns || control->waits_for_child || cpu_ns < seen_cpu_ns) report_usage(control);
  else control->cpu_ns += cpu_ns - seen_cpu_ns;
  seen_core_ns = control->core_ns;
  seen_cpu_ns = cpu_ns;
}

/* Whether a launcher that has succeeded has left the program running, or may yet start it. */
static bool has_left_program(Control *control, pid_t launcher, int *idle_looks) {
  Process served;
  if (control->has_called) {
    return control->process_id != (uint64_t)launcher && read_process(control->process_id, &served) && !served.has_ended;
  }
  Family all = report_usage(control);
  return all.count && (all.is_running || ++*idle_looks < LOOKS_AFTER_LAUNCHER);
}

/* Returns when the run is over, or when a signal asks for that. */
static void wait_for_end(Control *control, pid_t first, const sigset_t *signals) {
  bool has_first_ended = false;
  for (int idle_looks = 0;;) {
    int status;
    for (pid_t reaped; (reaped = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (reaped == first) has_first_ended = true, control->exit_status = status;
      else if ((uint64_t)reaped == control->process_id && status) control->served_status = status;
    }
    if (control->has_given_up) return;
    if (has_first_ended && (control->exit_status || !has_left_program(control, first, &idle_looks))) return;
    int signal_number = sigtimedwait(signals, NULL, &(struct timespec){0, LOOK_NS});
    if (signal_number == SIGTERM) return;
    if (signal_number < 0) look_at_program(control);
  }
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
  if (!program) become_program(shared, argv);
  Control *control = (Control *)(shared + AREA_CONTROL);
  if (program < 0) {
    snprintf(shared + AREA_LAST_WORDS, 256, "No more processes can be started. Raise the limit with ulimit -u.");
    control->has_given_up = true;
  }
  wait_for_end(control, program, &signals);
  end_descendants();
  STORE(control->turn, TURN_ENDED);
  call_futex(&control->turn, FUTEX_WAKE, EVERY_WAITER, NULL);
  return 0;
}
