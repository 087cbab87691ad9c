/*
 * calloop, the event loop of Rust's winit, makes its system calls without the C library. Linux's syscall user dispatch
 * (from 5.11 on) turns each of those into a signal, whose handler makes the call through this library.
 */
#include <errno.h>
#include <link.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "raw_calls.h"

#if defined(__x86_64__)

/* As in <linux/prctl.h> and <asm/unistd.h>, which are older on some machines. */
enum { SET_DISPATCH = 59, DISPATCH_OFF = 0, DISPATCH_ON = 1, CLONE3 = 435, EPOLL_PWAIT2 = 441, INSTRUCTION_BYTES = 2 };

int epoll_pwait2(int set, struct epoll_event *events, int capacity, const struct timespec *timeout,
                 const sigset_t *mask);

static long make_call(long number, const long *a) {
  switch (number) {
  case SYS_poll: return poll((void *)a[0], a[1], a[2]);
  case SYS_ppoll: return ppoll((void *)a[0], a[1], (void *)a[2], (void *)a[3]);
  case SYS_epoll_wait: return epoll_wait(a[0], (void *)a[1], a[2], a[3]);
  case SYS_epoll_pwait: return epoll_pwait(a[0], (void *)a[1], a[2], a[3], (void *)a[4]);
  case EPOLL_PWAIT2: return epoll_pwait2(a[0], (void *)a[1], a[2], (void *)a[3], (void *)a[4]);
  case SYS_timerfd_create: return timerfd_create(a[0], a[1]);
  case SYS_timerfd_settime: return timerfd_settime(a[0], a[1], (void *)a[2], (void *)a[3]);
  case SYS_timerfd_gettime: return timerfd_gettime(a[0], (void *)a[1]);
  default: return syscall(number, a[0], a[1], a[2], a[3], a[4], a[5]);
  }
}

/* These change the stack or the signals, and so cannot be made from a handler. */
static bool needs_own_context(long number) {
  return number == SYS_clone || number == CLONE3 || number == SYS_vfork || number == SYS_rt_sigreturn ||
         number == SYS_rt_sigprocmask || number == SYS_rt_sigaction || number == SYS_sigaltstack;
}

static void on_call(int signal_number, siginfo_t *info, void *context) {
  greg_t *saved = ((ucontext_t *)context)->uc_mcontext.gregs;
  int saved_error = errno;
  if (needs_own_context(info->si_syscall)) {
    prctl(SET_DISPATCH, DISPATCH_OFF, 0, 0, 0);
    saved[REG_RIP] -= INSTRUCTION_BYTES;
    saved[REG_RAX] = info->si_syscall;
  } else {
    long args[] = {saved[REG_RDI], saved[REG_RSI], saved[REG_RDX], saved[REG_R10], saved[REG_R8], saved[REG_R9]};
    long result = make_call(info->si_syscall, args);
    saved[REG_RAX] = result == -1 ? -errno : result;
  }
  errno = saved_error;
}

/* The paths of a Rust program's crates are among its constants, even once it is stripped. The program comes first. */
static int has_calloop(struct dl_phdr_info *file, size_t size, void *unused) {
  for (const ElfW(Phdr) *part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum; part++) {
    if (part->p_type != PT_LOAD || part->p_flags != PF_R) continue;
    if (memmem((void *)(file->dlpi_addr + part->p_vaddr), part->p_filesz, "/calloop-", strlen("/calloop-"))) return 1;
  }
  return -1;
}

static int dispatch_outside_c_library(struct dl_phdr_info *file, size_t size, void *unused) {
  if (!strstr(file->dlpi_name, "/libc.so")) return 0;
  for (const ElfW(Phdr) *part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum; part++) {
    if (part->p_type != PT_LOAD || !(part->p_flags & PF_X)) continue;
    prctl(SET_DISPATCH, DISPATCH_ON, file->dlpi_addr + part->p_vaddr, part->p_memsz, NULL);
  }
  return 1;
}

void catch_raw_calls(void) {
  if (dl_iterate_phdr(has_calloop, NULL) != 1) return;
  sigaction(SIGSYS, &(struct sigaction){.sa_sigaction = on_call, .sa_flags = SA_SIGINFO | SA_NODEFER}, NULL);
  dl_iterate_phdr(dispatch_outside_c_library, NULL);
}

#else

void catch_raw_calls(void) {}

#endif
