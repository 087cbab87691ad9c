/** WASI's calls on open files, folders and streams. */
import { bytesAt, viewAt } from "../../host/engine_memory.ts";
import { type Calls, fail, type WasiSettings } from "./calls.ts";
import { type Descriptor, type Descriptors, RIGHT_READ, RIGHT_WRITE, typeOf, writeStatus } from "./descriptors.ts";
import { FileNode, FolderNode, type TreeNode } from "./file_tree.ts";

const APPEND = 1;
const ALL_RIGHTS = (1n << 28n) - 1n;
const MAX_VECTORS = 1024;
/** Whoever takes output can hold the program up only between two pieces. */
const PRINTED_PIECE_BYTES = 1 << 16;
const ENTRY_HEADER_SIZE = 24;

function fileOf({ target }: Descriptor): FileNode {
  return target instanceof FileNode ? target : fail(target instanceof FolderNode ? "isFolder" : "illegalSeek");
}

function toOffset(offset: bigint | number): number {
  return offset >= 0 && offset <= Number.MAX_SAFE_INTEGER ? Number(offset) : fail("invalid");
}

/** A character device that cannot seek is a terminal to libc, which then flushes each line: a crash loses none. */
function rightsOf({ target, canRead, canWrite }: Descriptor): bigint {
  const access = (canRead ? RIGHT_READ : 0n) | (canWrite ? RIGHT_WRITE : 0n);
  return typeof target === "string" ? access : ALL_RIGHTS & ~(RIGHT_READ | RIGHT_WRITE) | access;
}

function transferCalls({ memory, onStdout, onStderr }: WasiSettings, descriptors: Descriptors): Calls {
  /** Calls `move` for each buffer with the count so far, and writes and returns the total. */
  const transfer = (
    vectors: number,
    count: number,
    pTotal: number,
    move: (bytes: Uint8Array, done: number) => number,
  ) => {
    if (count >>> 0 > MAX_VECTORS) fail("invalid");
    const list = viewAt(memory(), vectors, count * 8);
    viewAt(memory(), pTotal, 4);
    const buffers = Array.from(
      { length: count },
      (_, index) => bytesAt(memory(), list.getUint32(index * 8, true), list.getUint32(index * 8 + 4, true)),
    );
    const total = buffers.reduce((done, bytes) => done + move(bytes, done), 0);
    viewAt(memory(), pTotal, 4).setUint32(0, total, true);
    return total;
  };
  const allowed = (number: number, right: "canRead" | "canWrite"): Descriptor =>
    descriptors.get(number)[right] ? descriptors.get(number) : fail("badFile");
  const reader = (file: FileNode, at: number) => (bytes: Uint8Array, done: number) => file.read(at + done, bytes);
  const writer = (file: FileNode, at: number) => (bytes: Uint8Array, done: number) => {
    file.write(at + done, bytes);
    return bytes.length;
  };
  const printer = (print: WasiSettings["onStdout"]) => (bytes: Uint8Array) => {
    for (let at = 0; at < bytes.length; at += PRINTED_PIECE_BYTES) print(bytes.slice(at, at + PRINTED_PIECE_BYTES));
    return bytes.length;
  };
  return {
    fd_read(number: number, vectors: number, count: number, pTotal: number): void {
      const open = allowed(number, "canRead");
      const move = open.target === "stdin" ? () => 0 : reader(fileOf(open), open.position);
      open.position += transfer(vectors, count, pTotal, move);
    },
    fd_write(number: number, vectors: number, count: number, pTotal: number): void {
      const open = allowed(number, "canWrite");
      if (typeof open.target === "string") {
        return void transfer(vectors, count, pTotal, printer(open.target === "stdout" ? onStdout : onStderr));
      }
      const at = open.flags & APPEND ? fileOf(open).size : open.position;
      open.position = at + transfer(vectors, count, pTotal, writer(fileOf(open), at));
    },
    fd_pread(number: number, vectors: number, count: number, at: bigint, pTotal: number): void {
      transfer(vectors, count, pTotal, reader(fileOf(allowed(number, "canRead")), toOffset(at)));
    },
    fd_pwrite(number: number, vectors: number, count: number, at: bigint, pTotal: number): void {
      transfer(vectors, count, pTotal, writer(fileOf(allowed(number, "canWrite")), toOffset(at)));
    },
    fd_filestat_set_size: (number: number, size: bigint) => fileOf(allowed(number, "canWrite")).resize(toOffset(size)),
    fd_allocate(number: number, at: bigint, length: bigint): void {
      const file = fileOf(allowed(number, "canWrite"));
      file.resize(Math.max(file.size, toOffset(at) + toOffset(length)));
    },
  };
}

