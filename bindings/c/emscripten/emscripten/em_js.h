/* In Debian's Emscripten this header uses a macro that it does not include, so it cannot be included alone. */
#if __has_include(<emscripten/em_macros.h>)
#include <emscripten/em_macros.h>
#endif
#include_next <emscripten/em_js.h>
