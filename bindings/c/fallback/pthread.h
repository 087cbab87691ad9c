/* For a wasi-libc without this header, which xcb's includes. There is one thread, so a lock is always free. */
/* The path finds only wasi-libc's header. #include_next could find that of the system's own C library. */
#if __has_include(<wasi/../pthread.h>)
#include <wasi/../pthread.h>
#elif !defined(SWAPCHAIN_CORE_PTHREAD_H)
#define SWAPCHAIN_CORE_PTHREAD_H

#include <sys/types.h>

#define PTHREAD_MUTEX_INITIALIZER {{{0}}}

#ifdef __cplusplus
extern "C" {
#endif

/* Nothing defines these two. The error for a program that uses them says so. */
int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int pthread_join(pthread_t, void **);

static inline int pthread_mutex_lock(pthread_mutex_t *mutex) { return (void)mutex, 0; }
static inline int pthread_mutex_unlock(pthread_mutex_t *mutex) { return (void)mutex, 0; }
static inline int pthread_mutex_destroy(pthread_mutex_t *mutex) { return (void)mutex, 0; }
static inline int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
  return (void)mutex, (void)attributes, 0;
}

#ifdef __cplusplus
}
#endif
#endif
