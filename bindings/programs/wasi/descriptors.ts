/** The table of open files. */
import type { Folder } from "../../host/folder.ts";
import { fail } from "./calls.ts";
import { createDisk, FileNode, FolderNode, type TreeNode } from "./file_tree.ts";

export interface Descriptor {
  readonly target: TreeNode | "stdin" | "stdout" | "stderr";
  readonly canRead: boolean;
  readonly canWrite: boolean;
  /** The root folder, from which the C library resolves every path. */
  readonly isPreopened?: boolean;
  flags: number;
  position: number;
}

const MAX_OPEN = 1024;
const [CHARACTER_DEVICE, DIRECTORY, REGULAR_FILE] = [2, 3, 4];
export const [RIGHT_READ, RIGHT_WRITE] = [1n << 1n, 1n << 6n];

/** WASI's `filetype`. */
export function typeOf(target: Descriptor["target"]): number {
  return target instanceof FileNode ? REGULAR_FILE : target instanceof FolderNode ? DIRECTORY : CHARACTER_DEVICE;
}

/** Fills the 64 bytes of WASI's `filestat`. All times are 0, so that a run does not depend on the real files' times. */
export function writeStatus(status: DataView, target: Descriptor["target"]): void {
  const fields = [1, typeof target === "string" ? 0 : target.id, typeOf(target), 1];
  [...fields, target instanceof FileNode ? target.size : 0, 0, 0, 0]
    .forEach((value, index) => status.setBigUint64(index * 8, BigInt(value), true));
}

export class Descriptors {
  readonly #open = new Map<number, Descriptor>();

  constructor(folder: Folder | undefined) {
    const fresh = { canRead: false, canWrite: false, flags: 0, position: 0 };
    this.add({ ...fresh, target: "stdin", canRead: true });
    this.add({ ...fresh, target: "stdout", canWrite: true });
    this.add({ ...fresh, target: "stderr", canWrite: true });
    this.add({ ...fresh, target: new FolderNode(createDisk(), folder), canRead: true, isPreopened: true });
  }

  /** The lowest number that is free. */
  nextNumber(): number {
    let number = 0;
    while (this.#open.has(number)) number++;
    return number < MAX_OPEN ? number : fail("tooManyOpen");
  }

  add(descriptor: Descriptor, number: number = this.nextNumber()): void {
    this.#open.set(number, descriptor);
  }

  find(number: number): Descriptor | undefined {
    return this.#open.get(number);
  }

  get(number: number): Descriptor {
    return this.find(number) ?? fail("badFile");
  }

  folder(number: number): FolderNode {
    const { target } = this.get(number);
    return target instanceof FolderNode ? target : fail("notFolder");
  }

  close(number: number): void {
    if (!this.#open.delete(number)) fail("badFile");
  }
}
