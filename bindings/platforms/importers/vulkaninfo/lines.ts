/** Brings each form of `vulkaninfo`'s output, however it was pasted, back to the lines of its plain text. */

/** Plain text, the page of `--html`, or the JSON that Vulkan Configurator asks it for. */
export type DumpForm = "text" | "html" | "json";

/** A line of the plain text. */
export interface DumpLine {
  readonly text: string;
  /** The line of the file that it came from, counted from 1. */
  readonly number: number;
}

/** A full dump has a few thousand lines for each GPU. */
const MAX_LINES = 500_000;

/** Longer than any line that is read, so that other text costs no matching. */
const MAX_LINE_LENGTH = 500;

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " ", "#39": "'" };

/** A line without the colour codes, quotation marks, escapes and spacing that terminals and web pages add. */
function tidy(line: string): string {
  if (line.length > MAX_LINE_LENGTH) return "";
  // deno-lint-ignore no-control-regex
  return line.replace(/\x1b\[[\d;]*[mK]/g, "").replace(/^[\s>]+/, "").replace(/```\w*|\\(?=[_[\]])/g, "")
    .replace(/\s+/g, " ").trim();
}

/** Each line is a summary. One whose details stay open heads what follows. */
function fromHtml(line: string): string[] {
  return line.split(/<summary\b/i).slice(1).map((part) => {
    const [inside, after = ""] = part.slice(0, 4 * MAX_LINE_LENGTH).split(/<\/summary>/i);
    const text = `<${inside}`.replace(/<[^<>]*>/g, "").replace(
      /&(#?\w+);/g,
      (all, name) => Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : all,
    );
    return /^\s*<\/details/i.test(after) || /[:=]/.test(text) ? text : `${text}:`;
  });
}

const JSON_ENTRY = /"([^"]*)"(\s*:\s*(?:"([^"]*)"|([\w.-]+))?)?/g;

/** Goes by the words and not by the structure, since two surfaces of one GPU may have the same key. */
function fromJson(line: string): string[] {
  return Array.from(line.replace(/\\["\\]/g, "").matchAll(JSON_ENTRY), ([, key, hasColon, text, bare]) => {
    const value = text ?? bare;
    return value !== undefined ? `${key} = ${value}` : hasColon ? `${key}:` : key;
  });
}

/** What a log puts before each line, such as a time or a job's name. It shows before a line that is known. */
function findPrefix(lines: readonly DumpLine[]): RegExp | undefined {
  const known = /(GPU id ?[:=] ?\d+ ?\(|Present Modes: count)/i;
  const starts = lines.flatMap(({ text }) => known.test(text) ? text.split(known, 1)[0].trim() : []);
  const prefix = starts.at(-1);
  if (!prefix) return undefined;
  const escaped = prefix.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/ ?\d+/g, " ?\\d+(?!\\d)")} ?`);
}

/** The lines of `dump`. */
export function toLines(dump: string, form: DumpForm): DumpLine[] {
  // Text that was converted to CRLF twice has two returns.
  const raw = dump.split(/\r{0,2}\n|\r/, MAX_LINES + 1);
  const convert = { text: (line: string): string[] => [line], html: fromHtml, json: fromJson }[form];
  const lines: DumpLine[] = [];
  for (const [index, line] of raw.entries()) {
    for (const text of convert(line)) lines.push({ text: tidy(text), number: index + 1 });
    if (Math.max(lines.length, raw.length) > MAX_LINES) {
      throw new RangeError(`The dump has more than ${MAX_LINES} lines, which is the limit.`);
    }
  }
  const prefix = findPrefix(lines);
  return prefix ? lines.map(({ text, number }) => ({ text: text.replace(prefix, ""), number })) : lines;
}
