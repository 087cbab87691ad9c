/* What exec.c offers. */
#pragma once

/* Notes the variables that load the library and tie it to its host. */
void keep_variables(void);
