/* Puts the waits of event loops on the virtual clock: poll, select, epoll and their variants. */
#include <errno.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <unistd.h>

#include "channel.h"
#include "clock.h"
#include "threads.h"

static const struct timespec AT_ONCE = {0};

/* Whether this thread's last look at its files found nothing. A second one in vain shows that it is idle. */
static THREAD_LOCAL bool was_in_vain;

static int look(struct pollfd *files, nfds_t count, const sigset_t *mask) {
  ring_due_timers();
  return REAL(ppoll)(files, count, &AT_ONCE, mask);
}

static int wait_alone(struct pollfd *files, nfds_t count, uint64_t until_ns, const sigset_t *mask) {
  if (!timing->has_peer) {
    uint64_t now_ns = LOAD(timing->now_ns);
    /* A long timeout is one that the program does not expect to reach, as for a reply from D-Bus. */
    const struct timespec grace = {0, until_ns > now_ns + LEAP_NS ? BEFORE_LEAP_NS : 0};
    int ready = REAL(ppoll)(files, count, until_ns >= NEVER ? NULL : &grace, mask);
    if (!ready) move_clock(until_ns);
    return ready;
  }
  for (;;) {
    uint64_t horizon_ns = settle_peer(was_in_vain);
    int ready = look(files, count, mask);
    was_in_vain = !ready;
    if (ready || LOAD(timing->now_ns) >= until_ns) return ready;
    move_clock(horizon_ns < until_ns ? horizon_ns : until_ns);
  }
}

static void ring_bell(Waiter *waiter) { eventfd_write(waiter->number, 1); }

static void end_wait(void *waiter) {
  int saved_error = errno;
  remove_waiter(waiter);
  if (((Waiter *)waiter)->number >= 0) REAL(syscall)(SYS_close, ((Waiter *)waiter)->number);
  errno = saved_error;
}

/* The thread really blocks, on its files and on one more through which the watcher wakes it. */
static int wait_among_threads(struct pollfd *files, nfds_t count, uint64_t until_ns, const sigset_t *mask) {
  if (until_ns >= NEVER && !timing->has_peer) return REAL(ppoll)(files, count, NULL, mask);
  Waiter waiter = {.until_ns = until_ns, .purpose = FOR_FILES, .wake = ring_bell, .number = -1};
  if (until_ns < NEVER && (waiter.number = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) < 0) {
    give_up("The program has no room for one more open file. Raise the limit with ulimit -n.");
  }
  struct pollfd all[count + 1];
  for (nfds_t i = 0; i < count; i++) all[i] = files[i];
  all[count] = (struct pollfd){.fd = waiter.number, .events = POLLIN};
  int ready;
  add_waiter(&waiter);
  pthread_cleanup_push(end_wait, &waiter);
  ready = REAL(ppoll)(all, count + 1, NULL, mask);
  pthread_cleanup_pop(true);
  for (nfds_t i = 0; i < count; i++) files[i].revents = all[i].revents;
  return ready > 0 && all[count].revents ? ready - 1 : ready;
}

/* As ppoll, until a virtual time. */
static int wait_on_files(struct pollfd *files, nfds_t count, uint64_t until_ns, const sigset_t *mask) {
  int ready = look(files, count, mask);
  if (ready) return was_in_vain = false, ready;
  if (until_ns > LOAD(timing->now_ns)) {
    return (is_alone(until_ns) ? wait_alone : wait_among_threads)(files, count, until_ns, mask);
  }
  /* A loop that only looks must see time pass too. */
  ADD(timing->now_ns, READING_NS);
  return timing->has_peer && !has_threads() ? wait_alone(files, count, until_ns, mask) : 0;
}

static bool is_virtual_wait(const struct timespec *timeout) {
  return has_virtual_clock() && (!timeout || (is_valid(timeout) && timeout->tv_sec >= 0));
}

static uint64_t deadline_of(const struct timespec *timeout) {
  return timeout ? deadline_after(timeout->tv_sec, timeout->tv_nsec) : NEVER;
}

#define FROM_MS(ms) ((ms) < 0 ? NULL : &(struct timespec){(ms) / 1000, (ms) % 1000 * NS_PER_MS})

EXPORT int ppoll(struct pollfd *files, nfds_t count, const struct timespec *timeout, const sigset_t *mask) {
  if (!is_virtual_wait(timeout)) return REAL(ppoll)(files, count, timeout, mask);
  return wait_on_files(files, count, deadline_of(timeout), mask);
}

EXPORT int poll(struct pollfd *files, nfds_t count, int timeout_ms) {
  return ppoll(files, count, FROM_MS(timeout_ms), NULL);
}

/* _FORTIFY_SOURCE calls these two in their place. */
void __chk_fail(void);

