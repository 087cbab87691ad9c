/* The flags include this in every file. The linker would refuse too, but only after building Emscripten's libraries. */
#ifdef __wasm64__
#error "swapchain-core serves only 32-bit WebAssembly: build without -sMEMORY64."
#endif
