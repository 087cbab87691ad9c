/* Puts the C library's clocks, sleeps and timed waits on the virtual clock. */
#include <errno.h>
#include <sched.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/time.h>
#include <threads.h>
#include <unistd.h>

#include "clock.h"
#include "process.h"
#include "threads.h"

/* A thread that spins on the clock lets the others have their turn after this many readings. */
enum { READINGS_BETWEEN_PAUSES = 1000 };
/* A loop that yields is waiting for another thread, which may be waiting for the clock. */
static const uint64_t YIELD_NS = 500 * NS_PER_US;

bool is_virtual(clockid_t clock) {
  bool is_of_cpu = clock < 0 || clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
  if (is_of_cpu || clock > CLOCK_TAI) return false;
  return has_virtual_clock() || (has_seen_real_time = true, false);
}

/* What the clock shows at virtual time 0. */
static time_t start_of(clockid_t clock) {
  bool is_calendar = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_REALTIME_ALARM;
  return is_calendar || clock == CLOCK_TAI ? calendar_start : monotonic_start;
}

bool is_valid(const struct timespec *time) {
  return time && time->tv_nsec >= 0 && time->tv_nsec < NS_PER_SECOND;
}

uint64_t to_ns(time_t seconds, long nanoseconds) {
  if (seconds < 0) return 0;
  return (uint64_t)seconds >= NEVER / NS_PER_SECOND ? NEVER : (uint64_t)seconds * NS_PER_SECOND + nanoseconds;
}

uint64_t deadline_at(clockid_t clock, const struct timespec *time) {
  return time->tv_sec < 0 ? 0 : to_ns(time->tv_sec - start_of(clock), time->tv_nsec);
}

uint64_t deadline_after(time_t seconds, long nanoseconds) {
  return LOAD(timing->now_ns) + to_ns(seconds, nanoseconds);
}

struct timespec to_timespec(uint64_t time_ns) {
  return (struct timespec){time_ns / NS_PER_SECOND, time_ns % NS_PER_SECOND};
}

struct timespec time_until(uint64_t until_ns) {
  uint64_t now_ns = LOAD(timing->now_ns);
  return to_timespec(until_ns > now_ns ? until_ns - now_ns : 0);
}

EXPORT int clock_gettime(clockid_t clock, struct timespec *time) {
  if (!is_virtual(clock)) return REAL(clock_gettime)(clock, time);
  static THREAD_LOCAL unsigned reading_count;
  if (++reading_count % READINGS_BETWEEN_PAUSES == 0) sleep_until(LOAD(timing->now_ns));
  uint64_t now_ns = ADD(timing->now_ns, READING_NS);
  *time = (struct timespec){start_of(clock) + now_ns / NS_PER_SECOND, now_ns % NS_PER_SECOND};
  return 0;
}

EXPORT int gettimeofday(struct timeval *restrict time, void *restrict zone) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  if (zone) *(struct timezone *)zone = (struct timezone){0};
  *time = (struct timeval){now.tv_sec, now.tv_nsec / NS_PER_US};
  return 0;
}

EXPORT time_t time(time_t *seconds) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return seconds ? *seconds = now.tv_sec : now.tv_sec;
}

EXPORT int timespec_get(struct timespec *time, int base) {
  return base == TIME_UTC && !clock_gettime(CLOCK_REALTIME, time) ? base : 0;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
  if (!is_virtual(clock) || !is_valid(time) || time->tv_sec < 0) return REAL(clock_nanosleep)(clock, flags, time, left);
  pthread_testcancel();
  sleep_until(flags & TIMER_ABSTIME ? deadline_at(clock, time) : deadline_after(time->tv_sec, time->tv_nsec) + 1);
  return 0;
}

EXPORT int nanosleep(const struct timespec *duration, struct timespec *left) {
  int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
  return error ? errno = error, -1 : 0;
}

EXPORT int thrd_sleep(const struct timespec *duration, struct timespec *left) {
  return !nanosleep(duration, left) ? 0 : errno == EINTR ? -1 : -2;
}

EXPORT int usleep(useconds_t duration_us) {
  return nanosleep(&(struct timespec){duration_us / 1000000, duration_us % 1000000 * NS_PER_US}, NULL);
}

EXPORT unsigned sleep(unsigned seconds) {
  struct timespec left = {0};
  return nanosleep(&(struct timespec){seconds, 0}, &left) ? left.tv_sec : 0;
}

EXPORT int sched_yield(void) {
  if (!has_virtual_clock()) return REAL(sched_yield)();
  if (has_threads()) sleep_until(deadline_after(0, YIELD_NS));
  return 0;
}

/* Starts a wait that another thread may end. Returns false if it has timed out, as it must where there is no other. */
static bool begin_timed_wait(Waiter *waiter) {
  waiter->purpose = FOR_TIME;
  if (is_alone(waiter->until_ns)) sleep_until(waiter->until_ns);
  if (waiter->until_ns <= ADD(timing->now_ns, READING_NS)) return false;
  add_waiter(waiter);
  return true;
}

static void wake_condition(Waiter *waiter) { pthread_cond_broadcast(waiter->object); }

