/* The two ways in: a blocking loop, or with -DENGINE_REACTOR, three exports for a page to call. */
#include "engine.h"

static Engine engine;

#ifdef ENGINE_REACTOR

__attribute__((export_name("init"))) void reactor_init(void) { engine_init(&engine); }

/* Returns an EngineStatus. An animation-frame callback must not block, so the timeout is zero. */
__attribute__((export_name("frame"))) int reactor_frame(void) { return engine_frame(&engine, 0); }

__attribute__((export_name("shutdown"))) void reactor_shutdown(void) { engine_shutdown(&engine); }

#else

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  char *end = "";
  long frameCount = argc > 1 ? strtol(argv[1], &end, 10) : 240;
  if (argc > 2 || *end || frameCount < 1) {
    fprintf(stderr, "usage: engine [frame count]\n");
    return 2;
  }

  engine_init(&engine);
  EngineStatus status = ENGINE_IDLE;
  while (status != ENGINE_FAILED && engine.frameCount < (unsigned long)frameCount) {
    status = engine_frame(&engine, UINT64_MAX);
    if (status == ENGINE_IDLE) nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
  }
  engine_shutdown(&engine);
  printf("presented %u frames\n", engine.frameCount);
  return status == ENGINE_FAILED;
}

#endif
