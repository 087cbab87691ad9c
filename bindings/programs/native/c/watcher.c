/*
 * Shares the virtual clock among threads. Work on the CPU takes no virtual time, so the clock moves only when every
 * thread is blocked. A thread of the library's own watches for that, and wakes one waiter at a time.
 */
#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "channel.h"
#include "family.h"
#include "outside.h"
#include "quiet.h"
#include "waiters.h"
#include "watcher.h"

/* A thread that uses this much CPU time without blocking is overtaken, and the clock then keeps pace with it. */
static const uint64_t PATIENCE_NS = 50 * NS_PER_MS;
static const uint64_t BEFORE_DEADLOCK_NS = NS_PER_SECOND;
/* The clock keeps to real time for so long while something outside may be at work. Then it is taken to be idle. */
static const uint64_t OUTSIDE_PATIENCE_NS = 20ull * NS_PER_SECOND;
static const uint64_t FIRST_NAP_NS = 10 * NS_PER_US, LAST_NAP_NS = NS_PER_MS, IDLE_NAP_NS = 50 * NS_PER_MS;

bool is_watcher_first;
static bool has_watcher;

/* What the waiters add up to. */
typedef struct {
  uint64_t until_ns;
  /* A thread waits for the display or the GPU, and so for nothing outside. */
  bool is_drawing;
  bool is_in_event_loop, is_in_vulkan;
  /* The main thread, or one that is in a call of ours, waits for the clock. */
  bool is_held_up;
} Demand;

static Demand sum_up(void) {
  Demand demand = {.until_ns = NEVER};
  pthread_mutex_lock(&waiters_lock);
  for (const Waiter *waiter = waiters; waiter; waiter = waiter->next) {
    bool will_end = due_ns(waiter) < NEVER || waiter->purpose == FOR_FILES;
    if (due_ns(waiter) < demand.until_ns) demand.until_ns = due_ns(waiter);
    demand.is_drawing |= will_end && waiter->purpose == FOR_VULKAN;
    demand.is_in_event_loop |= waiter->purpose == FOR_FILES;
    demand.is_in_vulkan |= waiter->purpose == FOR_VULKAN;
    demand.is_held_up |= will_end && (waiter->is_main || waiter->purpose >= FOR_WINDOW);
  }
  pthread_mutex_unlock(&waiters_lock);
  return demand;
}

typedef struct {
  /* Effort is the CPU time of threads and children, and the real time spent waiting for the outside. */
  uint64_t first_effort_ns, waited_ns;
  /* How much of `OUTSIDE_PATIENCE_NS` is gone. */
  uint64_t outside_ns;
  /* For how long all threads have been blocked. */
  uint64_t quiet_ns;
  /* The threads' CPU time when the window server was last settled, and how far the clock may go before it is again. */
  uint64_t settled_cpu_ns, horizon_ns;
  /* When the host was last told that the program waits for events. */
  uint64_t idle_ns;
  bool has_overtaken;
} Watch;

/* Whether the clock, with every thread blocked, is to keep to real time. */
static bool waits_for_outside(Watch *watch, Demand demand, Outside outside, uint64_t elapsed_ns) {
  if (!outside.is_open) watch->outside_ns = 0;
  /* A launcher waits for the program, however long that takes. */
  if (!is_served()) return outside.is_open;
  return outside.is_open && !demand.is_drawing && (watch->outside_ns += elapsed_ns) < OUTSIDE_PATIENCE_NS;
}

/* Tells the thread that will wait for ever, if there is one that can report it. */
static bool give_up_waiting(const Watch *watch) {
  Waiter *next = find_next();
  if (!next || due_ns(next) < NEVER || next->purpose < FOR_WINDOW) return false;
  if (next->purpose == FOR_VULKAN && watch->quiet_ns < BEFORE_DEADLOCK_NS) return false;
  next->is_hopeless = true;
  wake(next);
  return true;
}

/* Moves the clock on and wakes the next waiter, if it is time to. Returns whether it did either. */
static bool try_to_step(Watch *watch, bool is_quiet, uint64_t effort_ns) {
  Waiter *next = find_next();
  uint64_t now_ns = LOAD(timing->now_ns), until_ns = next ? due_ns(next) : NEVER;
  if (timing->has_peer && watch->horizon_ns < until_ns) until_ns = watch->horizon_ns, next = NULL;
  if (until_ns >= NEVER) return false;
  uint64_t step_ns = until_ns > now_ns ? until_ns - now_ns : 0;
  uint64_t patience_ns = watch->has_overtaken || step_ns > PATIENCE_NS ? step_ns : PATIENCE_NS;
  bool is_hasty = step_ns > LEAP_NS && watch->quiet_ns < BEFORE_LEAP_NS;
  if (is_quiet ? is_hasty : effort_ns - watch->first_effort_ns < patience_ns) return false;
  move_clock(until_ns);
  if (step_ns) watch->settled_cpu_ns = 0;
  if (step_ns || !is_quiet) watch->has_overtaken = !is_quiet;
  watch->first_effort_ns = 0;
  if (next) wake(next);
  return true;
}

