/* Translates between the program's 64-bit structs and the core's 32-bit ones, as the generated tables say. */
#include <stdlib.h>
#include <string.h>

#include "channel.h"
#include "readable.h"
#include "templates.h"
#include "translate.h"

/* Stands for a pointer that cannot be read. It is outside the core's memory, so the core reports it if it matters. */
static const uint32_t BAD_ADDRESS = 0xfffffff8;
/* Deeper than any chain that the core accepts, so only a circle gets here. */
enum { MAX_DEPTH = 512 };

/* Values that the core may write. */
typedef struct {
  const Type *type;
  char *native;
  uint32_t address;
  uint64_t count;
} Output;

static Output *outputs;
static size_t output_count, output_capacity;

static uint64_t read64(const void *from) {
  uint64_t value;
  return memcpy(&value, from, sizeof value), value;
}

static uint32_t read32(const void *from) {
  uint32_t value;
  return memcpy(&value, from, sizeof value), value;
}

/* No handle has all its bits set, so a value that does not fit never becomes a good one. */
static uint32_t narrow(uint64_t word) { return word > UINT32_MAX ? UINT32_MAX : (uint32_t)word; }

static uint32_t token_for(uint64_t pointer, uint64_t kind) {
  Token *tokens = (Token *)(shared + AREA_TOKENS);
  uint64_t index = 0;
  while (index < control->token_count && (tokens[index].pointer != pointer || tokens[index].kind != kind)) index++;
  if (index == (AREA_STACKS - AREA_TOKENS) / sizeof(Token)) {
    give_up("The program gave Vulkan more than %lu different callbacks and pUserData pointers.", (unsigned long)index);
  }
  /* A messenger is to hear of a mistake during its call, and an allocator may refuse. */
  if (kind != TOKEN_KIND_DATA) control->presumes_success = false;
  if (index == control->token_count) tokens[control->token_count++] = (Token){pointer, kind};
  return (uint32_t)(AREA_TOKENS + index * sizeof(Token));
}

static uint64_t length_of(const Member *member, const char *owner) {
  if (member->length_kind == FIXED) return member->count;
  const char *place = owner + member->length_at;
  bool is_wide = member->length_kind == AT_64 || member->length_kind == BEHIND_64;
  if (member->length_kind >= BEHIND_32) {
    place = (const char *)(read64(place) + member->length_offset);
    if (!is_readable(place, is_wide ? 8 : 4)) return 0;
  }
  uint64_t units = is_wide ? read64(place) : read32(place);
  return units / member->count + (units % member->count != 0);
}

static int compare_links(const void *s_type, const void *link) {
  uint32_t wanted = read32(s_type), own = ((const Link *)link)->s_type;
  return (wanted > own) - (wanted < own);
}

static const Type *type_of_link(const char *link) {
  const Link *found = is_readable(link, 4) ? bsearch(link, LINKS, LINK_COUNT, sizeof *LINKS, compare_links) : NULL;
  return &TYPES[found ? found->type : UNKNOWN_LINK_TYPE];
}

static void add_output(Output output) {
  if (output_count == output_capacity) {
    output_capacity = output_capacity * 2 + 16;
    outputs = realloc(outputs, output_capacity * sizeof *outputs);
    if (!outputs) give_up("The program's heap has no room for a Vulkan call. Raise the limit with ulimit -v.");
  }
  outputs[output_count++] = output;
}

static void send_values(const Type *type, const char *native, char *core, uint64_t count, bool is_output, int depth);

/* Copies what a pointer points at, and returns the core's pointer. */
static uint32_t send_array(const Type *type, const char *native, uint64_t count, bool is_output, int depth) {
  if (count > UINT32_MAX || depth > MAX_DEPTH || !is_readable(native, count * type->native_size)) return BAD_ADDRESS;
  uint32_t address = reserve_argument(count * type->core_size);
  if (is_output) add_output((Output){type, (char *)native, address, count});
  send_values(type, native, shared + address, count, is_output, depth + 1);
  return address;
}

static uint32_t send_text(const char *text) {
  size_t size = 0;
  do {
    if (!is_readable(text + size, 1)) return BAD_ADDRESS;
  } while (text[size++]);
  return send_array(&(Type){.native_size = 1, .core_size = 1}, text, size, false, 0);
}

