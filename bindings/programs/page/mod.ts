/**
 * Pacing tests for a whole web page, in Chrome or Chromium. It needs Node and the package `playwright-core`.
 *
 * @module
 */
export { PageError } from "./page_error.ts";
export { measurePage, type PageMeasurement } from "./measure.ts";
export type { PageOptions } from "./options.ts";
export type { PictureComparison, Still } from "../../pacing/comparison.ts";
