/* What helpers.c offers. */
#pragma once

void offer_helpers(void);
