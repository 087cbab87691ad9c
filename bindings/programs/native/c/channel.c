/* Builds calls in the shared memory, and sends them to the host. */
#include <errno.h>
#include <string.h>

#include "channel.h"
#include "readable.h"

/* A batch is sent once it is this large, while it still fits the processor's cache. */
enum { BATCH_BYTES = 256 << 10 };

/* The call area is a stack: calls made from a callback go above the one that is under way. */
static uint32_t bottom = AREA_CALLS, top = AREA_CALLS;
static Call *last_call;
static Spinner spinner;

/* Threads are let in by ticket, or else a render thread could keep the main thread out for ever. */
static uint32_t next_ticket, served_ticket;
static THREAD_LOCAL unsigned depth;

uint32_t reserve(uint64_t size) {
  if (size > AREA_HEAP - top) return 0;
  uint32_t address = top;
  top += (size + 7) & ~7u;
  return address;
}

uint32_t reserve_argument(uint64_t size) {
  uint32_t address = reserve(size);
  if (!address) {
    give_up("The arguments of one Vulkan call take more than %d MiB, which is all that swapchain-core has room for. "
            "Split the call.", (AREA_HEAP - AREA_CALLS) >> 20);
  }
  return address;
}

void reset_channel(void) {
  bottom = top = AREA_CALLS;
  last_call = NULL;
  next_ticket = served_ticket = depth = 0;
}

void keep_reserved(void) { bottom = top; }

Call *begin_call(uint32_t command, uint32_t args_size) {
  if (!last_call) top = bottom;
  Call *call = (Call *)(shared + reserve(sizeof *call + args_size));
  if ((char *)call == shared) give_up("Callbacks that call Vulkan are nested too deeply.");
  *call = (Call){.command = command, .time_ns = LOAD(control->now_ns)};
  return call;
}

/* Only a complete call is linked, since the host makes those that a dead program has left. */
static void link_call(Call *call) {
  uint32_t address = (uint32_t)((char *)call - shared);
  if (last_call) __atomic_store_n(&last_call->next, address, __ATOMIC_RELEASE);
  else STORE(control->first_call, address);
  last_call = call;
}

uint64_t invoke(const Reply *reply) {
  /* Integers and floats travel in separate registers, so one type fits any function with up to eight of each. */
  typedef uint64_t I;
  typedef double D;
  D f[8];
  memcpy(f, reply->floats, sizeof f);
  const I *i = reply->integers;
  I (*callee)(I, I, I, I, I, I, I, I, D, D, D, D, D, D, D, D) = (void *)reply->callee;
  return callee(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]);
}

static void take_reply(uint64_t request, Reply *reply) {
  control->request = request;
  control->has_threads = has_threads();
  last_call = NULL;
  pass_turn(&spinner, control, TURN_PROGRAM, TURN_HOST, &control->is_host_asleep);
  if (!spin_while(&spinner, control, TURN_HOST)) {
    while (LOAD(control->turn) != TURN_PROGRAM) sleep_while(control, TURN_HOST, &control->is_program_asleep, NULL);
  }
  move_clock(control->core_ns);
  reply->kind = control->reply;
  reply->until_ns = control->until_ns;
  if (reply->kind < REPLY_CALL_BACK) return;
  reply->callee = control->callee;
  memcpy(reply->integers, control->integers, sizeof reply->integers);
  memcpy(reply->floats, control->floats, sizeof reply->floats);
}

void exchange(uint64_t request, Reply *reply) {
  int saved_error = errno;
  uint32_t outer_bottom = bottom, outer_top = top;
  for (take_reply(request, reply); reply->kind == REPLY_INVOKE; take_reply(REQUEST_RETURNED, reply)) {
    bottom = top = outer_top;
    uint64_t returned = invoke(reply);
    if (last_call) exchange(REQUEST_CALLS, reply);
    control->returned = returned;
  }
  bottom = outer_bottom;
  forget_readable_pages();
  errno = saved_error;
}

void batch_call(Call *call) {
  link_call(call);
  if (top - bottom < BATCH_BYTES) return;
  Reply reply;
  exchange(REQUEST_CALLS, &reply);
}

void send_call(Call *call, bool is_hopeless, Reply *reply) {
  link_call(call);
  control->is_hopeless = is_hopeless;
  exchange(REQUEST_CALLS, reply);
}

void enter_channel(void) {
  if (depth++) return;
  uint32_t ticket = ADD(next_ticket, 1) - 1;
  for (uint32_t served; (served = LOAD(served_ticket)) != ticket;) {
    call_futex(&served_ticket, FUTEX_WAIT | FUTEX_PRIVATE, served, NULL);
  }
}

void leave_channel(void) {
  if (--depth || ADD(served_ticket, 1) == LOAD(next_ticket)) return;
  call_futex(&served_ticket, FUTEX_WAKE | FUTEX_PRIVATE, EVERY_WAITER, NULL);
}

uint64_t settle_peer(bool is_idle) {
  /* The watcher must not queue: the thread that has the channel may be waiting for it. */
  uint32_t ticket = LOAD(served_ticket);
  uint32_t expected = ticket;
  if (!__atomic_compare_exchange_n(&next_ticket, &expected, ticket + 1, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {
    /* The host serves the window server by itself this often, and the clock must not run away meanwhile. */
    struct timespec nap = {0, NS_PER_MS};
    if (timing->has_peer) call_futex(&served_ticket, FUTEX_WAIT | FUTEX_PRIVATE, ticket, &nap);
    return LOAD(timing->now_ns) + LONGEST_WAIT_NS;
  }
  depth++;
  Reply reply = {.until_ns = NEVER};
  /* A launcher may lose the host at any moment. */
  if (is_served()) {
    STORE(control->is_settling, true);
    if (is_served()) exchange(is_idle ? REQUEST_IDLE : REQUEST_SETTLE, &reply);
    STORE(control->is_settling, false);
  }
  leave_channel();
  return reply.until_ns;
}
