/* What calls.c offers. */
#pragma once

/* Introduces this process, unless that has been done. Call it inside the channel. */
void greet_host(void);
