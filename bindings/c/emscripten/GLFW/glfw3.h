/* Emscripten's own copy of this header is that of GLFW 3.2, and would hide the system's, which `flags` names. */
#if __has_include(<glfw3.h>)
#include <glfw3.h>
#else
#include_next <GLFW/glfw3.h>
#endif
