/** Carries the turn, and one message with it, between the host and a worker. */
import type { Order, Report } from "./protocol.ts";

/** One end. */
export interface Channel<Sent, Received> {
  /** Hands the turn over. */
  send(message: Sent): void;
  /** Waits for the turn. Returns nothing if that takes longer than `timeoutMs` of real time. */
  receive(timeoutMs?: number): Received | undefined;
}

/** Room for four words of state, and the arguments of any command. */
export const CHANNEL_BYTES = 256;

/**
 * Opens one end. The worker has the first turn. Calls and answers that hold only numbers go through `shared`, which is
 * much quicker than `port`. Workers get this function as text, so it uses nothing outside itself.
 */
export function openChannel<Sent extends Order | Report, Received extends Order | Report>(
  isHost: boolean,
  shared: SharedArrayBuffer,
  port: MessagePort,
  take: (port: MessagePort) => { readonly message: unknown } | undefined,
): Channel<Sent, Received> {
  const [TURN, SUBJECT, COUNT, WIDE_BITS] = [0, 1, 2, 3];
  /** Any other subject is the number of a call's name. */
  const [ON_PORT, ANSWER] = [-1, -2];
  const state = new Int32Array(shared, 0, 4);
  const [numbers, wideNumbers] = [new Float64Array(shared, 16), new BigInt64Array(shared, 16)];
  const ownTurn = Number(isHost);
  /** Both ends number the names of calls in the order in which they first went by the port. */
  const [names, subjects] = [[] as string[], new Map<string, number>()];

  const learn = (message: Order | Report): void => {
    if ("name" in message && !subjects.has(message.name)) subjects.set(message.name, names.push(message.name) - 1);
  };

  function write(subject: number | undefined, values: readonly unknown[]): boolean {
    if (subject === undefined || values.length > numbers.length) return false;
    let wideBits = 0;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (typeof value === "number") numbers[index] = value;
      else if (typeof value === "bigint") [wideNumbers[index], wideBits] = [value, wideBits | 1 << index];
      else return false;
    }
    [state[SUBJECT], state[COUNT], state[WIDE_BITS]] = [subject, values.length, wideBits];
    return true;
  }

  function read(): Order | Report {
    if (state[SUBJECT] === ON_PORT) {
      const message = take(port)!.message as Order | Report;
      learn(message);
      return message;
    }
    const args: unknown[] = [];
    for (let index = 0; index < state[COUNT]; index++) {
      args.push(state[WIDE_BITS] >> index & 1 ? wideNumbers[index] : numbers[index]);
    }
    return state[SUBJECT] === ANSWER
      ? { kind: "answer", value: args[0] }
      : { kind: "call", name: names[state[SUBJECT]], args };
  }

  return {
    send(message: Order | Report): void {
      const isWritten = "name" in message
        ? write(subjects.get(message.name), message.args)
        : message.kind === "answer" && !message.entries &&
          write(ANSWER, message.value === undefined ? [] : [message.value]);
      if (!isWritten) {
        state[SUBJECT] = ON_PORT;
        learn(message);
        port.postMessage(message);
      }
      Atomics.store(state, TURN, 1 - ownTurn);
      Atomics.notify(state, TURN);
    },
    receive(timeoutMs): Received | undefined {
      while (Atomics.load(state, TURN) !== ownTurn) {
        if (Atomics.wait(state, TURN, 1 - ownTurn, timeoutMs) === "timed-out") return undefined;
      }
      return read() as Received;
    },
  };
}
