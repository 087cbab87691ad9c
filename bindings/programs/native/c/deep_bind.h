/* What deep_bind.c offers. */
#pragma once

/* Points the imports of the library `handle`, and of those loaded after it, at our functions of the same names. */
void bind_to_ours(void *handle);
