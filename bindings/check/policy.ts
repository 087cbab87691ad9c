/** How a plain run and a cell differ. */

export interface Policy {
  /**
   * Whether the program is there to draw. It then fails for a wrong picture or a leak, and is inconclusive if it draws
   * nothing. Otherwise it may be a tool or a test that needs no window.
   */
  readonly needsFrames: boolean;
  /** Whether the run ends at a call that could not be carried out, since what follows would never happen on a driver. */
  readonly endsAtRefusal: boolean;
  /** Presents after which the program is taken never to end. */
  readonly maxFrames: number;
}

export const CELL_POLICY: Policy = { needsFrames: true, endsAtRefusal: true, maxFrames: 10_000 };

/** A plain run may be a long measurement, so it gets far more frames. */
export const PLAIN_POLICY: Policy = { needsFrames: false, endsAtRefusal: false, maxFrames: 1_000_000 };
