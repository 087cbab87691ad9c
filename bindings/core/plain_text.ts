/** Plain text for a terminal or a log. */
import { WIDE_CHARACTER } from "./generated/wide_characters.ts";

/** `text` with control and direction characters replaced, so that a user's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** How many columns of a terminal `text` takes. Accents and joiners take none, and East Asian letters two. */
function widthOf(text: string): number {
  return [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "").normalize()]
    .reduce((width, letter) => width + (WIDE_CHARACTER.test(letter) ? 2 : 1), 0);
}

/** Lines up `rows` under `header`. The first `textColumns` columns are left-aligned, and the others right-aligned. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  const cells = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, column) => cells.reduce((width, row) => Math.max(width, widthOf(row[column])), 0));
  const pad = (cell: string, column: number): string => {
    const spaces = " ".repeat(widths[column] - widthOf(cell));
    return column < textColumns ? cell + spaces : spaces + cell;
  };
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
