/* What the files of the library share. The library is loaded into the program, in place of the Vulkan loader. */
#ifndef SWAPCHAIN_CORE_LIBRARY_H
#define SWAPCHAIN_CORE_LIBRARY_H

#include <dlfcn.h>
#include <pthread.h>

#include "tables.h"
#include "turn.h"

#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))

/* The C library's own `name`, which this library replaces. */
#define REAL(name) \
  ({ \
    static void *found; \
    if (!found) found = dlsym(RTLD_NEXT, #name); \
    (__typeof__(&name))found; \
  })

enum { NS_PER_US = 1000, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };

/* process.c */

extern char *shared;
extern Control *control;
/* Whether this is the process that the host serves, and not one that it started. */
bool is_served(void);
/* Ends the program, with a reason for the host to report. */
__attribute__((noreturn, format(printf, 1, 2))) void give_up(const char *format, ...);

/* readable.c */

bool is_readable(const void *address, uint64_t size);
/* The program may have unmapped memory since this thread last looked. */
void forget_readable_pages(void);
/* memcpy that a sanitizer does not see: the library may read past an object, where the core will not look. */
void copy_unseen(void *target, const void *source, size_t size);

/* channel.c */

/* One thread at a time builds and sends calls. A thread may enter again from a callback. */
void enter_channel(void);
void leave_channel(void);
/* The address in the shared memory of `size` bytes for the call that is being built, or 0 if there is no room. */
uint32_t reserve(uint64_t size);
Call *begin_call(uint32_t command, uint32_t args_size);
/* Leaves `call` to be sent with a later one. */
void batch_call(Call *call);

typedef struct {
  uint64_t kind, until_ns, callee, integers[8], floats[8];
} Reply;

/* Sends `call` after those that are batched. It stays readable until the next one is begun. */
void send_call(Call *call, bool is_hopeless, Reply *reply);
/* Keeps all that has been reserved until the callback that is running returns. */
void keep_reserved(void);
uint64_t invoke(const Reply *reply);

/* translate.c */

/* Writes the core's form of a command's arguments. Returns a mark for `copy_outputs`. */
size_t translate_arguments(const Type *type, const uint64_t *args, Call *call);
/* Copies what the core wrote back to the program. */
void copy_outputs(size_t mark);
/* Drops the outputs of a call that will be made again. */
void drop_outputs(size_t mark);
/* The 64-bit form of a struct that the core made, for a callback. */
void *expand(const Type *type, uint32_t address);

/* threads.c */

/* A thread that waits for the virtual clock. */
typedef struct Waiter {
  struct Waiter *next;
  uint64_t until_ns;
  /* A blocked call is tried again after each call of another thread. Vulkan's are the first to be given up. */
  enum { FOR_TIME, FOR_WINDOW, FOR_VULKAN } purpose;
  uint64_t seen_call_count;
  /* What the thread is blocked on besides, if anything. */
  pthread_cond_t *condition;
  void *futex;
  int futex_flags;
  uint32_t is_woken;
  bool is_hopeless;
} Waiter;

/* Counts the calls that have ended. */
extern uint64_t call_count;
bool has_threads(void);
void add_waiter(Waiter *waiter);
void remove_waiter(Waiter *waiter);
/* Blocks until the waiter is woken. */
void park(Waiter *waiter);
void sleep_until(uint64_t until_ns);
/* Moves the clock on to `time_ns`, unless it is past that. */
void move_clock(uint64_t time_ns);

/* quiet.c */

/* Whether all other threads are blocked. `cpu_ns` gets the CPU time that they have used. */
bool are_others_blocked(uint64_t *cpu_ns);

/* helpers.c */

void offer_helpers(void);

#endif
