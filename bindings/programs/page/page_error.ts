/** The page itself went wrong: one of its scripts threw, or never returned. */
export class PageError extends Error {
  /** Always `"PageError"`. */
  override readonly name = "PageError";
}
