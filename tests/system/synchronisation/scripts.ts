// The steps that player.c plays, and random frame loops made of them.

/** As a semaphore: the one that belongs to the image about to be presented in that window. */
export const ofImage = (window = 0) => 100 + window;
export const TIMELINE = 8;
export const BOTH_WINDOWS = 2;

export const acquire = ({ window = 0, semaphore = -1, fence = -1 }) => `acquire ${window} ${semaphore} ${fence}`;
/** Records a transition of the window's oldest held image, a use of a buffer, or both. */
export const record = (commands, { window = -1, buffer = -1 } = {}) => `record ${commands} ${window} ${buffer}`;
export const present = ({ queue = 0, window = 0, wait = -1, fence = -1, id = -1 } = {}) =>
  `present ${queue} ${window} ${wait} ${fence} ${id}`;

export function submit(
  { form = "", queue = 0, commands = -1, wait = -1, signal = -1, fence = -1, from = -1, to = -1 },
) {
  return `submit${form} ${queue} ${commands} ${wait} ${signal} ${fence} ${from} ${to}`;
}

/** A frame that uses the acquire semaphore, commands and fence numbered `slot`, and waits for nothing on the host. */
export function frame(slot, { window = 0, signal = ofImage(window), fence = slot, presented = {}, ...rest } = {}) {
  return [
    acquire({ window, semaphore: slot }),
    record(slot, { window, buffer: slot }),
    submit({ commands: slot, wait: slot, signal, fence, ...rest }),
    present({ window, wait: signal, ...presented }),
  ];
}

/** `count` frames with two in flight. `pace` gives the steps before a slot is used again. */
export function loop(count, pace, options = () => ({})) {
  return Array.from({ length: count }, (_, index) => [
    ...index < 2 ? [] : pace(index % 2, index),
    ...frame(index % 2, options(index)),
  ]).flat();
}

/** The ways to learn that a slot's last submission, which signalled timeline value `value`, is over. */
const PROOFS = [
  (slot) => [`wait ${slot}`],
  (slot) => [`poll ${slot}`],
  // The layer sees the batch's fence signalled a moment after its value, on another thread, so that is polled too.
  (slot, value) => [`wait_value ${value}`, `renew_buffer ${slot}`, `poll ${slot}`],
  () => ["idle 0"],
  () => ["idle -1"],
  () => [submit({ fence: 6 }), "wait 6", "reset 6"],
];
const FALSE_PROOFS = [() => [], () => ["sleep 2"], (_, value) => [`wait_value ${value - 1}`]];

/** What a frame does to its slot's objects once it takes them to be free. */
const REUSES = ["renew_buffer", "renew_commands", "reset_commands", "renew_semaphore", "renew_fence"];

/**
 * A loop whose every choice comes from `random(count)`, and which makes a mistake at one choice in `oneIn`. Nothing in
 * it depends on the order in which images come back, which differs between drivers.
 */
export function randomLoop(random, oneIn) {
  const pick = (list) => list[random(list.length)];
  const errs = () => random(oneIn) === 0;
  const [slotCount, windowCount] = [1 + random(3), 1 + random(2)];
  // What an acquire's fence proves does depend on that order, so a loop with such fences proves all else itself.
  const hasAcquireFences = !random(3);
  const steps = [];
  let oldUntil;
  for (let index = 0; index < 12; index++) {
    const [slot, window, value] = [index % slotCount, random(windowCount), index + 1];
    if (index >= slotCount) {
      steps.push(...pick(!hasAcquireFences && errs() ? FALSE_PROOFS : PROOFS)(slot, value - slotCount));
      if (random(2)) steps.push(`${pick(REUSES)} ${slot}`);
      if (!errs()) steps.push(`reset ${slot}`);
    }
    if (oldUntil === undefined && !random(6)) {
      steps.push("recreate 0");
      oldUntil = index + (!hasAcquireFences && errs() ? random(slotCount + 1) : slotCount + 1);
    }
    if (oldUntil === index) {
      steps.push("destroy_old 0");
      oldUntil = undefined;
    }
    const byFence = hasAcquireFences && random(2);
    steps.push(acquire(byFence ? { window, fence: 7 } : { window, semaphore: slot }));
    if (byFence && !errs()) steps.push(pick(["wait 7", "poll 7"]), "reset 7");
    const wait = byFence || errs() ? -1 : slot;
    steps.push(
      record(slot, { window, buffer: slot }),
      submit({ form: pick(["", "2"]), commands: slot, wait, signal: ofImage(window), fence: slot, to: value }),
      present({ window, wait: ofImage(window) }),
    );
  }
  return steps;
}
