/* What templates.c offers. */
#pragma once

#include <stdint.h>

/* Hears of each command that has ended, and keeps the entries of the update templates that exist. */
void follow_templates(uint32_t command, const uint64_t *args, uint64_t result);
/* Copies what the template reads from `data`. Returns the core's pointer, or 0 if that cannot all be read. */
uint32_t send_template_data(uint64_t handle, const char *data);
