/* timerfd on the virtual clock. Each timer is an eventfd, which is read and polled in just the same way. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

#include "clock.h"
#include "process.h"
#include "threads.h"

typedef struct {
  /* Its `number` is the file. */
  Waiter waiter;
  clockid_t clock;
  uint64_t interval_ns;
} Timer;

/* The signal for O_ASYNC, which nobody sets on an eventfd, tells a timer from a later file with its number. */
enum { MARK = _NSIG - 2, MAX_TIMERS = 1024 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Timer timers[MAX_TIMERS];
static size_t timer_count;

static bool is_open(const Timer *timer) { return fcntl(timer->waiter.number, F_GETSIG) == MARK; }

static void expire(Waiter *waiter) {
  Timer *timer = waiter->object;
  uint64_t due_ns = waiter->until_ns, interval_ns = timer->interval_ns;
  uint64_t count = 1 + (interval_ns ? (LOAD(timing->now_ns) - due_ns) / interval_ns : 0);
  bool is_rung = is_open(timer) && !eventfd_write(waiter->number, count);
  STORE(waiter->until_ns, is_rung && interval_ns ? due_ns + count * interval_ns : NEVER);
}

static Timer *find_timer(int file) {
  for (Timer *timer = timers; timer < timers + LOAD(timer_count); timer++) {
    if (timer->waiter.number == file && is_open(timer)) return timer;
  }
  return NULL;
}

EXPORT int timerfd_create(int clock, int flags) {
  if (!is_virtual(clock)) return REAL(timerfd_create)(clock, flags);
  /* The flags of the two have the same values. */
  int file = eventfd(0, flags);
  if (file < 0) return file;
  pthread_mutex_lock(&lock);
  Timer *timer = NULL;
  for (Timer *old = timers; old < timers + timer_count; old++) {
    if (is_open(old)) continue;
    remove_waiter(&old->waiter);
    old->waiter.number = -1;
    timer = old;
  }
  if (!timer && timer_count == MAX_TIMERS) give_up("The program has more than %d timerfds at once.", MAX_TIMERS);
  if (!timer) timer = &timers[ADD(timer_count, 1) - 1];
  *timer = (Timer){{.until_ns = NEVER, .purpose = FOR_TIMER, .wake = expire, .object = timer, .number = file}, clock};
  fcntl(file, F_SETSIG, MARK);
  pthread_mutex_unlock(&lock);
  return file;
}

EXPORT int timerfd_gettime(int file, struct itimerspec *setting) {
  Timer *timer = find_timer(file);
  if (!timer) return REAL(timerfd_gettime)(file, setting);
  ring_due_timers();
  uint64_t until_ns = LOAD(timer->waiter.until_ns);
  *setting = (struct itimerspec){to_timespec(timer->interval_ns), time_until(until_ns < NEVER ? until_ns : 0)};
  return 0;
}

EXPORT int timerfd_settime(int file, int flags, const struct itimerspec *setting, struct itimerspec *old) {
  Timer *timer = find_timer(file);
  if (!timer) return REAL(timerfd_settime)(file, flags, setting, old);
  const struct timespec first = setting->it_value, interval = setting->it_interval;
  if (!is_valid(&first) || !is_valid(&interval) || first.tv_sec < 0 || interval.tv_sec < 0) return errno = EINVAL, -1;
  if (old) timerfd_gettime(file, old);
  pthread_mutex_lock(&lock);
  remove_waiter(&timer->waiter);
  if (REAL(poll)(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 0) > 0) eventfd_read(file, &(eventfd_t){0});
  timer->interval_ns = to_ns(interval.tv_sec, interval.tv_nsec);
  timer->waiter.until_ns = !first.tv_sec && !first.tv_nsec ? NEVER
                           : flags & TFD_TIMER_ABSTIME     ? deadline_at(timer->clock, &first)
                                                           : deadline_after(first.tv_sec, first.tv_nsec);
  if (timer->waiter.until_ns < NEVER) add_waiter(&timer->waiter);
  pthread_mutex_unlock(&lock);
  ring_due_timers();
  return 0;
}
