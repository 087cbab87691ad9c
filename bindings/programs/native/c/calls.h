/* What calls.c offers. */
#pragma once

/* Enters the channel, and greets the host if this is the first time. */
void reach_host(void);
