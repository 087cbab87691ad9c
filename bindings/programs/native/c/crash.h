/* What crash.c offers. */
#pragma once

void watch_for_ending(void);
