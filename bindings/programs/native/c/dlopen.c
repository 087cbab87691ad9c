/* Gives a program that opens the Vulkan loader or a window library at run time its stand-in, whatever the path. */
#include <stdlib.h>
#include <string.h>

#include "deep_bind.h"
#include "process.h"

/* The variable lists pairs such as "libglfw.so=/cache/glfw.so", each followed by a space. */
__attribute__((noinline)) static const char *stand_in_for(const char *file) {
  static THREAD_LOCAL char stand_in[1024];
  const char *name = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
  const char *pair = getenv("SWAPCHAIN_CORE_STAND_INS");
  for (const char *middle, *end; pair && (middle = strchr(pair, '=')) && (end = strchr(middle, ' ')); pair = end + 1) {
    size_t length = end - middle - 1;
    if (strncmp(name, pair, middle - pair) || length >= sizeof stand_in) continue;
    stand_in[length] = 0;
    return memcpy(stand_in, middle + 1, length);
  }
  return file;
}

/* This must end in a tail call: the C library searches the run path of the code that it is to return to. */
EXPORT void *dlopen(const char *file, int mode) {
  if (!file || !is_in_run()) return REAL(dlopen)(file, mode);
  file = stand_in_for(file);
  if (mode & RTLD_DEEPBIND) {
    void *handle = REAL(dlopen)(file, mode);
    if (handle) return bind_to_ours(handle), handle;
    /* Only the caller's run path may lead to it, and after a tail call nothing can be bound. */
    mode &= ~RTLD_DEEPBIND;
  }
  return REAL(dlopen)(file, mode);
}
