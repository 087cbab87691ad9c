/** What the host needs of a real window server that a native program talks to. */

import type { CoreFunction } from "../../core/core.ts";

/** The other end of the program's connection. */
export interface Peer {
  /** Whether the program has a window on it. */
  readonly hasWindow: boolean;
  /**
   * Serves all that the program has sent, and sends it all that has happened to its windows. It is called before the
   * clock moves for a waiting program, after each step of the clock, and every millisecond while the program runs. That
   * includes a callback of the program, during which the core is in the middle of a call.
   */
  settle(): void;
  /** The virtual time at which it next has something to send, if the core has no event then. */
  nextEventNs?(): number;
  /** The core's command called `name`, with what a driver would do around it. */
  wrap(name: string, call: CoreFunction): CoreFunction;
}
