/* Finds what goes on in real time whatever the virtual clock says: child processes, connections and named pipes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "family.h"
#include "listing.h"
#include "outside.h"
#include "process.h"

/* Looking through the files costs as much as a frame, so the clock may go this far between two looks. */
static const uint64_t BETWEEN_LOOKS_NS = 100 * NS_PER_MS;

static bool has_children(void) { return !waitid(P_ALL, 0, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT); }

static int option_of(int file, int name) {
  int value = 0;
  getsockopt(file, SOL_SOCKET, name, &value, &(socklen_t){sizeof value});
  return value;
}

static bool leads_outside(int folder, int file) {
  struct stat status;
  if (file <= STDERR_FILENO || fstat(file, &status)) return false;
  if (S_ISFIFO(status.st_mode)) {
    char name[16], first;
    snprintf(name, sizeof name, "%d", file);
    return readlinkat(folder, name, &first, 1) == 1 && first == '/';
  }
  if (!S_ISSOCK(status.st_mode)) return false;
  int domain = option_of(file, SO_DOMAIN);
  return (domain == AF_INET || domain == AF_INET6) && option_of(file, SO_TYPE) == SOCK_STREAM &&
         !option_of(file, SO_ACCEPTCONN);
}

/* A named pipe does not open until it has a writer. */
static bool is_opening(int folder, int thread) {
  char text[32];
  snprintf(text, sizeof text, "%d/syscall", thread);
  return read_text(folder, text, text, sizeof text) && atoi(text) == SYS_openat;
}

static bool has_entry(const char *path, bool (*is_wanted)(int folder, int number)) {
  Listing listing;
  if (!open_listing(&listing, path)) return false;
  int number;
  while ((number = next_number(&listing)) >= 0 && !is_wanted(listing.folder, number)) {}
  close(listing.folder);
  return number >= 0;
}

static bool has_real_file(uint64_t until_ns) {
  static uint64_t next_look_ns;
  if (until_ns < next_look_ns) return false;
  if (has_entry("/proc/thread-self/fd", leads_outside)) return true;
  if (has_threads() && has_entry("/proc/self/task", is_opening)) return true;
  next_look_ns = LOAD(timing->now_ns) + BETWEEN_LOOKS_NS;
  return false;
}

Outside look_outside(uint64_t until_ns) {
  int saved_error = errno;
  Family family = has_children() ? survey_family(getpid()) : (Family){0};
  Outside outside = {family.count || has_real_file(until_ns), family.is_running, family.cpu_ns};
  errno = saved_error;
  return outside;
}