EXPORT int __poll_chk(struct pollfd *files, nfds_t count, int timeout_ms, size_t size) {
  if (size / sizeof *files < count) __chk_fail();
  return poll(files, count, timeout_ms);
}

EXPORT int __ppoll_chk(struct pollfd *files, nfds_t count, const struct timespec *timeout, const sigset_t *mask,
                       size_t size) {
  if (size / sizeof *files < count) __chk_fail();
  return ppoll(files, count, timeout, mask);
}

static short event_if_in(const fd_set *set, int file, short event) {
  return set && ((const unsigned long *)set)[file / NFDBITS] >> file % NFDBITS & 1 ? event : 0;
}

EXPORT int pselect(int count, fd_set *restrict reads, fd_set *restrict writes, fd_set *restrict errors,
                   const struct timespec *restrict timeout, const sigset_t *restrict mask) {
  if (!is_virtual_wait(timeout) || count < 0 || count > FD_SETSIZE) {
    return REAL(pselect)(count, reads, writes, errors, timeout, mask);
  }
  struct pollfd files[count + 1];
  nfds_t used = 0;
  for (int file = 0; file < count; file++) {
    short events = event_if_in(reads, file, POLLIN) | event_if_in(writes, file, POLLOUT) |
                   event_if_in(errors, file, POLLPRI);
    if (events) files[used++] = (struct pollfd){.fd = file, .events = events};
  }
  for (uint64_t until_ns = deadline_of(timeout);;) {
    int ready = wait_on_files(files, used, until_ns, mask);
    if (ready < 0) return ready;
    bool is_over = !ready;
    /* poll tells of a hang-up whatever it was asked, and select only to a reader. */
    for (nfds_t i = 0; i < used; i++) {
      if (!files[i].revents) continue;
      is_over |= files[i].revents & (files[i].events | POLLNVAL) || files[i].events & POLLIN ||
                 (files[i].events & POLLOUT && files[i].revents & POLLERR);
      files[i].fd = -1;
    }
    if (is_over) return REAL(pselect)(count, reads, writes, errors, &AT_ONCE, mask);
  }
}

EXPORT int select(int count, fd_set *restrict reads, fd_set *restrict writes, fd_set *restrict errors,
                  struct timeval *restrict timeout) {
  if (!has_virtual_clock() || (timeout && timeout->tv_usec < 0)) {
    return REAL(select)(count, reads, writes, errors, timeout);
  }
  if (!timeout) return pselect(count, reads, writes, errors, NULL, NULL);
  struct timespec duration = {timeout->tv_sec + timeout->tv_usec / 1000000, timeout->tv_usec % 1000000 * NS_PER_US};
  uint64_t until_ns = deadline_of(&duration);
  int ready = pselect(count, reads, writes, errors, &duration, NULL);
  struct timespec left = time_until(until_ns);
  *timeout = (struct timeval){left.tv_sec, left.tv_nsec / NS_PER_US};
  return ready;
}

/* An epoll instance is itself readable while it has events. */
EXPORT int epoll_pwait2(int set, struct epoll_event *events, int capacity, const struct timespec *timeout,
                        const sigset_t *mask) {
  if (!is_virtual_wait(timeout)) return REAL(epoll_pwait2)(set, events, capacity, timeout, mask);
  for (uint64_t until_ns = deadline_of(timeout);;) {
    int count = REAL(epoll_pwait)(set, events, capacity, 0, mask);
    if (count) return count;
    int ready = wait_on_files(&(struct pollfd){.fd = set, .events = POLLIN}, 1, until_ns, mask);
    if (ready <= 0) return ready;
  }
}

EXPORT int epoll_pwait(int set, struct epoll_event *events, int capacity, int timeout_ms, const sigset_t *mask) {
  if (!has_virtual_clock()) return REAL(epoll_pwait)(set, events, capacity, timeout_ms, mask);
  return epoll_pwait2(set, events, capacity, FROM_MS(timeout_ms), mask);
}

EXPORT int epoll_wait(int set, struct epoll_event *events, int capacity, int timeout_ms) {
  return epoll_pwait(set, events, capacity, timeout_ms, NULL);
}

/* xcb and libwayland look for events by reading. What the server has yet to send must not depend on who is quicker. */
EXPORT ssize_t recvmsg(int file, struct msghdr *message, int flags) {
  ssize_t size = REAL(recvmsg)(file, message, flags);
  if (size < 0 && errno == EAGAIN && has_virtual_clock() && timing->has_peer && !has_threads()) {
    settle_peer(was_in_vain);
    size = REAL(recvmsg)(file, message, flags);
    was_in_vain = size < 0;
  }
  return size;
}
