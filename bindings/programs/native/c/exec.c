/* Keeps the library in the programs that a launcher starts, even if that clears or sets their variables. */
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "exec.h"
#include "process.h"

static const char PRELOAD[] = "LD_PRELOAD=", OWN_PREFIX[] = "SWAPCHAIN_CORE_";
enum { MAX_KEPT = 16 };

/* Copies, since a program may write its title over the originals. */
static char kept_text[16384];
static const char *kept[MAX_KEPT];
static size_t kept_count;

static bool starts_with(const char *text, const char *start) { return !strncmp(text, start, strlen(start)); }

void keep_variables(void) {
  size_t used = 0;
  for (char **variable = environ; *variable && kept_count < MAX_KEPT; variable++) {
    size_t size = strlen(*variable) + 1;
    bool is_wanted = starts_with(*variable, PRELOAD) || starts_with(*variable, OWN_PREFIX);
    if (!is_wanted || size > sizeof kept_text - used) continue;
    kept[kept_count++] = memcpy(kept_text + used, *variable, size);
    used += size;
  }
}

typedef char *const Strings[];

/* One of the ways to start a program. `how` is what that takes besides. */
typedef int (*Starter)(const char *file, Strings args, Strings variables, const void *how);

/* This may run after vfork, and so uses only the stack. */
static int start_with_ours(Starter start, const char *file, Strings args, Strings given, const void *how) {
  size_t count = 0, longest = 0;
  for (; given && given[count]; count++) {
    if (starts_with(given[count], PRELOAD)) longest += strlen(given[count]);
  }
  char *variables[count + kept_count + 1], preload[longest + sizeof kept_text + 1];
  for (size_t i = 0; i < count; i++) variables[i] = given[i];
  for (const char **own = kept; own < kept + kept_count; own++) {
    size_t at = 0, name_length = strcspn(*own, "=") + 1;
    while (at < count && strncmp(variables[at], *own, name_length)) at++;
    if (at == count) variables[count++] = (char *)*own;
    else if (starts_with(*own, PRELOAD) && !starts_with(variables[at], *own)) {
      snprintf(preload, sizeof preload, "%s %s", *own, variables[at] + name_length);
      variables[at] = preload;
    }
  }
  variables[count] = NULL;
  return start(file, args, variables, how);
}

static int replace(const char *file, Strings args, Strings variables, const void *searches) {
  return searches ? REAL(execvpe)(file, args, variables) : REAL(execve)(file, args, variables);
}

EXPORT int execve(const char *file, Strings args, Strings variables) {
  return start_with_ours(replace, file, args, variables, NULL);
}

EXPORT int execvpe(const char *file, Strings args, Strings variables) {
  return start_with_ours(replace, file, args, variables, "PATH");
}

EXPORT int execv(const char *file, Strings args) { return execve(file, args, environ); }
EXPORT int execvp(const char *file, Strings args) { return execvpe(file, args, environ); }

/* The arguments end with a null pointer, after which execle has the variables. */
#define WITH_LIST(name, function, variables) \
  EXPORT int name(const char *file, const char *first, ...) { \
    va_list list; \
    size_t count = 1; \
    for (va_start(list, first); va_arg(list, char *);) count++; \
    va_end(list); \
    char *args[count + 1]; \
    args[0] = (char *)first; \
    va_start(list, first); \
    for (size_t i = 1; i <= count; i++) args[i] = va_arg(list, char *); \
    char **chosen = variables; \
    va_end(list); \
    return function(file, args, chosen); \
  }

WITH_LIST(execl, execve, environ)
WITH_LIST(execlp, execvpe, environ)
WITH_LIST(execle, execve, va_arg(list, char **))

typedef struct {
  __typeof__(&posix_spawn) function;
  pid_t *id;
  const posix_spawn_file_actions_t *actions;
  const posix_spawnattr_t *attributes;
} Spawning;

static int spawn(const char *file, Strings args, Strings variables, const void *how) {
  const Spawning *spawning = how;
  return spawning->function(spawning->id, file, spawning->actions, spawning->attributes, args, variables);
}

#define SPAWNER(name) \
  EXPORT int name(pid_t *id, const char *file, const posix_spawn_file_actions_t *actions, \
                  const posix_spawnattr_t *attributes, Strings args, Strings variables) { \
    return start_with_ours(spawn, file, args, variables, &(Spawning){REAL(name), id, actions, attributes}); \
  }

SPAWNER(posix_spawn)
SPAWNER(posix_spawnp)
