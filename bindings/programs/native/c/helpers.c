/* What the host asks of the program's process, besides calling the program's own functions. */
#include <link.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "channel.h"
#include "helpers.h"
#include "readable.h"
#include "threads.h"
#include "translate.h"

/* Returns false for memory that the program does not have. */
static uint64_t copy(void *target, const void *source, size_t size) {
  if (!is_readable(source, size) || !is_readable(target, size)) return false;
  copy_unseen(target, source, size);
  return true;
}

/* One of the core's commands, a function of a stand-in, or one that the program would get under this name. */
static void *find(const char *name, bool is_stand_in) {
  if (is_stand_in) return dlsym(RTLD_NEXT, name);
  for (size_t i = 0; i < COMMAND_COUNT; i++) {
    if (!strcmp(COMMANDS[i].name, name)) return COMMANDS[i].function;
  }
  return dlsym(RTLD_DEFAULT, name);
}

void __lsan_ignore_object(const void *block) __attribute__((weak));

/* A block for a stand-in. Only the host may have its address, and so LeakSanitizer would take it for lost. */
static void *allocate(size_t size) {
  void *block = malloc(size);
  if (block && __lsan_ignore_object) __lsan_ignore_object(block);
  return block;
}

/* The bytes in use in the C library's heap. That stays the same for a program with an allocator of its own. */
static uint64_t measure_heap(void) {
#if __GLIBC_PREREQ(2, 33)
  struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

typedef uint32_t (*Messenger)(uint32_t severity, uint32_t types, const void *data, void *user_data);

/* Calls a messenger with a message that is in the core's memory. */
static uint64_t tell_messenger(Messenger messenger, uint32_t severity, uint32_t types, uint32_t data, void *user_data) {
  const void *message = expand(&TYPES[MESSAGE_TYPE], data);
  keep_reserved();
  return message ? messenger(severity, types, message, user_data) : 0;
}

/* Makes the function at `offset` in a loaded file jump to `target`. An empty name means the program. */
static uint64_t redirect(const char *file, size_t offset, void *target) {
  struct link_map *loaded;
  void *handle = REAL(dlopen)(*file ? file : NULL, RTLD_LAZY | RTLD_NOLOAD);
  if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &loaded)) return false;
#if defined(__x86_64__)
  /* movabs r11, target; jmp r11 */
  unsigned char jump[] = {0x49, 0xbb, 0, 0, 0, 0, 0, 0, 0, 0, 0x41, 0xff, 0xe3};
  memcpy(jump + 2, &target, sizeof target);
  size_t start = loaded->l_addr + offset, page = start & -(size_t)getpagesize(), size = start + sizeof jump - page;
  if (mprotect((void *)page, size, PROT_READ | PROT_WRITE | PROT_EXEC)) return false;
  memcpy((void *)start, jump, sizeof jump);
  return !mprotect((void *)page, size, PROT_READ | PROT_EXEC);
#else
  (void)offset, (void)target;
  return false;
#endif
}

void offer_helpers(void) {
  control->helpers[HELPER_COPY] = (uintptr_t)copy;
  control->helpers[HELPER_ALLOCATE] = (uintptr_t)allocate;
  control->helpers[HELPER_MEASURE_HEAP] = (uintptr_t)measure_heap;
  control->helpers[HELPER_FIND] = (uintptr_t)find;
  control->helpers[HELPER_TELL_MESSENGER] = (uintptr_t)tell_messenger;
  control->helpers[HELPER_SLEEP_UNTIL] = (uintptr_t)sleep_until;
  control->helpers[HELPER_REDIRECT] = (uintptr_t)redirect;
}