/* The core's form of a member that takes 8 bytes here and 4 there. */
static uint32_t send_word(const Member *member, const char *owner, bool is_output, int depth) {
  uint64_t word = read64(owner + member->native_at);
  const char *pointer = (const char *)word;
  if (!word || member->kind == RETURNED) return 0;
  switch (member->kind) {
  case WORD: return narrow(word);
  case TOKEN:
    return member->type == TOKEN_KIND_DATA || is_readable(pointer, 1) ? token_for(word, member->type) : BAD_ADDRESS;
  case OPAQUE: return AREA_SCRATCH;
  case TEMPLATE_DATA: return send_template_data(read64(owner + member->length_at), pointer) ?: BAD_ADDRESS;
  case CHAIN: return send_array(type_of_link(pointer), pointer, 1, is_output, depth);
  case TEXT: return send_text(pointer);
  default: return send_array(&TYPES[member->type], pointer, length_of(member, owner), member->kind == OUTPUT, depth);
  }
}

static void send_values(const Type *type, const char *native, char *core, uint64_t count, bool is_output, int depth) {
  if (!type->member_count) return copy_unseen(core, native, count * type->native_size);
  const Member *first = &MEMBERS[type->first_member];
  for (; count; count--, native += type->native_size, core += type->core_size) {
    for (const Member *member = first; member < first + type->member_count; member++) {
      const char *from = native + member->native_at;
      char *to = core + member->core_at;
      if (member->kind == BYTES) copy_unseen(to, from, member->count);
      else if (member->kind == INLINE) send_values(&TYPES[member->type], from, to, member->count, is_output, depth);
      else memcpy(to, &(uint32_t){send_word(member, native, is_output, depth)}, 4);
    }
  }
}

size_t translate_arguments(const Type *type, const uint64_t *args, Call *call) {
  size_t mark = output_count;
  send_values(type, (const char *)args, (char *)call->args, 1, false, 0);
  return mark;
}

/* Writes only what differs, since a struct that the core may write can be in read-only memory when it does not. */
static void update(char *target, const char *source, size_t size) {
  for (size_t at = 0; at < size; at++) {
    if (target[at] != source[at]) ((volatile char *)target)[at] = source[at];
  }
}

static void *expand_array(const Type *type, uint32_t address, uint64_t count);

/* With `is_new`, what the core's pointers point at is brought over too. Otherwise the program's pointers stay. */
static void receive_values(const Type *type, char *native, const char *core, uint64_t count, bool is_new) {
  if (!type->member_count) return update(native, core, count * type->native_size);
  const Member *first = &MEMBERS[type->first_member];
  for (; count; count--, native += type->native_size, core += type->core_size) {
    for (const Member *member = first; member < first + type->member_count; member++) {
      char *to = native + member->native_at;
      const char *from = core + member->core_at;
      if (member->kind == BYTES) update(to, from, member->count);
      else if (member->kind == INLINE) receive_values(&TYPES[member->type], to, from, member->count, is_new);
      else if (member->kind == WORD) {
        if (narrow(read64(to)) != read32(from)) memcpy(to, &(uint64_t){read32(from)}, 8);
      } else if (!read32(from)) continue;
      else if (member->kind == RETURNED || (is_new && member->kind == TEXT)) {
        memcpy(to, &(char *){shared + read32(from)}, 8);
      } else if (is_new && member->kind == INPUT) {
        memcpy(to, &(void *){expand_array(&TYPES[member->type], read32(from), length_of(member, native))}, 8);
      }
    }
  }
}

static void *expand_array(const Type *type, uint32_t address, uint64_t count) {
  uint32_t place = reserve(count * type->native_size);
  if (!place) return NULL;
  memset(shared + place, 0, count * type->native_size);
  receive_values(type, shared + place, shared + address, count, true);
  return shared + place;
}

void *expand(const Type *type, uint32_t address) { return expand_array(type, address, 1); }

void copy_outputs(size_t mark) {
  for (const Output *output = outputs + mark; output < outputs + output_count; output++) {
    receive_values(output->type, output->native, shared + output->address, output->count, false);
  }
  output_count = mark;
}

void drop_outputs(size_t mark) { output_count = mark; }
