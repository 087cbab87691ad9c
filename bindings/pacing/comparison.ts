/** The result of comparing what a page draws at several refresh rates. */

/** What a page showed at one moment. */
export interface Still {
  /** Its rate and time. */
  readonly caption: string;
  /** A PNG file in Base64. */
  readonly png: string;
}

/** Whether a page draws the same at equal times, whatever the refresh rate. */
export interface PictureComparison {
  /** It is `"inconclusive"` if nothing moves, or if the page draws differently even at one rate. */
  readonly outcome: "same" | "different" | "inconclusive";
  /** The same in words, with the rates and times. */
  readonly message: string;
  /** The first two pictures that differ, or else the last two that were compared. */
  readonly stills: readonly Still[];
}
