/* For a wasi-libc without this header. */
#if __has_include(<wasi/../setjmp.h>)
#include <wasi/../setjmp.h>
#else
#error "WASI has no setjmp. Build with emcc and $(swapchain-core flags --emscripten)."
#endif
