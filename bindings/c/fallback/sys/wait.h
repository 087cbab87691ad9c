/* WASI has no processes. Programs start one to open a link or a folder, which here fails as it may anywhere. */
#if __has_include(<wasi/../sys/wait.h>)
#include <wasi/../sys/wait.h>
#elif !defined(SWAPCHAIN_CORE_SYS_WAIT_H)
#define SWAPCHAIN_CORE_SYS_WAIT_H

#include <errno.h>
#include <sys/types.h>

#ifndef WEXITSTATUS
#define WEXITSTATUS(status) (((status) >> 8) & 0xff)
#define WIFEXITED(status) (!((status) & 0x7f))
#endif

static inline pid_t fork(void) { return errno = ENOSYS, -1; }
static inline int execvp(const char *file, char *const *args) { return (void)file, (void)args, errno = ENOSYS, -1; }
static inline pid_t waitpid(pid_t child, int *status, int options) {
  return (void)child, (void)status, (void)options, errno = ECHILD, -1;
}

#endif
