/** Places in a program, and stacks of them. */

/** A place in a program. What its debug information does not tell is absent. */
export interface Place {
  /** The function's name. */
  readonly function?: string;
  /** The path of the source file. */
  readonly file?: string;
  /** The line in that file, counted from 1. */
  readonly line?: number;
  /** The text of that line, if the file is at hand. */
  readonly code?: string;
  /** For the site of a finding: the few lines before that one. */
  readonly codeBefore?: readonly string[];
  /** And those after it. */
  readonly codeAfter?: readonly string[];
  /** The executable, library or WebAssembly module. */
  readonly module?: string;
  /** The address in that, in hexadecimal. */
  readonly offset?: string;
}

/** The calls that were under way at some moment, innermost first. Taking one is cheaper than reading it. */
export type Stack = () => readonly Place[];

/** Adds what debug information and source files tell. It takes files and tools, and so is handed in from above. */
export interface Symbols {
  /** Each stack with its names and lines. A frame becomes several where functions were inlined. */
  resolve(stacks: readonly (readonly Place[])[]): Place[][];
  /** The lines of a source file, if it is at hand. */
  linesOf(file: string): readonly string[] | undefined;
}

export const baseName = (path: string): string => path.replace(/.*[/\\]/, "");
