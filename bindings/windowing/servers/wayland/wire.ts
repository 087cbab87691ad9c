/** Wayland's wire format: one client's objects, and the messages to and from them. */
import { Buffer } from "node:buffer";
import { padded, type Stream } from "../sockets.ts";
import { WAYLAND_ENUMS, WAYLAND_INTERFACES } from "./generated/protocol.ts";

type Interfaces = typeof WAYLAND_INTERFACES;
export type InterfaceName = keyof Interfaces;

type ArgumentOf<Type> = Type extends `+${infer Name extends InterfaceName}` ? Resource<Name>
  : Type extends `?${infer Name extends InterfaceName}` ? Resource<Name> | undefined
  : Type extends InterfaceName ? Resource<Type>
  : Type extends "string" ? string
  : Type extends "array" ? readonly number[]
  : number;
type ArgumentsOf<Message> = Message extends { types: infer Types extends readonly unknown[] }
  ? { -readonly [Index in keyof Types]: ArgumentOf<Types[Index]> }
  : never;

/** What an object does for each request. One that is left out is accepted, and does nothing. */
export type Handlers<Name extends InterfaceName> = {
  [Request in keyof Interfaces[Name]["requests"]]?: (
    ...args: ArgumentsOf<Interfaces[Name]["requests"][Request]>
  ) => void;
};

interface WireMessage {
  readonly code: number;
  readonly since: number;
  readonly types: readonly string[];
  readonly isDestructor?: boolean;
}

const TABLES: Record<InterfaceName, Record<"requests" | "events", Record<string, WireMessage>>> = WAYLAND_INTERFACES;
const { invalid_object, invalid_method } = WAYLAND_ENUMS.wl_display_error;
/** A message starts with its object's id, its code and its size. */
const HEADER_BYTES = 8;
/** A `fixed` number has eight bits after the point. */
const FIXED_ONE = 256;

/** A request that the protocol forbids. The compositor tells the client so, and ends the connection. */
export class ProtocolError extends Error {
  constructor(readonly resource: Resource, readonly code: number, message: string) {
    super(message);
  }
}

const word = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);

function encodeArgument(type: string, value: unknown): Buffer[] {
  if (type === "fd") return [];
  if (type !== "string" && type !== "array") {
    return [
      word(value instanceof Resource ? value.id : Math.round(Number(value) * (type === "fixed" ? FIXED_ONE : 1))),
    ];
  }
  const bytes = type === "string" ? Buffer.from(`${value}\0`) : Buffer.concat((value as number[]).map(word));
  return [word(bytes.length), Buffer.concat([bytes], padded(bytes.length))];
}

/** An object that a client has made. */
export class Resource<Name extends InterfaceName = InterfaceName> {
  isDestroyed: boolean = false;
  #handlers: Record<string, ((...args: unknown[]) => void) | undefined> = {};
  readonly #destroyListeners: (() => void)[] = [];

  constructor(readonly client: Client, readonly id: number, readonly name: Name, readonly version: number) {}

  serve(handlers: Handlers<Name>): void {
    this.#handlers = handlers as Record<string, () => void>;
  }

  /** Calls `listener` when it is destroyed, or its client goes. */
  onDestroy(listener: () => void): void {
    this.#destroyListeners.push(listener);
  }

  /** Sends an event, unless that is newer than the object's version. */
  send<Event extends keyof Interfaces[Name]["events"] & string>(
    event: Event,
    ...args: ArgumentsOf<Interfaces[Name]["events"][Event]>
  ): void {
    const { code, since, types, isDestructor } = TABLES[this.name].events[event];
    if (this.isDestroyed || since > this.version) return;
    const body = Buffer.concat(types.flatMap((type, index) => encodeArgument(type, args[index])));
    const bytes = Buffer.concat([word(this.id), word((HEADER_BYTES + body.length) << 16 | code), body]);
    this.client.stream.write(bytes, args[types.indexOf("fd")] as number | undefined);
    if (isDestructor) this.destroy();
  }

  /** Carries out the request with this code, whose arguments are in `body`. */
  take(code: number, body: Buffer): void {
    const [name, request] = Object.entries(TABLES[this.name].requests)[code] ?? [];
    if (!request || request.since > this.version) {
      throw new ProtocolError(this, invalid_method, `Version ${this.version} of ${this.name} has no request ${code}.`);
    }
    const args = this.#decode(name, request.types, body);
    this.#handlers[name]?.(...args);
    if (request.isDestructor) this.destroy();
  }

  #decode(name: string, types: readonly string[], body: Buffer): unknown[] {
    let at = 0;
    const next = (size: number): Buffer => {
      if (at + size > body.length) throw new ProtocolError(this, invalid_method, `${this.name}.${name} is cut short.`);
      return body.subarray(at, at += size);
    };
    return types.map((type) => {
      if (type === "fd") return -1;
      if (type === "int" || type === "fixed") return next(4).readInt32LE() / (type === "int" ? 1 : FIXED_ONE);
      const value = next(4).readUInt32LE();
      if (type === "uint") return value;
      if (type === "string") return next(padded(value)).toString("utf8", 0, Math.max(value - 1, 0));
      if (type[0] === "+") return this.client.add(value, type.slice(1) as InterfaceName, this.version);
      return type[0] === "?" && !value ? undefined : this.client.find(value, type.replace("?", ""));
    });
  }

  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    this.client.remove(this);
    for (const listener of this.#destroyListeners) listener();
  }
}

/** One connection to the compositor. */
export class Client {
  readonly stream: Stream;
  readonly display: Resource<"wl_display">;
  readonly #resources = new Map<number, Resource>();

  constructor(stream: Stream) {
    this.stream = stream;
    this.display = this.add(1, "wl_display", 1);
  }

  add<Name extends InterfaceName>(id: number, name: Name, version: number): Resource<Name> {
    if (!id || this.#resources.has(id)) throw new ProtocolError(this.display, invalid_object, `Id ${id} is not free.`);
    const resource = new Resource(this, id, name, version);
    this.#resources.set(id, resource as Resource);
    return resource;
  }

  find(id: number, name?: string): Resource {
    const resource = this.#resources.get(id);
    if (resource && (name ?? resource.name) === resource.name) return resource;
    throw new ProtocolError(this.display, invalid_object, `There is no ${name ?? "object"} with the id ${id}.`);
  }

  remove({ id }: { id: number }): void {
    this.#resources.delete(id);
    this.display.send("delete_id", id);
  }

  /** Its objects of one interface. */
  all<Name extends InterfaceName>(name: Name): Resource<Name>[] {
    return [...this.#resources.values()].filter((resource) => resource.name === name) as Resource<Name>[];
  }

  /** Carries out all the requests that have come. Throws a `ProtocolError` at a wrong one. */
  serveRequests(): void {
    const { stream } = this;
    while (stream.read());
    while (stream.input.length >= HEADER_BYTES) {
      const [id, code, size] = [
        stream.input.readUInt32LE(),
        stream.input.readUInt16LE(4),
        stream.input.readUInt16LE(6),
      ];
      if (size < HEADER_BYTES) throw new ProtocolError(this.display, invalid_method, `No message has ${size} bytes.`);
      if (stream.input.length < size) return;
      this.find(id).take(code, stream.take(size).subarray(HEADER_BYTES));
    }
  }

  /** Ends the connection, and destroys its objects. */
  close(): void {
    this.stream.close();
    for (const resource of [...this.#resources.values()]) resource.destroy();
  }
}
