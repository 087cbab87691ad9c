/** What all parts of the compositor share during a run: the clock, the serial numbers and the display. */
import { NS_PER_MS } from "../../../api/time.ts";
import type { DisplayFacts } from "../driver.ts";

export class Scene {
  display: DisplayFacts;
  readonly nowNs: () => number;
  #serial = 0;

  constructor(display: DisplayFacts, nowNs: () => number) {
    this.display = display;
    this.nowNs = nowNs;
  }

  /** The time of an event. */
  get timeMs(): number {
    return Math.floor(this.nowNs() / NS_PER_MS);
  }

  /** The time of the display's next refresh. */
  get nextRefreshNs(): number {
    const periodNs = 1e9 / this.display.refreshHz;
    return Math.ceil((Math.floor(this.nowNs() / periodNs) + 1) * periodNs);
  }

  /** The scale for programs that know only whole ones. */
  get wholeScale(): number {
    return Math.ceil(this.display.scaleFactor - 1e-6);
  }

  nextSerial(): number {
    return ++this.#serial;
  }
}
