/* The host serves these calls, so that a loader can open "libvulkan.so.1". Older wasi-libc lacks the header. */
#ifndef SWAPCHAIN_CORE_DLFCN_H
#define SWAPCHAIN_CORE_DLFCN_H

#define RTLD_LAZY 1
#define RTLD_NOW 2
#define RTLD_LOCAL 0
#define RTLD_GLOBAL 256

#ifdef __cplusplus
extern "C" {
#endif

void *dlopen(const char *file, int mode);
void *dlsym(void *library, const char *name);
int dlclose(void *library);
char *dlerror(void);

#ifdef __cplusplus
}
#endif
#endif
