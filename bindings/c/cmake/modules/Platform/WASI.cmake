# CMake before 3.31 does not know WASI.
set(WASI 1)
