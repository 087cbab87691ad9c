/*
 * Shares the virtual clock among threads. Work on the CPU takes no virtual time, so the clock moves only when every
 * thread is blocked. A thread of the library's own watches for that, and wakes one waiter at a time.
 */
#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "process.h"
#include "quiet.h"
#include "threads.h"

/* A thread that uses this much CPU time without blocking is overtaken, and the clock then keeps pace with it. */
static const uint64_t PATIENCE_NS = 50 * NS_PER_MS;
/* Threads may be blocked on something real, such as a pipe. It gets this long before a leap or a deadlock. */
static const uint64_t LEAP_NS = NS_PER_SECOND, BEFORE_LEAP_NS = 20 * NS_PER_MS, BEFORE_DEADLOCK_NS = NS_PER_SECOND;
static const uint64_t FIRST_NAP_NS = 10 * NS_PER_US, LAST_NAP_NS = NS_PER_MS;

uint64_t call_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* In the order in which they came. */
static Waiter *waiters;
/* Counts the changes of `waiters`. */
static uint32_t change_count;
static bool has_watcher;

static void wake(Waiter *waiter) {
  STORE(waiter->is_woken, 1);
  if (waiter->condition) pthread_cond_broadcast(waiter->condition);
  else if (waiter->futex) call_futex(waiter->futex, FUTEX_WAKE | waiter->futex_flags, EVERY_WAITER, NULL);
  else call_futex(&waiter->is_woken, FUTEX_WAKE | FUTEX_PRIVATE, 1, NULL);
}

/* When the waiter is to go on. One that was woken, and missed it, is woken again. */
static uint64_t due_ns(const Waiter *waiter) {
  bool is_stale = waiter->purpose != FOR_TIME && waiter->seen_call_count != LOAD(call_count);
  return is_stale || waiter->is_woken ? 0 : waiter->until_ns;
}

static Waiter *find_next(void) {
  Waiter *next = waiters;
  for (Waiter *other = waiters; other; other = other->next) {
    bool are_endless = due_ns(other) >= NEVER && due_ns(next) >= NEVER;
    if (are_endless ? other->purpose > next->purpose : due_ns(other) < due_ns(next)) next = other;
  }
  return next;
}

/* What the watcher has seen since it last woke a thread. */
typedef struct {
  uint64_t first_cpu_ns, quiet_ns, nap_ns;
  bool has_overtaken;
} Watch;

/* Wakes the next waiter if its time has come, and returns whether it did. */
static bool try_to_wake(Watch *watch, bool is_quiet, uint64_t cpu_ns) {
  Waiter *next = find_next();
  if (!next) return false;
  uint64_t now_ns = LOAD(control->now_ns), until_ns = due_ns(next), step_ns = until_ns > now_ns ? until_ns - now_ns : 0;
  if (until_ns >= NEVER) {
    if (next->purpose == FOR_TIME || !is_quiet) return false;
    if (next->purpose == FOR_VULKAN && watch->quiet_ns < BEFORE_DEADLOCK_NS) return false;
    next->is_hopeless = true;
  } else {
    uint64_t patience_ns = watch->has_overtaken || step_ns > PATIENCE_NS ? step_ns : PATIENCE_NS;
    if (is_quiet ? step_ns > LEAP_NS && watch->quiet_ns < BEFORE_LEAP_NS : cpu_ns - watch->first_cpu_ns < patience_ns) {
      return false;
    }
    move_clock(until_ns);
  }
  watch->has_overtaken = !is_quiet;
  wake(next);
  return true;
}

static void *watch_threads(void *unused) {
  prctl(PR_SET_NAME, "swapchain-core");
  prctl(PR_SET_TIMERSLACK, 1);
  for (Watch watch = {0};;) {
    uint32_t seen_changes = LOAD(change_count);
    uint64_t cpu_ns = 0;
    bool has_waiters = LOAD(waiters), is_quiet = has_waiters && are_others_blocked(&cpu_ns);
    /* The sum falls when a thread ends. */
    if (!watch.first_cpu_ns || cpu_ns < watch.first_cpu_ns) watch.first_cpu_ns = cpu_ns;
    pthread_mutex_lock(&lock);
    bool has_woken = try_to_wake(&watch, is_quiet && seen_changes == change_count, cpu_ns);
    pthread_mutex_unlock(&lock);
    if (has_woken) watch = (Watch){.has_overtaken = watch.has_overtaken};

    watch.nap_ns = watch.nap_ns < LAST_NAP_NS ? watch.nap_ns * 2 + FIRST_NAP_NS : watch.nap_ns;
    watch.quiet_ns = is_quiet ? watch.quiet_ns + watch.nap_ns : 0;
    struct timespec nap = {0, (long)watch.nap_ns};
    call_futex(&change_count, FUTEX_WAIT | FUTEX_PRIVATE, seen_changes, has_waiters ? &nap : NULL);
    if (seen_changes != LOAD(change_count)) watch.nap_ns = watch.quiet_ns = 0;
  }
  return unused;
}

static void start_watcher(void) {
  sigset_t all, old;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &old);
  pthread_t thread;
  if (pthread_create(&thread, NULL, watch_threads, NULL)) give_up("The program has no room for one more thread.");
  pthread_sigmask(SIG_SETMASK, &old, NULL);
}

void add_waiter(Waiter *waiter) {
  if (!__atomic_exchange_n(&has_watcher, true, __ATOMIC_SEQ_CST)) start_watcher();
  waiter->next = NULL;
  waiter->is_woken = 0;
  pthread_mutex_lock(&lock);
  Waiter **end = &waiters;
  while (*end) end = &(*end)->next;
  STORE(*end, waiter);
  ADD(change_count, 1);
  pthread_mutex_unlock(&lock);
  call_futex(&change_count, FUTEX_WAKE | FUTEX_PRIVATE, 1, NULL);
}

void remove_waiter(Waiter *waiter) {
  pthread_mutex_lock(&lock);
  Waiter **place = &waiters;
  while (*place != waiter) place = &(*place)->next;
  STORE(*place, waiter->next);
  ADD(change_count, 1);
  pthread_mutex_unlock(&lock);
}

void park(Waiter *waiter) {
  int saved_error = errno;
  add_waiter(waiter);
  while (!LOAD(waiter->is_woken)) call_futex(&waiter->is_woken, FUTEX_WAIT | FUTEX_PRIVATE, 0, NULL);
  remove_waiter(waiter);
  errno = saved_error;
}

void sleep_until(uint64_t until_ns) {
  if (has_threads()) park(&(Waiter){.until_ns = until_ns});
  else if (until_ns < NEVER) move_clock(until_ns);
  else pause();
}
