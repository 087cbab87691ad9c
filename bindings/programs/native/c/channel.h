/* What channel.c offers. */
#pragma once

#include "process.h"

/* One thread at a time builds and sends calls. A thread may enter again from a callback. */
void enter_channel(void);
void leave_channel(void);
/* The address in the shared memory of `size` bytes for the call that is being built, or 0 if there is no room. */
uint32_t reserve(uint64_t size);
/* The same, but gives up if there is no room. */
uint32_t reserve_argument(uint64_t size);
/* For the child of a fork. */
void reset_channel(void);
Call *begin_call(uint32_t command, uint32_t args_size);
/* Leaves `call` to be sent with a later one. */
void batch_call(Call *call);

typedef struct {
  uint64_t kind, until_ns, callee, integers[8], floats[8];
} Reply;

/* Sends `call` after those that are batched. It stays readable until the next one is begun. */
void send_call(Call *call, bool is_hopeless, Reply *reply);
/* Makes a request other than for calls. */
void exchange(uint64_t request, Reply *reply);
/* Keeps all that has been reserved until the callback that is running returns. */
void keep_reserved(void);
uint64_t invoke(const Reply *reply);
/*
 * Has the host deliver all that is on its way between the program and its window server, unless a call is under way.
 * Returns how far the clock may move before that is needed again.
 */
uint64_t settle_peer(bool is_idle);
