/* What raw_calls.c offers. */
#pragma once

/* Has this thread's own system calls come to the library, if the program is known to wait by such calls. */
void catch_raw_calls(void);
