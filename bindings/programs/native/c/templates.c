/* Copies the data of descriptor update templates, whose size and layout only the template tells. */
#include <stdlib.h>
#include <string.h>

#include "channel.h"
#include "readable.h"
#include "tables.h"
#include "templates.h"

/* `count` values of `size` bytes. They hold only 64-bit handles and numbers, and so need no translation. */
typedef struct {
  uint64_t offset, stride;
  uint32_t count, size;
  /* Immutable samplers take nothing from the data. */
  bool may_be_ignored;
} Run;

typedef struct Template {
  struct Template *next;
  uint64_t handle;
  /* Where the last value ends, or more than can be sent. */
  uint64_t size;
  uint32_t run_count;
  Run runs[];
} Template;

enum { BUCKET_COUNT = 251 };

static Template *buckets[BUCKET_COUNT];

static Template **place_of(uint64_t handle) {
  Template **place = &buckets[handle % BUCKET_COUNT];
  while (*place && (*place)->handle != handle) place = &(*place)->next;
  return place;
}

#define FIELD(type, owner, name) (*(const type *)((const char *)(owner) + TEMPLATES.name##_at))

static Run run_of(const char *entry) {
  uint32_t type = FIELD(uint32_t, entry, type);
  return (Run){FIELD(uint64_t, entry, offset), FIELD(uint64_t, entry, stride), FIELD(uint32_t, entry, count),
               type < sizeof TEMPLATES.value_sizes ? TEMPLATES.value_sizes[type] : 0, type == TEMPLATES.sampler_type};
}

/* The core has accepted `info`, so it can be read. */
static void remember(const void *info, uint64_t handle) {
  uint32_t count = FIELD(uint32_t, info, entry_count);
  Template *template = malloc(sizeof *template + count * sizeof(Run));
  if (!template) give_up("The program's heap has no room for a Vulkan call. Raise the limit with ulimit -v.");
  *template = (Template){.handle = handle};
  for (uint32_t i = 0; i < count; i++) {
    Run run = run_of(FIELD(char *, info, entries) + i * TEMPLATES.entry_size);
    if (!run.count || !run.size) continue;
    bool is_far = run.offset > UINT32_MAX || (run.count > 1 && run.stride > UINT32_MAX);
    uint64_t end = is_far ? UINT32_MAX : run.offset + (run.count - 1) * run.stride + run.size;
    if (end > template->size) template->size = end;
    template->runs[template->run_count++] = run;
  }
  *place_of(handle) = template;
}

void follow_templates(uint32_t command, const uint64_t *args, uint64_t result) {
  if (command == TEMPLATES.create && !(uint32_t)result) remember((const void *)args[1], *(const uint64_t *)args[3]);
  if (command != TEMPLATES.destroy) return;
  Template **place = place_of(args[1]), *template = *place;
  if (template) *place = template->next;
  free(template);
}

uint32_t send_template_data(uint64_t handle, const char *data) {
  const Template *template = *place_of(handle);
  /* The core refuses a template that does not exist, and reads nothing. */
  if (!template) return AREA_SCRATCH;
  uint32_t address = reserve_argument(template->size);
  for (const Run *run = template->runs; run < template->runs + template->run_count; run++) {
    for (uint64_t i = 0, at = run->offset; i < run->count; i++, at += run->stride) {
      if (is_readable(data + at, run->size)) copy_unseen(shared + address + at, data + at, run->size);
      else if (run->may_be_ignored) memset(shared + address + at, 0, run->size);
      else return 0;
    }
  }
  return address;
}
