/** Local sockets that can be used with no event loop, as they must be while a native program runs. */
import { Buffer } from "node:buffer";

/** The system calls that Node lacks. None but `wait` blocks. An address that starts with a zero byte has no file. */
export interface SocketCalls {
  listen(address: Uint8Array): number;
  /** The next connection from a process of this user, or -1. */
  accept(listener: number): number;
  /** A connection to a process of this user, or -1. */
  connect(address: Uint8Array): number;
  /** Sends what fits, with a copy of `file` unless that is -1. Returns how much that was, or -1 if the peer has gone. */
  send(socket: number, bytes: Uint8Array, file: number): number;
  /** Returns how many bytes there were, or -1 if the peer has gone. Files that come with them are closed. */
  receive(socket: number, buffer: Uint8Array): number;
  /** Returns when `socket` can be read, or after `timeoutUs`. With -1 it only sleeps. */
  wait(socket: number, timeoutUs: number): void;
  close(socket: number): void;
  /** As this thread ends, it sends SIGTERM to the group that this child leads, and waits for the child. */
  endWithThread(processId: number): void;
}

const NO_FILE = -1;
const READING = Buffer.alloc(1 << 16);

/** Both protocols keep to multiples of four bytes. */
export const padded = (size: number): number => size + (-size & 3);

/** One end of a connection, with what has come and what is yet to go. */
export class Stream {
  /** What has come and has not been taken. */
  input: Buffer = Buffer.alloc(0);
  isClosed: boolean = false;
  readonly #calls: SocketCalls;
  readonly #socket: number;
  #output: { parts: Uint8Array[]; file: number }[] = [];

  constructor(calls: SocketCalls, socket: number) {
    this.#calls = calls;
    this.#socket = socket;
  }

  write(bytes: Uint8Array, file: number = NO_FILE): void {
    const last = this.#output.at(-1);
    if (last && file === NO_FILE) last.parts.push(bytes);
    else if (!this.isClosed) this.#output.push({ parts: [bytes], file });
  }

  /** Sends as much as the peer has room for, and returns whether that was anything. */
  flush(): boolean {
    let hasSent = false;
    while (this.#output.length) {
      const { parts, file } = this.#output[0];
      const bytes = Buffer.concat(parts);
      const count = this.#calls.send(this.#socket, bytes, file);
      hasSent ||= count > 0;
      // A peer that has gone may have left something to read.
      if (count < 0 || count === bytes.length) this.#output.shift();
      else if (count) this.#output[0] = { parts: [bytes.subarray(count)], file: NO_FILE };
      else break;
    }
    return hasSent;
  }

  /** Adds what has come to `input`, and returns whether that was anything. */
  read(): boolean {
    const count = this.isClosed ? 0 : this.#calls.receive(this.#socket, READING);
    if (count < 0) this.close();
    if (count > 0) this.input = Buffer.concat([this.input, READING.subarray(0, count)]);
    return count > 0;
  }

  take(size: number): Buffer {
    const bytes = this.input.subarray(0, size);
    this.input = this.input.subarray(size);
    return bytes;
  }

  wait(timeoutUs: number): void {
    if (!this.isClosed) this.#calls.wait(this.#socket, timeoutUs);
  }

  close(): void {
    if (!this.isClosed) this.#calls.close(this.#socket);
    this.isClosed = true;
    this.#output = [];
  }
}
