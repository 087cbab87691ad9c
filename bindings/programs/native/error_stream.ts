/** Keeps what a native program's standard error tells of its end. */

const KEPT_CHARACTERS = 4096;
/** Each sanitizer sums up its report in such a line. GCC's for undefined behaviour gives only the second kind. */
const SANITIZER_LINE = /^SUMMARY: (\w+Sanitizer: .*)\n|^(\S+:\d+:\d+: runtime error: .*)\n/m;

export class ErrorStream {
  /** Its last few lines. */
  tail: string = "";
  /** The first that a sanitizer made, in one line. The program may have gone on after it. */
  sanitizerReport: string | undefined;
  readonly #decoder = new TextDecoder();

  write(bytes: Uint8Array): void {
    const text = this.tail + this.#decoder.decode(bytes, { stream: true });
    const [, summary, line] = SANITIZER_LINE.exec(text) ?? [];
    this.sanitizerReport ??= summary ?? line;
    this.tail = text.slice(-KEPT_CHARACTERS);
  }
}
