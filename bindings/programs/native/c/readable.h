/* What readable.c offers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool is_readable(const void *address, uint64_t size);
/* The program may have unmapped memory since this thread last looked. */
void forget_readable_pages(void);
/* memcpy that a sanitizer does not see: the library may read past an object, where the core will not look. */
void copy_unseen(void *target, const void *source, size_t size);
