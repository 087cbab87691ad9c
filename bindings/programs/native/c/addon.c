/*
 * What the host needs and Node lacks: memory that is shared with a child, and a child that can be served with no
 * event loop. Each thread has at most one child. `addon.ts` describes the functions.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "node_api.h"
#include "turn.h"

enum { PIPE_BYTES = 1 << 20 };

typedef struct {
  /* These three are 0 while they are closed. */
  int memory_file, outputs[2];
  char *memory;
  size_t memory_size;
  pid_t keeper;
  /* The process that is served, if the system lets its memory be read. */
  pid_t reached;
  Spinner spinner;
} Session;

static __thread Session session;

long call_futex(void *word, int operation, uint32_t value, const struct timespec *timeout) {
  return syscall(SYS_futex, word, operation, value, timeout);
}

static Control *control(void) { return (Control *)(session.memory + AREA_CONTROL); }

static char *bytes_of(Env env, Value buffer, size_t *size) {
  void *data = NULL;
  napi_get_arraybuffer_info(env, buffer, &data, size);
  return data;
}

static Value share(Env env, CallInfo info) {
  if (!session.memory_file) {
    int file = memfd_create("swapchain-core", MFD_CLOEXEC);
    if (file < 0) return fail(env, errno);
    session.memory_file = file;
    if (ftruncate(file, (off_t)1 << 32)) return fail(env, errno);
  }
  session.memory = bytes_of(env, argument(env, info, 0), &session.memory_size);
  int flags = MAP_SHARED | MAP_FIXED;
  void *mapped = mmap(session.memory, session.memory_size, PROT_READ | PROT_WRITE, flags, session.memory_file, 0);
  return mapped == MAP_FAILED ? fail(env, errno) : NULL;
}

/* Strings that follow each other in a buffer, as an array that ends with NULL. */
static char **split(Env env, Value buffer) {
  size_t size = 0, count = 0;
  char *bytes = bytes_of(env, buffer, &size);
  char **strings = calloc(size + 1, sizeof *strings);
  for (size_t at = 0; strings && at < size; at += strlen(bytes + at) + 1) strings[count++] = bytes + at;
  return strings;
}

static int spawn_keeper(char **args, char **variables, const int *outputs) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, outputs[0], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, outputs[1], STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, session.memory_file, MEMORY_FILE);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  /* In a session of its own, Ctrl-C does not kill the keeper before it has cleaned up. */
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
  int error = posix_spawn(&session.keeper, args[0], &actions, &attributes, args, variables);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

static Value start(Env env, CallInfo info) {
  char **args = split(env, argument(env, info, 0)), **variables = split(env, argument(env, info, 1));
  int error = args && variables ? 0 : ENOMEM, outputs[2] = {-1, -1};
  for (int stream = 0, ends[2]; stream < 2 && !error; stream++) {
    if (pipe2(ends, O_CLOEXEC)) {
      error = errno;
      break;
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    fcntl(ends[0], F_SETPIPE_SZ, PIPE_BYTES);
    session.outputs[stream] = ends[0];
    outputs[stream] = ends[1];
  }
  if (!error) error = spawn_keeper(args, variables, outputs);
  close(outputs[0]);
  close(outputs[1]);
  free(args);
  free(variables);
  return error ? fail(env, error) : NULL;
}

static Value pass(Env env, CallInfo info) {
  (void)env, (void)info;
  pass_turn(&session.spinner, control(), TURN_HOST, TURN_PROGRAM, &control()->is_program_asleep);
  return NULL;
}

static Value wait_for_turn(Env env, CallInfo info) {
  if (!spin_while(&session.spinner, control(), TURN_PROGRAM)) {
    struct timespec timeout = {0, integer_of(env, argument(env, info, 0)) * 1000000L};
    sleep_while(control(), TURN_PROGRAM, &control()->is_host_asleep, &timeout);
  }
  /* A keeper that was killed has had no chance to say so. */
  if (LOAD(control()->turn) == TURN_PROGRAM && session.keeper && waitpid(session.keeper, NULL, WNOHANG)) {
    session.keeper = 0;
    if (LOAD(control()->turn) != TURN_ENDED) control()->exit_status = SIGKILL;
    STORE(control()->turn, TURN_ENDED);
  }
  return from_integer(env, (int32_t)LOAD(control()->turn));
}

static Value read_output(Env env, CallInfo info) {
  size_t size = 0;
  char *bytes = bytes_of(env, argument(env, info, 1), &size);
  ssize_t count = read(session.outputs[integer_of(env, argument(env, info, 0)) & 1], bytes, size);
  return from_integer(env, count > 0 ? (int32_t)count : 0);
}

static Value copy(Env env, CallInfo info) {
  struct iovec own = {session.memory + AREA_SCRATCH, (size_t)integer_of(env, argument(env, info, 1))};
  struct iovec other = {(void *)(uintptr_t)wide_integer_of(env, argument(env, info, 0)), own.iov_len};
  bool is_write = integer_of(env, argument(env, info, 2));
  if (!session.reached) return from_integer(env, false);
  ssize_t size = (is_write ? process_vm_writev : process_vm_readv)(session.reached, &own, 1, &other, 1, 0);
  return from_integer(env, size == (ssize_t)own.iov_len);
}

/* In a namespace of its own, a process knows itself by an id that is another's here. That one lacks the control block. */
static Value reach(Env env, CallInfo info) {
  (void)env, (void)info;
  pid_t id = control()->process_id;
  uint64_t base = control()->base, seen = 0;
  struct iovec own = {&seen, sizeof seen}, other = {(char *)base + AREA_CONTROL + offsetof(Control, base), sizeof seen};
  process_vm_readv(id, &own, 1, &other, 1, 0);
  session.reached = seen == base ? id : 0;
  return NULL;
}

static void end_keeper(void) {
  if (!session.keeper) return;
  kill(session.keeper, SIGTERM);
  while (waitpid(session.keeper, NULL, 0) < 0 && errno == EINTR) {}
  session.keeper = 0;
}

static Value stop(Env env, CallInfo info) {
  (void)env, (void)info;
  end_keeper();
  return NULL;
}

static void close_session(void *unused) {
  (void)unused;
  end_keeper();
  if (session.memory_file) close(session.memory_file);
  for (int stream = 0; stream < 2; stream++) {
    if (session.outputs[stream]) close(session.outputs[stream]);
  }
  session = (Session){0};
}

/* The next `share` maps a new file, which drops the last use of this one. */
static Value release(Env env, CallInfo info) {
  (void)env, (void)info;
  close_session(NULL);
  return NULL;
}

__attribute__((visibility("default"))) Value napi_register_module_v1(Env env, Value exports) {
  const Export functions[] = {
      {"share", share},      {"start", start}, {"pass", pass},       {"wait", wait_for_turn},
      {"read", read_output}, {"stop", stop},   {"release", release},
      {"reach", reach},      {"copy", copy},
  };
  napi_add_env_cleanup_hook(env, close_session, &session);
  return export_all(env, exports, functions, sizeof functions / sizeof *functions);
}
