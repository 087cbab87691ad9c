/* The host's local sockets, for the real window servers. `windowing/servers/sockets.ts` describes the functions. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "node_api.h"

enum { KIND = SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, MAX_SOCKETS = 256, NS_PER_US = 1000 };

/* A thread that is ended cannot close its own, and a server ends only once they are closed. */
static __thread int sockets[MAX_SOCKETS];
static __thread size_t socket_count;

static int integer_at(Env env, CallInfo info, size_t index) { return integer_of(env, argument(env, info, index)); }

static struct iovec bytes_at(Env env, CallInfo info, size_t index) {
  struct iovec bytes = {0};
  napi_get_typedarray_info(env, argument(env, info, index), NULL, &bytes.iov_len, &bytes.iov_base, NULL, NULL);
  return bytes;
}

static socklen_t read_address(Env env, CallInfo info, struct sockaddr_un *address) {
  struct iovec name = bytes_at(env, info, 0);
  *address = (struct sockaddr_un){.sun_family = AF_UNIX};
  if (name.iov_len >= sizeof address->sun_path) return 0;
  memcpy(address->sun_path, name.iov_base, name.iov_len);
  return offsetof(struct sockaddr_un, sun_path) + name.iov_len;
}

/* Returns -1, having closed `file`, unless it `is_wanted` and there is room for it. */
static int keep(int file, bool is_wanted) {
  if (file >= 0 && is_wanted && socket_count < MAX_SOCKETS) return sockets[socket_count++] = file;
  int error = errno;
  close(file);
  errno = error;
  return -1;
}

static bool is_of_this_user(int file) {
  struct ucred peer;
  return !getsockopt(file, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) && peer.uid == geteuid();
}

static Value listen_at(Env env, CallInfo info) {
  struct sockaddr_un address;
  socklen_t size = read_address(env, info, &address);
  int file = socket(AF_UNIX, KIND, 0);
  file = keep(file, !bind(file, (struct sockaddr *)&address, size) && !listen(file, SOMAXCONN));
  return file < 0 ? fail(env, errno) : from_integer(env, file);
}

static Value accept_next(Env env, CallInfo info) {
  int listener = integer_at(env, info, 0), file;
  while ((file = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK)) >= 0) {
    if (keep(file, is_of_this_user(file)) >= 0) break;
  }
  return from_integer(env, file);
}

static Value connect_to(Env env, CallInfo info) {
  struct sockaddr_un address;
  socklen_t size = read_address(env, info, &address);
  int file = socket(AF_UNIX, KIND, 0);
  return from_integer(env, keep(file, !connect(file, (struct sockaddr *)&address, size) && is_of_this_user(file)));
}

static Value from_count(Env env, ssize_t count) {
  return from_integer(env, count >= 0 ? (int32_t)count : errno == EAGAIN || errno == EINTR ? 0 : -1);
}

static Value send_bytes(Env env, CallInfo info) {
  struct iovec bytes = bytes_at(env, info, 1);
  int file = integer_at(env, info, 2);
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof file)] = {0};
  struct msghdr message = {.msg_iov = &bytes, .msg_iovlen = 1};
  if (file >= 0) {
    struct cmsghdr *header = message.msg_control = control;
    message.msg_controllen = sizeof control;
    *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof file), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(header), &file, sizeof file);
  }
  return from_count(env, sendmsg(integer_at(env, info, 0), &message, MSG_NOSIGNAL));
}

/* The kernel closes the files for which a reader has no room. */
static Value receive_bytes(Env env, CallInfo info) {
  struct iovec buffer = bytes_at(env, info, 1);
  ssize_t count = recv(integer_at(env, info, 0), buffer.iov_base, buffer.iov_len, 0);
  return count ? from_count(env, count) : from_integer(env, -1);
}

static Value wait_for_bytes(Env env, CallInfo info) {
  struct pollfd watched = {integer_at(env, info, 0), POLLIN, 0};
  ppoll(&watched, 1, &(struct timespec){0, integer_at(env, info, 1) * (long)NS_PER_US}, NULL);
  return NULL;
}

static Value close_socket(Env env, CallInfo info) {
  int file = integer_at(env, info, 0);
  for (size_t i = 0; i < socket_count; i++) {
    if (sockets[i] != file) continue;
    sockets[i] = sockets[--socket_count];
    close(file);
  }
  return NULL;
}

static void end_child(void *id) {
  pid_t child = (pid_t)(intptr_t)id;
  /* One that has been waited for already has given up its id. */
  if (waitpid(child, NULL, WNOHANG)) return;
  kill(-child, SIGTERM);
  kill(child, SIGCONT);
  while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {}
}

static Value end_with_thread(Env env, CallInfo info) {
  napi_add_env_cleanup_hook(env, end_child, (void *)(intptr_t)integer_at(env, info, 0));
  return NULL;
}

static void close_all(void *unused) {
  (void)unused;
  while (socket_count) close(sockets[--socket_count]);
}

__attribute__((visibility("default"))) Value napi_register_module_v1(Env env, Value exports) {
  const Export functions[] = {
      {"listen", listen_at},      {"accept", accept_next},  {"connect", connect_to}, {"send", send_bytes},
      {"receive", receive_bytes}, {"wait", wait_for_bytes}, {"close", close_socket},
      {"endWithThread", end_with_thread},
  };
  napi_add_env_cleanup_hook(env, close_all, sockets);
  return export_all(env, exports, functions, sizeof functions / sizeof *functions);
}
