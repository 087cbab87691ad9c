/* Makes a call from start to end, blocking its thread for as long as the host says. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "calls.h"
#include "channel.h"
#include "crash.h"
#include "helpers.h"
#include "stacks.h"
#include "templates.h"
#include "threads.h"
#include "translate.h"
#include "watcher.h"

enum { FIRST_POLL_NS = 50 * NS_PER_US, MAX_POLL_DOUBLINGS = 4 };

static THREAD_LOCAL unsigned poll_count;

static bool has_greeted;

/* The main thread is number 1, and the others follow in the order of their first calls. Only for use in the channel. */
static uint32_t thread_number(void) {
  static THREAD_LOCAL uint32_t own;
  static uint32_t last = 1;
  if (!own) own = REAL(syscall)(SYS_gettid) == getpid() ? 1 : ++last;
  return own;
}

void greet_host(void) {
  if (has_greeted) return;
  has_greeted = true;
  /* A pipe is fully buffered, so a crash would lose the lines that explain it. */
  setvbuf(stdout, NULL, _IOLBF, 0);
  watch_for_ending();
  control->base = (uintptr_t)shared;
  control->first_call = control->is_held_up = control->is_program_asleep = control->is_settling = 0;
  control->foreseen_command = 0;
  offer_helpers();
  Reply reply;
  exchange(REQUEST_HELLO, &reply);
}

static void reach_host(void) {
  enter_channel();
  if (!is_served()) {
    has_greeted = false;
    if (!take_over()) {
      give_up("swapchain-core serves one process at a time, and this one called Vulkan or a window library while "
              "another was using them.");
    }
  }
  greet_host();
  control->has_called = true;
  control->is_watcher_first = is_watcher_first;
  /* Only the watcher can tell that threads wait for the window server without the C library. */
  if (control->has_peer && has_threads()) is_alone(0);
}

/* A thread that only polls never blocks, and the clock would stand still for all the others. */
static void pause_after_poll(void) {
  unsigned doublings = poll_count < MAX_POLL_DOUBLINGS ? poll_count++ : MAX_POLL_DOUBLINGS;
  sleep_until(LOAD(control->now_ns) + ((uint64_t)FIRST_POLL_NS << doublings));
}

/* Leaves the channel and does as the reply says. Returns whether the call has ended. */
static bool obey(const Reply *reply, Waiter *waiter) {
  bool has_acted = reply->kind == REPLY_DONE || reply->kind == REPLY_LINGER;
  waiter->seen_call_count = ADD(call_count, has_acted);
  waiter->until_ns = reply->until_ns;
  waiter->is_hopeless = false;
  leave_channel();
  if (reply->kind == REPLY_POLLED) pause_after_poll();
  else if (reply->kind == REPLY_BLOCKED) park(waiter);
  else if (reply->kind == REPLY_SLEEP) sleep_until(reply->until_ns);
  else if (waiter->purpose == FOR_VULKAN) poll_count = 0;
  if (reply->kind == REPLY_LINGER) sleep_until(reply->until_ns);
  return has_acted || reply->kind == REPLY_POLLED;
}

static bool may_be_batched(const Command *command) {
  if (command->sending == AT_ONCE || !control->batches) return false;
  return command->sending == BATCHED || (control->presumes_success && (command->sending == PRESUMED || !has_threads()));
}

uint64_t forward(uint32_t index, uint64_t *args) {
  const Command *command = &COMMANDS[index];
  const Type *type = &TYPES[command->type];
  Waiter waiter = {.purpose = FOR_VULKAN};
  for (uint64_t continuation = 0;;) {
    reach_host();
    Call *call = begin_call(index, type->core_size);
    call->continuation = continuation;
    call->stack = name_stack(index, &waiter);
    call->thread = has_threads() ? thread_number() : 0;
    size_t mark = translate_arguments(type, args, call);
    if (may_be_batched(command)) {
      drop_outputs(mark);
      batch_call(call);
      leave_channel();
      return 0;
    }
    Reply reply;
    send_call(call, waiter.is_hopeless, &reply);
    if (reply.kind == REPLY_BLOCKED) drop_outputs(mark);
    else copy_outputs(mark);
    uint64_t result = call->result;
    follow_templates(index, args, result);
    continuation = call->continuation;
    if (obey(&reply, &waiter)) return result;
  }
}

static bool is_foreseen(uint32_t command, const uint64_t *args) {
  bool is_known = command == control->foreseen_command && *args == control->foreseen_argument;
  control->foreseen_command = 0;
  return is_known && control->batches && !has_threads();
}

/* Calls a function of a window library's stand-in. The stubs that `stubs.ts` writes use this. */
EXPORT uint64_t swapchain_core_call(uint32_t command, const uint64_t *args, uint32_t args_size) {
  Waiter waiter = {.purpose = FOR_WINDOW};
  /* The host lets a wait for events leap, unless the watcher runs. */
  if (is_served() && !has_threads()) is_alone(LOAD(control->now_ns));
  for (uint64_t continuation = 0, result = 0;;) {
    reach_host();
    Call *call = begin_call(command, args_size);
    call->continuation = continuation;
    call->result = result;
    call->stack = name_stack(command, &waiter);
    memcpy(call->args, args, args_size);
    if (is_foreseen(command, args)) {
      batch_call(call);
      leave_channel();
      return 0;
    }
    Reply reply;
    send_call(call, waiter.is_hopeless, &reply);
    result = call->result;
    continuation = call->continuation;
    if (obey(&reply, &waiter)) return result;
    if (reply.kind == REPLY_CALL_BACK) result = invoke(&reply);
  }
}

/* Stands for a window library's function that has no stand-in. */
EXPORT void swapchain_core_refuse(const char *name, const char *library, const char *remedy) {
  give_up("The program called %s, which the stand-in for %s does not serve. %s", name, library, remedy);
}
