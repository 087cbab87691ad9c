/** What the host and a worker say to each other. Only one of them runs at a time. */
import type { CppThrow } from "../thrown.ts";

/** A function that the host has added to the program's table, and the trampoline that has its type. */
export type TableEntry = readonly [index: number, name: string, trampoline: WebAssembly.Module];

/** What a worker starts with. */
export interface WorkerSetup {
  /** The program's script, and the one that starts a thread if that is another. */
  readonly body: string;
  readonly starter?: string;
  /** The `name` option of its `Worker`. */
  readonly name?: string;
  readonly epochMs: number;
  readonly coreCount: number;
  readonly traceFrames: number;
  readonly turnTable: string;
  readonly turnEntries: readonly TableEntry[];
}

/** From the host. A worker returns from `trace` with the text of its stack. */
export type Order =
  & { readonly entries?: readonly TableEntry[] }
  & (
    | { readonly kind: "answer"; readonly value?: unknown }
    | { readonly kind: "trace" }
    | { readonly kind: "call"; readonly pointer: number; readonly args: readonly unknown[] }
  );

/** From a worker. The answer to `idle` is a message for it, or nothing once its first timer is due. */
export type Report =
  | { readonly kind: "call"; readonly name: string; readonly args: readonly unknown[] }
  | { readonly kind: "returned"; readonly value: unknown }
  | { readonly kind: "post"; readonly data: unknown }
  | { readonly kind: "idle"; readonly untilMs: number }
  | { readonly kind: "threw"; readonly thrown: unknown; readonly exception?: CppThrow; readonly isTrap: boolean };
