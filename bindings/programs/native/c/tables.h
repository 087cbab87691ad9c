/* How `generated/vulkan.c` describes commands and structs, in their 64-bit layout and in the core's. */
#ifndef SWAPCHAIN_CORE_TABLES_H
#define SWAPCHAIN_CORE_TABLES_H

#include <stddef.h>
#include <stdint.h>

#include "real.h"

typedef enum {
  /* `count` bytes that are the same on both sides. */
  BYTES,
  /* `count` values of `type`, held in place. */
  INLINE,
  /* A dispatchable handle or a size_t: 64 bits here, and 32 there. */
  WORD,
  /* A pointer that the core only keeps or hands back. `type` is its token's kind. */
  TOKEN,
  /* A pointer to data of unknown size, which the core does not read. */
  OPAQUE,
  /* A pointer to the data for the update template whose handle is at `length_at`. */
  TEMPLATE_DATA,
  CHAIN,
  TEXT,
  /* A pointer to values of `type`, which the core reads, or reads and writes. */
  INPUT,
  OUTPUT,
  /* A pointer into the core's memory, which the core writes. */
  RETURNED,
} MemberKind;

/* Where a pointer's number of elements is: in `count`, or at `length_at`, or behind a pointer at `length_at`. */
typedef enum { FIXED, AT_32, AT_64, BEHIND_32, BEHIND_64 } LengthKind;

typedef struct {
  uint8_t kind, length_kind;
  uint16_t type, native_at, core_at, length_at;
  /* The length's offset behind its pointer. */
  uint16_t length_offset;
  /* With a length that is not FIXED, how many of its units make one element. */
  uint32_t count;
} Member;

/* With no members, a type is the same on both sides. */
typedef struct {
  uint32_t native_size, core_size;
  uint16_t first_member, member_count;
} Type;

typedef struct {
  const char *name;
  void *function;
  /* Its arguments, as a struct with 8 bytes for each. */
  uint16_t type;
  /* Whether it may be sent with a later call: always, if it is sure to succeed, or if no other thread can wait for it too. */
  enum { AT_ONCE, BATCHED, PRESUMED, PRESUMED_ALONE } sending;
} Command;

/* Sorted by `s_type`. */
typedef struct {
  uint32_t s_type;
  uint16_t type;
} Link;

/* What it takes to follow descriptor update templates. */
typedef struct {
  uint32_t create, destroy;
  /* In VkDescriptorUpdateTemplateCreateInfo. */
  uint16_t entry_count_at, entries_at;
  /* Of VkDescriptorUpdateTemplateEntry. */
  uint16_t entry_size, count_at, type_at, offset_at, stride_at;
  uint32_t sampler_type;
  /* By VkDescriptorType. The core reads nothing for later types. */
  uint8_t value_sizes[16];
} TemplateLayout;

extern const TemplateLayout TEMPLATES;
extern const Member MEMBERS[];
extern const Type TYPES[];
extern const Command COMMANDS[];
extern const Link LINKS[];
extern const size_t COMMAND_COUNT, LINK_COUNT;
/* The types of VkBaseOutStructure and VkDebugUtilsMessengerCallbackDataEXT. */
extern const uint16_t UNKNOWN_LINK_TYPE, MESSAGE_TYPE;

/* Calls the core's command with this index in COMMANDS. */
uint64_t forward(uint32_t command, uint64_t *args);

static inline uint64_t float_bits(float value) {
  return (union { float value; uint32_t bits; }){value}.bits;
}

#endif
