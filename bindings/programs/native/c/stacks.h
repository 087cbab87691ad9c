/* What stacks.c offers. */
#pragma once

#include <stdint.h>

/* The outermost `Frame` of the stack of the call that this thread is building, or 0. `stack_pointer` is in that call. */
uint32_t name_stack(uint32_t command, const void *stack_pointer);