/** Writes `dirent`s from the one numbered `first`. The last is cut where `buffer` ends, which tells libc to ask again. */
function listFolder(folder: FolderNode, first: number, buffer: Uint8Array): number {
  const entries: [string, TreeNode][] = [[".", folder], ["..", folder], ...folder.entries];
  let used = 0;
  for (let index = first; index < entries.length && used < buffer.length; index++) {
    const [name, node] = [new TextEncoder().encode(entries[index][0]), entries[index][1]];
    const entry = new Uint8Array(ENTRY_HEADER_SIZE + name.length);
    const header = new DataView(entry.buffer);
    header.setBigUint64(0, BigInt(index + 1), true);
    header.setBigUint64(8, BigInt(node.id), true);
    header.setUint32(16, name.length, true);
    header.setUint8(20, typeOf(node));
    entry.set(name, ENTRY_HEADER_SIZE);
    buffer.set(entry.subarray(0, buffer.length - used), used);
    used = Math.min(used + entry.length, buffer.length);
  }
  return used;
}

export function descriptorCalls(settings: WasiSettings, descriptors: Descriptors): Calls {
  const { memory } = settings;
  const seek = (number: number, offset: bigint, whence: number, pPosition: number): void => {
    const open = descriptors.get(number);
    const origin = [0, open.position, fileOf(open).size][whence] ?? fail("invalid");
    const position = toOffset(BigInt(origin) + offset);
    viewAt(memory(), pPosition, 8).setBigUint64(0, BigInt(position), true);
    open.position = position;
  };
  const checkOpen = (number: number): void => void descriptors.get(number);
  const checkPreopened = (number: number): void => void (descriptors.get(number).isPreopened || fail("badFile"));
  return {
    ...transferCalls(settings, descriptors),
    fd_seek: seek,
    fd_tell: (number: number, pPosition: number) => seek(number, 0n, 1, pPosition),
    fd_close: (number: number) => descriptors.close(number),
    fd_renumber(from: number, to: number): void {
      const open = descriptors.get(from);
      checkOpen(to);
      descriptors.close(from);
      descriptors.add(open, to);
    },
    fd_fdstat_get(number: number, pStatus: number): void {
      const open = descriptors.get(number);
      const status = viewAt(memory(), pStatus, 24);
      status.setBigUint64(0, BigInt(typeOf(open.target)) | BigInt(open.flags) << 16n, true);
      status.setBigUint64(8, rightsOf(open), true);
      status.setBigUint64(16, open.target instanceof FolderNode ? ALL_RIGHTS : 0n, true);
    },
    fd_fdstat_set_flags: (number: number, flags: number) => void (descriptors.get(number).flags = flags & 0xffff),
    fd_filestat_get(number: number, pStatus: number): void {
      const { target } = descriptors.get(number);
      writeStatus(viewAt(memory(), pStatus, 64), target);
    },
    fd_readdir(number: number, buffer: number, length: number, first: bigint, pUsed: number): void {
      const [folder, used] = [descriptors.folder(number), viewAt(memory(), pUsed, 4)];
      used.setUint32(0, listFolder(folder, toOffset(first), bytesAt(memory(), buffer, length)), true);
    },
    fd_prestat_get(number: number, pStatus: number): void {
      checkPreopened(number);
      bytesAt(memory(), pStatus, 8).fill(0)[4] = "/".length;
    },
    fd_prestat_dir_name(number: number, pName: number, length: number): void {
      checkPreopened(number);
      bytesAt(memory(), pName, length ? 1 : fail("nameTooLong"))[0] = "/".charCodeAt(0);
    },
    fd_advise: checkOpen,
    fd_sync: checkOpen,
    fd_datasync: checkOpen,
    fd_filestat_set_times: checkOpen,
  };
}
