/*
 * Names the stack of each call, and unwinds each distinct stack only once. The stacks that have been seen form a tree
 * in the shared memory, from the innermost frame outwards. A frame knows where in the thread's stack the next return
 * address lies, so recognising a stack takes one comparison for each frame. Only the thread in the channel comes here.
 */
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unwind.h>

#include "process.h"
#include "stacks.h"

enum { ROOT_BITS = 12, MAX_FILES = 256 };

/* A root has the stack pointer as its address. */
static uint32_t roots[1 << ROOT_BITS];

typedef struct {
  uintptr_t start, end, base;
  uint32_t path;
} LoadedFile;

static LoadedFile files[MAX_FILES];
static size_t file_count;

static Frame *frame_at(uint32_t address) { return (Frame *)(shared + address); }

static uint32_t take_room(size_t size) {
  if (size > AREA_CALLS - AREA_STACKS - control->stack_bytes) return 0;
  uint32_t address = AREA_STACKS + control->stack_bytes;
  control->stack_bytes += (size + 7) & ~(size_t)7;
  return address;
}

static int add_file(struct dl_phdr_info *info, size_t size, void *wanted) {
  (void)size;
  for (const ElfW(Phdr) *part = info->dlpi_phdr; part < info->dlpi_phdr + info->dlpi_phnum; part++) {
    uintptr_t start = info->dlpi_addr + part->p_vaddr;
    if (part->p_type != PT_LOAD || (uintptr_t)wanted - start >= part->p_memsz) continue;
    static char resolved[PATH_MAX];
    const char *path = realpath(*info->dlpi_name ? info->dlpi_name : "/proc/self/exe", resolved) ?: info->dlpi_name;
    uint32_t copy = take_room(strlen(path) + 1);
    if (!copy) return 0;
    strcpy(shared + copy, path);
    files[file_count++] = (LoadedFile){start, start + part->p_memsz, info->dlpi_addr, copy};
    return 1;
  }
  return 0;
}

static const LoadedFile *file_of(uintptr_t address) {
  for (const LoadedFile *file = files; file < files + file_count; file++) {
    if (address >= file->start && address < file->end) return file;
  }
  return file_count < MAX_FILES && dl_iterate_phdr(add_file, (void *)address) ? &files[file_count - 1] : NULL;
}

static inline uint32_t find_among(uint32_t first, uint64_t address) {
  while (first && frame_at(first)->address != address) first = frame_at(first)->sibling;
  return first;
}

static uint32_t find_or_add(uint32_t *first, Frame frame) {
  uint32_t found = find_among(*first, frame.address);
  if (found || !(found = take_room(sizeof frame))) return found;
  frame.sibling = *first;
  *frame_at(found) = frame;
  return *first = found;
}

typedef struct {
  uint32_t last, count;
  const uintptr_t *floor;
} Walk;

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *context, void *state) {
  Walk *walk = state;
  uintptr_t address = _Unwind_GetIP(context);
  const uintptr_t *top = (uintptr_t *)_Unwind_GetCFA(context), *slot = top - 1;
  const LoadedFile *file = file_of(address);
  if (!file) return _URC_END_OF_STACK;
  if (file == file_of((uintptr_t)add_frame)) return _URC_NO_REASON;
  /* On x86-64 the return address is a frame's top word. Elsewhere it is further down. */
  while (slot >= walk->floor && *slot != address) slot--;
  Frame *callee = frame_at(walk->last);
  /* A function that uses alloca has its caller in no fixed place, and the stack then ends with it. */
  if (slot < walk->floor || (callee->first_caller && callee->slot != (uintptr_t)slot)) return _URC_END_OF_STACK;
  /* A return address may be on the line after its call. */
  Frame frame = {.address = address, .offset = address - 1 - file->base, .path = file->path, .callee = walk->last};
  uint32_t added = find_or_add(&callee->first_caller, frame);
  if (!added) return _URC_END_OF_STACK;
  callee->slot = (uintptr_t)slot;
  *walk = (Walk){added, walk->count + 1, top};
  return walk->count < MAX_STACK_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static THREAD_LOCAL sigjmp_buf *escape;
static struct sigaction own_handler;

/* Another thread's fault happens again, and meets the program's own handler. */
static void leave_unwinder(int signal_number) {
  if (escape) siglongjmp(*escape, 1);
  sigaction(signal_number, &own_handler, NULL);
}

/* The unwinder faults at the made-up return address with which the stack of a coroutine may end. */
static __attribute__((noinline)) uint32_t unwind(uint32_t root) {
  static Walk walk;
  static sigjmp_buf target;
  walk = (Walk){root, 0, (uintptr_t *)frame_at(root)->address};
  int saved_error = errno;
  sigset_t faults, mask;
  sigemptyset(&faults);
  sigaddset(&faults, SIGSEGV);
  pthread_sigmask(SIG_UNBLOCK, &faults, &mask);
  sigaction(SIGSEGV, &(struct sigaction){.sa_handler = leave_unwinder, .sa_flags = SA_NODEFER | SA_ONSTACK}, &own_handler);
  escape = &target;
  if (!sigsetjmp(target, false)) _Unwind_Backtrace(add_frame, &walk);
  escape = NULL;
  sigaction(SIGSEGV, &own_handler, NULL);
  if (sigismember(&mask, SIGSEGV)) pthread_sigmask(SIG_BLOCK, &faults, NULL);
  frame_at(walk.last)->slot = 0;
  errno = saved_error;
  return walk.last;
}

uint32_t name_stack(uint32_t command, const void *stack_pointer) {
  uintptr_t address = (uintptr_t)stack_pointer;
  uint32_t *first = &roots[(address / 16 * 521 + command) % (1 << ROOT_BITS)];
  uint32_t root = find_among(*first, address);
  if (!root) {
    root = find_or_add(first, (Frame){.address = address});
    return root ? unwind(root) : 0;
  }
  uint32_t known = root;
  for (const Frame *frame; (frame = frame_at(known))->slot;) {
    uint32_t caller = find_among(frame->first_caller, *(uintptr_t *)frame->slot);
    if (!caller) return control->stack_bytes + sizeof *frame > AREA_CALLS - AREA_STACKS ? known : unwind(root);
    known = caller;
  }
  return known;
}
