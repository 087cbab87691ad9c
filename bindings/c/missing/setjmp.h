/* For a wasi-libc without this header, where the system's own would be found. */
#error "WASI has no setjmp. Build with emcc and $(swapchain-core flags --emscripten)."
