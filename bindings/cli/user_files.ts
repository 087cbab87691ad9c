/** The files that flags name. */
import { Buffer } from "node:buffer";
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { checkFileSize } from "../platforms/user_file.ts";

const RETRY_MS = 5;

/** Node makes a pipe on standard input non-blocking, so a read fails while its writer is behind. */
function readWhenReady(descriptor: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** The bytes of the file at `path`, or of standard input for "-". Each chunk lasts until the next is taken. */
function* chunksOf(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(1 << 16);
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  try {
    for (let size; (size = readWhenReady(descriptor, buffer));) yield buffer.subarray(0, size);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

/** Reads in pieces, because a pipe has no size to check first. */
function readLimited(path: string): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunksOf(path)) {
    checkFileSize(size += chunk.length);
    pieces.push(chunk.slice());
  }
  return Buffer.concat(pieces);
}

const LIMITS = "/proc/self/limits";
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  EISDIR: "It is a folder, not a file.",
};

/** Each WebAssembly memory reserves about 10 GiB of addresses, although it uses few of them. */
function adviseOnAddressSpace(): string {
  const limit = existsSync(LIMITS) && /^Max address space +(\d+)/m.exec(readFileSync(LIMITS, "latin1"))?.[1];
  return limit
    ? `. This shell limits the address space to ${Number(limit) / 1024} KiB. Lift that with ulimit -v unlimited.`
    : "";
}

/** `error` with `path` in front, and the common failures of the file system in plain words. */
export function fileError(path: string, error: unknown): Error {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Error(`${path}: ${REASONS[code] ?? message}${error instanceof RangeError ? adviseOnAddressSpace() : ""}`);
}

/** What `parse` makes of the file at `path`, or of standard input for "-". Errors name the file. */
export function parseFile<T>(path: string, parse: (content: Uint8Array) => T): T {
  try {
    return parse(readLimited(path));
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Refuses a path where no file can be made. It is worth asking before a long run. */
export function checkOutputPath(path: string): void {
  const isFolder = (place: string): boolean => existsSync(place) && statSync(place).isDirectory();
  if (isFolder(resolve(path))) throw fileError(path, { code: "EISDIR" });
  const folder = /[/\\]$/.test(path) ? path : dirname(path);
  if (!isFolder(folder)) throw new Error(`${path}: There is no folder ${folder}; create it first.`);
  // Only trying tells, since root may write anywhere by the permissions. A pipe would wait for its reader.
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) return;
  try {
    closeSync(openSync(path, "a"));
    if (!stats) unlinkSync(realpathSync(path));
  } catch (error) {
    throw new Error(`${path}: It cannot be written (${(error as NodeJS.ErrnoException).code}). Choose another place.`);
  }
}

const WRITE_LENGTH = 1 << 16;

/** Writes `pieces` to the file at `path` as they come. Errors name the file. */
export function writePieces(path: string, pieces: Iterable<string>): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "w");
    let text = "";
    for (const piece of pieces) {
      if ((text += piece).length < WRITE_LENGTH) continue;
      writeFileSync(descriptor, text);
      text = "";
    }
    writeFileSync(descriptor, text);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** `chunksOf`, with errors that name the file. */
export function* readChunks(path: string): Generator<Uint8Array> {
  try {
    yield* chunksOf(path);
  } catch (error) {
    throw fileError(path, error);
  }
}
