/*
 * The core, for Emscripten: add this file to the command line, and give the program `linkEmscripten()` as its
 * `swapchainCore` setting. It is C or C++, and needs no other flag.
 *
 * Each command below calls its own slot in the function table, which the host overwrites with the core's export. So
 * calls go from WebAssembly to WebAssembly, no 64-bit handle passes through JavaScript, and neither a growable table
 * nor an exported malloc is needed, as they would be for a JavaScript library.
 */
#include <emscripten.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define COMMAND(Result, name, parameters, arguments) \
  Result name parameters {                           \
    Result(*volatile slot) parameters = name;        \
    return slot arguments;                           \
  }
#include "generated/commands.inc"
#undef COMMAND

typedef struct Slot {
  const char *name;
  void (*function)(void);
} Slot;

#define COMMAND(Result, name, parameters, arguments) {#name, (void (*)(void))name},
static const Slot SLOTS[] = {
#include "generated/commands.inc"
};

#ifdef EM_JS_DEPS
EM_JS_DEPS(swapchain_core, "$wasmTable");
#endif

EM_JS(void, swapchain_core_link, (const Slot *slots, int count, void *allocate, void *release), {
  if (!Module["swapchainCore"]) {
    throw new Error("Start this program with { swapchainCore: linkEmscripten() }, from swapchain-core/embed.");
  }
  Module["swapchainCore"](1, wasmMemory, wasmTable, slots, count, allocate, release);
})

/* Before the program's own constructors, which may call Vulkan. */
__attribute__((constructor(101))) static void link_core(void) {
  swapchain_core_link(SLOTS, sizeof SLOTS / sizeof *SLOTS, (void *)malloc, (void *)free);
}

#ifdef __cplusplus
}
#endif
