/** The files of one run: a folder's, read when they are first used, under the changes that the program has made. */
import type { Folder, FolderFile } from "../../host/folder.ts";
import { fail } from "./calls.ts";

/** How much a program may add to its files in all. They are in the host's memory. */
const MAX_WRITTEN_BYTES = 1 << 30;
const MAX_NAME_LENGTH = 255;

/** What the nodes of one tree share. */
export interface Disk {
  nodeCount: number;
  freeBytes: number;
}

export function createDisk(): Disk {
  return { nodeCount: 0, freeBytes: MAX_WRITTEN_BYTES };
}

export class FileNode {
  readonly id: number;
  readonly #disk: Disk;
  #source: FolderFile | undefined;
  #size: number;
  /** Zero beyond `#size`. */
  #bytes: Uint8Array = new Uint8Array();

  constructor(disk: Disk, source?: FolderFile) {
    this.id = ++disk.nodeCount;
    this.#disk = disk;
    this.#source = source;
    this.#size = source?.size ?? 0;
  }

  get size(): number {
    return this.#size;
  }

  #load(): void {
    if (!this.#source) return;
    this.#bytes = this.#source.read() ?? fail("io");
    this.#size = this.#bytes.length;
    this.#source = undefined;
  }

  /** Fills `target` as far as the file goes, and returns how far that is. */
  read(position: number, target: Uint8Array): number {
    this.#load();
    const bytes = this.#bytes.subarray(position, Math.min(position + target.length, this.#size));
    target.set(bytes);
    return bytes.length;
  }

  write(position: number, bytes: Uint8Array): void {
    if (!bytes.length) return;
    this.#load();
    if (position + bytes.length > this.#size) this.resize(position + bytes.length);
    this.#bytes.set(bytes, position);
  }

  resize(size: number): void {
    if (size) this.#load();
    const room = this.#bytes.length;
    if (size - room > this.#disk.freeBytes) fail("noSpace");
    if (size > room) {
      const grown = new Uint8Array(Math.min(Math.max(size, room * 2), room + this.#disk.freeBytes));
      grown.set(this.#bytes);
      this.#disk.freeBytes -= grown.length - room;
      this.#bytes = grown;
    }
    this.#bytes.fill(0, size, this.#size);
    this.#size = size;
    this.#source = undefined;
  }
}

export type TreeNode = FileNode | FolderNode;

/** Where a path leads. */
export interface Place {
  /** The folders on the way, from the one that the path starts in. */
  readonly trail: readonly FolderNode[];
  /** Absent if the path ends in "." or "..", which cannot be made, renamed or removed. */
  readonly name?: string;
  readonly node?: TreeNode;
  /** Whether the path ends in a slash, so that no file can be put there. */
  readonly isForFolder?: boolean;
}

export class FolderNode {
  readonly id: number;
  readonly disk: Disk;
  readonly #source: Folder | undefined;
  #entries: Map<string, TreeNode> | undefined;

  constructor(disk: Disk, source?: Folder) {
    this.id = ++disk.nodeCount;
    this.disk = disk;
    this.#source = source;
  }

  get entries(): Map<string, TreeNode> {
    return this.#entries ??= new Map([...this.#source?.list() ?? []].map(([name, entry]) => [
      name,
      "list" in entry ? new FolderNode(this.disk, entry) : new FileNode(this.disk, entry),
    ]));
  }

  /** Whether `folder` is this one or lies below it. What has not been listed cannot have been reached. */
  contains(folder: FolderNode): boolean {
    const found = new Set<FolderNode>([this]);
    for (const one of found) one.#entries?.forEach((node) => node instanceof FolderNode && found.add(node));
    return found.has(folder);
  }

  /** Follows a relative path, which may not leave this folder. Only its last part need not exist. */
  follow(path: string): Place {
    if (path.startsWith("/")) fail("outside");
    if (!path || path.includes("\0")) fail(path ? "invalid" : "noEntry");
    const trail: FolderNode[] = [];
    let place: Omit<Place, "trail"> = { node: this };
    for (const name of path.split("/").filter(Boolean)) {
      if (!(place.node instanceof FolderNode)) fail(place.node ? "notFolder" : "noEntry");
      if (name.length > MAX_NAME_LENGTH) fail("nameTooLong");
      if (name === ".") place = { node: place.node };
      else if (name === "..") place = { node: trail.pop() ?? fail("outside") };
      else {
        trail.push(place.node);
        place = { name, node: place.node.entries.get(name) };
      }
    }
    if (path.endsWith("/") && place.node instanceof FileNode) fail("notFolder");
    return { trail, ...place, isForFolder: path.endsWith("/") };
  }
}
