/* A library that is opened with RTLD_DEEPBIND prefers its own dependencies to preloaded ones, and so to ours. */
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "deep_bind.h"
#include "process.h"

#if defined(__x86_64__)
enum { JUMP_SLOT = R_X86_64_JUMP_SLOT, GLOBAL_DATA = R_X86_64_GLOB_DAT, ADDRESS = R_X86_64_64 };
#else
enum { JUMP_SLOT = R_AARCH64_JUMP_SLOT, GLOBAL_DATA = R_AARCH64_GLOB_DAT, ADDRESS = R_AARCH64_ABS64 };
#endif

/* The stand-ins are in the same folder as this library. */
static void *find_ours(const char *name) {
  void *function = dlsym(RTLD_DEFAULT, name);
  Dl_info found, own;
  if (!function || !dladdr(function, &found) || !dladdr(bind_to_ours, &own)) return NULL;
  return strncmp(found.dli_fname, own.dli_fname, strrchr(own.dli_fname, '/') + 1 - own.dli_fname) ? NULL : function;
}

/* The dynamic linker has already made the addresses here absolute. */
static uintptr_t entry_of(const struct link_map *file, int tag) {
  const ElfW(Dyn) *entry = file->l_ld;
  while (entry->d_tag && entry->d_tag != tag) entry++;
  return entry->d_tag ? entry->d_un.d_ptr : 0;
}

static void rebind(const struct link_map *file, int table_tag, int size_tag) {
  const ElfW(Sym) *symbols = (const void *)entry_of(file, DT_SYMTAB);
  const char *names = (const char *)entry_of(file, DT_STRTAB);
  const ElfW(Rela) *first = (const void *)entry_of(file, table_tag);
  for (const ElfW(Rela) *one = first; one < first + entry_of(file, size_tag) / sizeof *one; one++) {
    int type = ELF64_R_TYPE(one->r_info);
    const ElfW(Sym) *symbol = &symbols[ELF64_R_SYM(one->r_info)];
    if ((type != JUMP_SLOT && type != GLOBAL_DATA && type != ADDRESS) || symbol->st_shndx != SHN_UNDEF) continue;
    /* volk's pointers have the names of Vulkan's functions. */
    void *ours = ELF64_ST_TYPE(symbol->st_info) == STT_OBJECT ? NULL : find_ours(names + symbol->st_name);
    void **slot = (void **)(file->l_addr + one->r_offset), *page = (void *)((uintptr_t)slot & -getpagesize());
    if (ours && *slot != ours && !mprotect(page, 1, PROT_READ | PROT_WRITE)) *slot = ours;
  }
}

void bind_to_ours(void *handle) {
  struct link_map *file;
  if (dlinfo(handle, RTLD_DI_LINKMAP, &file)) return;
  for (; file; file = file->l_next) {
    if (!strchr(file->l_name, '/')) continue;
    rebind(file, DT_RELA, DT_RELASZ);
    rebind(file, DT_JMPREL, DT_PLTRELSZ);
  }
  /* A name that was not found is not the caller's error. */
  dlerror();
}