EXPORT int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex, clockid_t clock,
                                  const struct timespec *restrict time) {
  if (!is_virtual(clock) || !is_valid(time)) return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
  Waiter waiter = {.until_ns = deadline_at(clock, time), .wake = wake_condition, .object = condition};
  if (!begin_timed_wait(&waiter)) return ETIMEDOUT;
  int error;
  pthread_cleanup_push(remove_waiter, &waiter);
  error = pthread_cond_wait(condition, mutex);
  pthread_cleanup_pop(true);
  return !error && waiter.is_woken ? ETIMEDOUT : error;
}

EXPORT int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                  const struct timespec *restrict time) {
  if (!has_virtual_clock()) {
    /* On x86-64 the name alone may find an older function, with another layout of conditions. */
    __typeof__(&pthread_cond_timedwait) current = dlvsym(RTLD_NEXT, "pthread_cond_timedwait", "GLIBC_2.3.2");
    return (current ? current : REAL(pthread_cond_timedwait))(condition, mutex, time);
  }
  /* A condition does not tell its clock, but the two are decades apart. */
  return pthread_cond_clockwait(condition, mutex, time->tv_sec > EPOCH_SECONDS / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC,
                                time);
}

/* A real time just ahead. Semaphores and mutexes cannot be woken in vain, so their waits look up this often. */
static struct timespec soon(void) {
  struct timespec time;
  REAL(clock_gettime)(CLOCK_REALTIME, &time);
  time.tv_nsec += NS_PER_MS;
  return (struct timespec){time.tv_sec + time.tv_nsec / NS_PER_SECOND, time.tv_nsec % NS_PER_SECOND};
}

static int try_semaphore(void *semaphore, const struct timespec *time) {
  return REAL(sem_timedwait)(semaphore, time) ? errno : 0;
}

static int try_mutex(void *mutex, const struct timespec *time) { return REAL(pthread_mutex_timedlock)(mutex, time); }

static int wait_in_slices(int (*attempt)(void *, const struct timespec *), void *object, uint64_t until_ns) {
  int error = attempt(object, &(struct timespec){0});
  Waiter waiter = {.until_ns = until_ns};
  if (error != ETIMEDOUT || !begin_timed_wait(&waiter)) return error;
  pthread_cleanup_push(remove_waiter, &waiter);
  while (error == ETIMEDOUT && !LOAD(waiter.is_woken)) error = attempt(object, (struct timespec[]){soon()});
  pthread_cleanup_pop(true);
  return error;
}

EXPORT int sem_clockwait(sem_t *restrict semaphore, clockid_t clock, const struct timespec *restrict time) {
  if (!is_virtual(clock) || !is_valid(time)) return REAL(sem_clockwait)(semaphore, clock, time);
  int error = wait_in_slices(try_semaphore, semaphore, deadline_at(clock, time));
  return error ? errno = error, -1 : 0;
}

EXPORT int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
  return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

EXPORT int pthread_mutex_clocklock(pthread_mutex_t *restrict mutex, clockid_t clock,
                                   const struct timespec *restrict time) {
  if (!is_virtual(clock) || !is_valid(time)) return REAL(pthread_mutex_clocklock)(mutex, clock, time);
  return wait_in_slices(try_mutex, mutex, deadline_at(clock, time));
}

EXPORT int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex, const struct timespec *restrict time) {
  return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

static void wake_futex(Waiter *waiter) { call_futex(waiter->object, FUTEX_WAKE | waiter->number, EVERY_WAITER, NULL); }

static long wait_on_futex(const long *args) {
  uint32_t *word = (uint32_t *)args[0];
  const struct timespec *time = (const struct timespec *)args[3];
  int flags = args[1] & FUTEX_PRIVATE, operation = args[1] & ~(FUTEX_PRIVATE | FUTEX_REAL_TIME);
  clockid_t clock = args[1] & FUTEX_REAL_TIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  uint64_t until_ns = operation == FUTEX_WAIT ? deadline_after(time->tv_sec, time->tv_nsec) : deadline_at(clock, time);
  if (LOAD(*word) != (uint32_t)args[2]) return errno = EAGAIN, -1;
  Waiter waiter = {.until_ns = until_ns, .wake = wake_futex, .object = word, .number = flags};
  if (!begin_timed_wait(&waiter)) return errno = ETIMEDOUT, -1;
  long result = REAL(syscall)(SYS_futex, word, operation | flags, args[2], NULL, args[4], args[5]);
  int error = errno;
  remove_waiter(&waiter);
  return waiter.is_woken ? (errno = ETIMEDOUT, -1) : (errno = error, result);
}

/* C++'s futures and Rust's standard library wait on futexes through this. */
EXPORT long syscall(long number, ...) {
  long args[6];
  va_list list;
  va_start(list, number);
  for (int i = 0; i < 6; i++) args[i] = va_arg(list, long);
  va_end(list);
  int operation = args[1] & ~(FUTEX_PRIVATE | FUTEX_REAL_TIME);
  bool is_wait = number == SYS_futex && (operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET);
  if (is_wait && is_valid((const struct timespec *)args[3]) && has_virtual_clock()) return wait_on_futex(args);
  return REAL(syscall)(number, args[0], args[1], args[2], args[3], args[4], args[5]);
}
