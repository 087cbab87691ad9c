/** Reads and writes X11's messages, as the generated tables lay them out. */
import { Buffer } from "node:buffer";
import { padded } from "../sockets.ts";
import { X_EVENTS } from "./generated/protocol.ts";

/** The fixed part of a message. */
export interface XLayout {
  readonly size: number;
  readonly fields: Readonly<Record<string, readonly [offset: number, type: keyof typeof BYTES]>>;
}

export type XFields<Layout extends XLayout> = Record<keyof Layout["fields"], number>;
export type XEventName = keyof typeof X_EVENTS;

/** An event that has come. `data` is what follows its fields. */
export type XEvent = {
  [Name in XEventName]: { name: Name; data: Buffer } & XFields<typeof X_EVENTS[Name]>;
}[XEventName];

const BYTES = { u8: 1, u16: 2, i16: 2, u32: 4 } as const;
export const X_EVENT_BYTES = 32;
/** Set in the code of an event that a client sent. */
const SENT = 0x80;
const EVENT_NAMES = new Map(Object.entries(X_EVENTS).map(([name, { code }]) => [code as number, name as XEventName]));

/** Fields that are left out are 0. Each of `lists` is padded, and follows them. */
export function encodeFields<Layout extends XLayout>(
  { size, fields }: Layout,
  values: Partial<XFields<Layout>>,
  ...lists: Uint8Array[]
): Buffer {
  const bytes = Buffer.alloc(size);
  for (const [name, [offset, type]] of Object.entries(fields)) {
    bytes.writeUIntLE(((values[name] ?? 0) >>> 0) % 2 ** (8 * BYTES[type]), offset, BYTES[type]);
  }
  return Buffer.concat([bytes, ...lists].map((part) => Buffer.concat([part], padded(part.length))));
}

export function decodeFields<Layout extends XLayout>({ fields }: Layout, bytes: Buffer): XFields<Layout> {
  const entries = Object.entries(fields).map(([name, [offset, type]]) => [
    name,
    type === "i16" ? bytes.readInt16LE(offset) : bytes.readUIntLE(offset, BYTES[type]),
  ]);
  return Object.fromEntries(entries);
}

export const fromWords = (words: readonly number[]): Uint8Array => new Uint8Array(Uint32Array.from(words).buffer);

export const toWords = (bytes: Buffer): number[] =>
  Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readInt32LE(index * 4));

export function encodeEvent<Name extends XEventName>(
  name: Name,
  values: Partial<XFields<typeof X_EVENTS[Name]>>,
  words: readonly number[] = [],
): Buffer {
  const bytes = Buffer.concat([encodeFields(X_EVENTS[name], values, fromWords(words))], X_EVENT_BYTES);
  bytes[0] = X_EVENTS[name].code;
  return bytes;
}

/** Nothing for an event that is of no use here. */
export function decodeEvent(bytes: Buffer): XEvent | undefined {
  const name = EVENT_NAMES.get(bytes[0] & ~SENT);
  if (!name) return undefined;
  return { ...decodeFields(X_EVENTS[name], bytes), name, data: bytes.subarray(X_EVENTS[name].size) } as XEvent;
}
