/*
 * Tells good pointers from bad ones. Vulkan lets a pointer that it ignores be anything, and only the core knows which
 * those are, so no pointer is followed on trust.
 */
#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "readable.h"
#include "real.h"

enum { PAGE_BYTES = 4096, KNOWN_PAGES = 32, KERNEL_SIGSET_BYTES = 8 };

/* One more than each page's number, so that 0 is none. */
static THREAD_LOCAL uintptr_t known_pages[KNOWN_PAGES];

void forget_readable_pages(void) { memset(known_pages, 0, sizeof known_pages); }

static bool is_page_readable(uintptr_t page) {
  if (known_pages[page % KNOWN_PAGES] == page + 1) return true;
  /* The kernel reads the signal set before it refuses the operation, so the error says whether it could. */
  int saved_error = errno;
  REAL(syscall)(SYS_rt_sigprocmask, ~0, page * PAGE_BYTES, NULL, KERNEL_SIGSET_BYTES);
  bool is_good = page && errno != EFAULT;
  errno = saved_error;
  if (is_good) known_pages[page % KNOWN_PAGES] = page + 1;
  return is_good;
}

bool is_readable(const void *address, uint64_t size) {
  uintptr_t first = (uintptr_t)address, last = first + size - 1;
  if (!size) return true;
  if (last < first) return false;
  for (uintptr_t page = first / PAGE_BYTES; page <= last / PAGE_BYTES; page++) {
    if (!is_page_readable(page)) return false;
  }
  return true;
}

void copy_unseen(void *target, const void *source, size_t size) {
  for (size_t at = 0, step; at < size; at += step) {
    step = size - at < 8 ? 1 : 8;
    if (step == 8) __builtin_memcpy((char *)target + at, (const char *)source + at, 8);
    else ((char *)target)[at] = ((const char *)source)[at];
    /* Or the compiler would turn the loop back into a call. */
    __asm__ volatile("" ::: "memory");
  }
}
