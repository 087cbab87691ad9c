# CMake before 3.31 does not know WASI. Projects take their Linux branch by UNIX, as they do under Emscripten.
set(WASI 1)
set(UNIX 1)
set(CMAKE_EXECUTABLE_SUFFIX .wasm)
set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS FALSE)
