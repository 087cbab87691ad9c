/** A client's connection to an X server. Errors are dropped: a window can go at any moment. */
import { Buffer } from "node:buffer";
import { EngineCrash } from "../../../host/endings.ts";
import { padded, type Stream } from "../sockets.ts";
import { X_REQUESTS, X_STRUCTS } from "./generated/protocol.ts";
import {
  decodeEvent,
  decodeFields,
  encodeFields,
  fromWords,
  toWords,
  X_EVENT_BYTES,
  type XEvent,
  type XFields,
  type XLayout,
} from "./messages.ts";

type XRequests = typeof X_REQUESTS;
type XRequestName = keyof XRequests;
type XQuestion = { [Name in XRequestName]: XRequests[Name] extends { reply: XLayout } ? Name : never }[XRequestName];
/** A request's fields, and those of its optional values that are to be set. */
type XArguments<Name extends XRequestName> = Partial<
  & XFields<XRequests[Name]>
  & (XRequests[Name] extends { values: infer Values } ? Record<keyof Values, number> : unknown)
>;

export const COOKIE_NAME = "MIT-MAGIC-COOKIE-1";
/** The first byte of what the server sends. Any other is an event's. */
const [ERROR, REPLY] = [0, 1];
const SETUP_HEADER_BYTES = 8;
const LONGEST_PROPERTY_WORDS = 1024;
const [LOOK_UP_US, PATIENCE_MS] = [10_000, 30_000];

export class XConnection {
  readonly stream: Stream;
  readonly root: number;
  /** Those that have come and have not been handled. */
  readonly events: XEvent[] = [];
  readonly #atoms = new Map<string, number>();
  readonly #extensions = new Map<string, number>();
  #lastId: number;
  #sequence = 0;

  constructor(stream: Stream, cookie: Uint8Array) {
    this.stream = stream;
    const greeting = {
      byte_order: "l".charCodeAt(0),
      protocol_major_version: 11,
      authorization_protocol_name_len: COOKIE_NAME.length,
      authorization_protocol_data_len: cookie.length,
    };
    stream.write(encodeFields(X_STRUCTS.SetupRequest, greeting, Buffer.from(COOKIE_NAME), cookie));
    this.#await(() => stream.input.length >= SETUP_HEADER_BYTES);
    const size = SETUP_HEADER_BYTES + 4 * stream.input.readUInt16LE(X_STRUCTS.Setup.fields.length[0]);
    this.#await(() => stream.input.length >= size);
    const bytes = stream.take(size);
    if (bytes[0] !== REPLY) throw new Error(`Xvfb refused its window manager: ${bytes.subarray(SETUP_HEADER_BYTES)}`);
    const setup = decodeFields(X_STRUCTS.Setup, bytes);
    const screenAt = X_STRUCTS.Setup.size + padded(setup.vendor_len) + setup.pixmap_formats_len * X_STRUCTS.FORMAT.size;
    this.root = decodeFields(X_STRUCTS.SCREEN, bytes.subarray(screenAt)).root;
    this.#lastId = setup.resource_id_base;
  }

  #await(isDone: () => boolean): void {
    const { stream } = this;
    for (const endMs = Date.now() + PATIENCE_MS; !isDone();) {
      stream.flush();
      stream.wait(LOOK_UP_US);
      if (!stream.read() && (stream.isClosed || Date.now() > endMs)) this.fail();
    }
  }

  /** Ends the run, through no fault of the program. The next one gets a new server. */
  fail(): never {
    this.stream.close();
    throw new EngineCrash("The X server, Xvfb, has ended or no longer answers.", "gap");
  }

  newId(): number {
    return ++this.#lastId;
  }

  send<Name extends XRequestName>(name: Name, args: XArguments<Name>, ...lists: Uint8Array[]): void {
    const request: XLayout & { code: number; extension?: string; values?: Record<string, number> } = X_REQUESTS[name];
    const given: Record<string, number | undefined> = args;
    const values = Object.entries(request.values ?? {}).filter(([key]) => given[key] !== undefined);
    const value_mask = values.reduce((mask, [, bit]) => mask | bit, 0);
    const valueList = fromWords(values.map(([key]) => given[key]!));
    const bytes = encodeFields(request, { ...given, value_mask }, valueList, ...lists);
    bytes.set(request.extension ? [this.#codeOf(request.extension), request.code] : [request.code]);
    bytes.writeUInt16LE(bytes.length / 4, 2);
    this.stream.write(bytes);
    this.#sequence = (this.#sequence + 1) & 0xffff;
  }

  /** Sends a request and waits for its reply. Nothing comes back if it failed. */
  ask<Name extends XQuestion>(
    name: Name,
    args: XArguments<Name>,
    ...lists: Uint8Array[]
  ): XFields<XRequests[Name]["reply"]> & { data: Buffer } | undefined {
    this.send(name, args, ...lists);
    let answer: Buffer | undefined;
    this.#await(() => !!(answer = this.#sortInput()));
    const reply: XRequests[Name]["reply"] = X_REQUESTS[name].reply;
    return answer![0] === ERROR ? undefined : { ...decodeFields(reply, answer!), data: answer!.subarray(reply.size) };
  }

  /** Adds what has come to `events`. */
  receive(): void {
    while (this.stream.read());
    if (this.stream.isClosed) this.fail();
    this.#sortInput();
  }

  /** Returns the answer to the latest request, if that has come. */
  #sortInput(): Buffer | undefined {
    const { stream } = this;
    let answer: Buffer | undefined;
    while (stream.input.length >= X_EVENT_BYTES) {
      const size = X_EVENT_BYTES + (stream.input[0] === REPLY ? 4 * stream.input.readUInt32LE(4) : 0);
      if (stream.input.length < size) break;
      const bytes = stream.take(size);
      const event = decodeEvent(bytes);
      if (event) this.events.push(event);
      else if (bytes[0] <= REPLY && bytes.readUInt16LE(2) === this.#sequence) answer = bytes;
    }
    return answer;
  }

  #codeOf(extension: string): number {
    if (!this.#extensions.has(extension)) {
      const { major_opcode } = this.ask("QueryExtension", { name_len: extension.length }, Buffer.from(extension))!;
      this.#extensions.set(extension, major_opcode);
    }
    return this.#extensions.get(extension)!;
  }

  atom(name: string): number {
    if (!this.#atoms.has(name)) {
      this.#atoms.set(name, this.ask("InternAtom", { name_len: name.length }, Buffer.from(name))!.atom);
    }
    return this.#atoms.get(name)!;
  }

  /** A property of 32-bit items. One that is not set is empty. */
  getProperty(window: number, name: string): number[] {
    const reply = this.ask("GetProperty", { window, property: this.atom(name), long_length: LONGEST_PROPERTY_WORDS });
    return reply?.format === 32 ? toWords(reply.data) : [];
  }

  setProperty(window: number, name: string, type: string, value: readonly number[] | Uint8Array): void {
    const [format, bytes] = value instanceof Uint8Array ? [8, value] : [32, fromWords(value)];
    const fields = { window, property: this.atom(name), type: this.atom(type), format, data_len: value.length };
    this.send("ChangeProperty", fields, bytes);
  }
}
