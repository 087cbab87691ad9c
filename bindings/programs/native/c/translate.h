/* What translate.c offers. */
#pragma once

#include "generated/protocol.h"
#include "tables.h"

/* Writes the core's form of a command's arguments. Returns a mark for `copy_outputs`. */
size_t translate_arguments(const Type *type, const uint64_t *args, Call *call);
/* Copies what the core wrote back to the program. */
void copy_outputs(size_t mark);
/* Drops the outputs of a call that will be made again. */
void drop_outputs(size_t mark);
/* The 64-bit form of a struct that the core made, for a callback. */
void *expand(const Type *type, uint32_t address);