/* Looks at the program once, `elapsed_ns` after the last look. Returns whether that changed anything. */
static bool watch_once(Watch *watch, uint32_t seen_changes, uint64_t elapsed_ns) {
  uint64_t cpu_ns, now_ns = LOAD(timing->now_ns);
  bool is_quiet = are_others_blocked(&cpu_ns);
  Demand demand = sum_up();
  if (timing->has_peer && (is_quiet ? cpu_ns != watch->settled_cpu_ns : watch->horizon_ns <= now_ns)) {
    /* An event loop with a short timer always wakes before the horizon, and handles events all the same. */
    bool is_due = watch->horizon_ns <= now_ns || now_ns - watch->idle_ns >= 250 * NS_PER_MS;
    bool is_idle = is_due && demand.is_in_event_loop && !demand.is_drawing;
    if (is_idle) watch->idle_ns = now_ns;
    watch->horizon_ns = settle_peer(is_idle);
    watch->settled_cpu_ns = is_quiet ? cpu_ns : 0;
    return true;
  }
  /* Only the window server asks for time. The program may be deadlocked, or wait in a way that cannot be seen. */
  bool is_open_ended = demand.until_ns >= NEVER && (demand.is_in_vulkan || !demand.is_in_event_loop);
  uint64_t effort_ns = cpu_ns;
  if (demand.until_ns > now_ns) {
    Outside outside = look_outside(timing->has_peer ? watch->horizon_ns : demand.until_ns);
    is_quiet &= !outside.is_running;
    bool is_waiting = is_quiet && waits_for_outside(watch, demand, outside, elapsed_ns);
    if (is_waiting || (is_quiet && is_open_ended)) watch->waited_ns += elapsed_ns;
    is_quiet &= !is_waiting;
    effort_ns += outside.children_cpu_ns + watch->waited_ns;
  }
  STORE(timing->is_held_up, demand.is_held_up && !is_quiet);
  watch->quiet_ns = is_quiet ? watch->quiet_ns + elapsed_ns : 0;
  /* The sum falls when a thread or a child ends. */
  if (!watch->first_effort_ns || effort_ns < watch->first_effort_ns) watch->first_effort_ns = effort_ns;
  pthread_mutex_lock(&waiters_lock);
  is_quiet &= seen_changes == change_count;
  bool has_stepped = (is_quiet && give_up_waiting(watch)) || try_to_step(watch, is_quiet && !is_open_ended, effort_ns);
  pthread_mutex_unlock(&waiters_lock);
  return has_stepped;
}

static uint64_t real_now_ns(void) {
  struct timespec time;
  REAL(clock_gettime)(CLOCK_MONOTONIC, &time);
  return (uint64_t)time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

/* After pthread_exit from main, the process lasts as long as any of its threads. */
static bool is_last_thread(void) {
  Process process;
  return read_process(getpid(), &process) && process.state == 'Z' && process.thread_count <= 2;
}

static void *watch_threads(void *unused) {
  prctl(PR_SET_NAME, "swapchain-core");
  prctl(PR_SET_TIMERSLACK, 1);
  Watch watch = {0};
  for (uint64_t nap_ns = 0, last_ns = real_now_ns(); nap_ns < LAST_NAP_NS || !is_last_thread();) {
    uint32_t seen_changes = LOAD(change_count);
    bool has_work = has_virtual_clock() && (LOAD(waiters) || timing->has_peer);
    uint64_t elapsed_ns = real_now_ns() - last_ns;
    last_ns += elapsed_ns;
    if (!has_work) STORE(timing->is_held_up, false), nap_ns = LAST_NAP_NS;
    else if (watch_once(&watch, seen_changes, elapsed_ns)) nap_ns = 0;

    if (nap_ns < LAST_NAP_NS) nap_ns = nap_ns * 2 + FIRST_NAP_NS;
    struct timespec nap = {0, has_work ? nap_ns : IDLE_NAP_NS};
    call_futex(&change_count, FUTEX_WAIT | FUTEX_PRIVATE, seen_changes, &nap);
    if (!has_work) last_ns = real_now_ns();
    if (seen_changes != LOAD(change_count)) nap_ns = watch.quiet_ns = 0;
  }
  STORE(has_watcher, false);
  return unused;
}

void start_watcher(void) {
  if (LOAD(has_watcher) || __atomic_exchange_n(&has_watcher, true, __ATOMIC_SEQ_CST)) return;
  if (!has_threads()) is_watcher_first = true;
  sigset_t all, old;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &old);
  pthread_t thread;
  if (pthread_create(&thread, NULL, watch_threads, NULL)) {
    give_up("The program has no room for one more thread. Raise the limits of ulimit -u and ulimit -v.");
  }
  pthread_sigmask(SIG_SETMASK, &old, NULL);
}

void forget_threads(void) {
  waiters_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  waiters = NULL;
  has_watcher = false;
}
