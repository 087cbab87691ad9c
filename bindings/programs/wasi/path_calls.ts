/** WASI's calls that take paths. */
import { describe } from "../../core/options.ts";
import { bytesAt, viewAt } from "../../host/engine_memory.ts";
import { fromStart, NO_FILES_NOTE, OUTSIDE_NOTE, withoutFolderPath } from "../../host/folder.ts";
import { type Calls, fail, SystemError, type WasiSettings } from "./calls.ts";
import { type Descriptors, RIGHT_READ, RIGHT_WRITE, writeStatus } from "./descriptors.ts";
import { FileNode, FolderNode, type Place, type TreeNode } from "./file_tree.ts";

const [CREATE, ONLY_FOLDER, EXCLUSIVE, TRUNCATE] = [1, 2, 4, 8];
const MAX_PATH_BYTES = 4096;

function parentOf({ trail, name }: Place): FolderNode {
  return name === undefined ? fail("invalid") : trail.at(-1)!;
}

function put(place: Place, node: TreeNode): TreeNode {
  if (place.isForFolder && node instanceof FileNode) fail("notFolder");
  parentOf(place).entries.set(place.name!, node);
  return node;
}

function remove(place: Place): void {
  parentOf(place).entries.delete(place.name!);
}

/** Fails unless the place's node can go, for a call that expects a folder or else a file there. */
function checkRemovable({ node }: Place, isFolder: boolean): void {
  if (!node) fail("noEntry");
  if (node instanceof FolderNode !== isFolder) fail(isFolder ? "notFolder" : "isFolder");
  if (node instanceof FolderNode && node.entries.size) fail("notEmpty");
}

function rename(from: Place, to: Place): void {
  const node = from.node ?? fail("noEntry");
  parentOf(from);
  if (node === to.node) return;
  if (node instanceof FolderNode && node.contains(parentOf(to))) fail("invalid");
  if (to.node) checkRemovable(to, node instanceof FolderNode);
  put(to, node);
  remove(from);
}

function open(place: Place, flags: number, canWrite: boolean): TreeNode {
  const { node } = place;
  if (!node) {
    return flags & CREATE && !(flags & ONLY_FOLDER) ? put(place, new FileNode(parentOf(place).disk)) : fail("noEntry");
  }
  if (flags & CREATE && flags & EXCLUSIVE) fail("exists");
  if (node instanceof FolderNode) return canWrite || flags & (CREATE | TRUNCATE) ? fail("isFolder") : node;
  if (flags & ONLY_FOLDER) fail("notFolder");
  if (flags & TRUNCATE) node.resize(0);
  return node;
}

export function pathCalls({ memory, folder, onStderr }: WasiSettings, descriptors: Descriptors): Calls {
  const pathAt = (pPath: number, length: number): string =>
    length >>> 0 > MAX_PATH_BYTES ? fail("nameTooLong") : new TextDecoder().decode(bytesAt(memory(), pPath, length));
  const follow = (start: number, pPath: number, length: number): Place => {
    const [from, path] = [descriptors.folder(start), pathAt(pPath, length)];
    if (!descriptors.get(start).isPreopened) return from.follow(path);
    // The C library has taken the first slash off an absolute path, so a name that exists goes first.
    const shortened = withoutFolderPath(folder, `/${path}`);
    const isAbsolute = shortened && !from.follow(fromStart(folder, path.split("/")[0])).node;
    return from.follow(isAbsolute ? shortened : fromStart(folder, path));
  };
  const existing = (...path: Parameters<typeof follow>): TreeNode => follow(...path).node ?? fail("noEntry");
  const remover = (isFolder: boolean) => (...path: Parameters<typeof follow>): void => {
    const place = follow(...path);
    checkRemovable(place, isFolder);
    remove(place);
  };
  /** A program seldom says why a file did not open, and these two reasons are the host's doing. */
  const explain = (error: unknown, path: () => string): void => {
    const code = error instanceof SystemError && error.code;
    const reason = code === "outside" ? OUTSIDE_NOTE : code === "noEntry" && !folder && NO_FILES_NOTE;
    if (reason) onStderr(new TextEncoder().encode(`swapchain-core: cannot open ${describe(path())}: ${reason}.\n`));
  };
  return {
    path_open(
      start: number,
      _lookup: number,
      pPath: number,
      length: number,
      openFlags: number,
      rights: bigint,
      _inherited: bigint,
      flags: number,
      pNumber: number,
    ): void {
      const [out, number] = [viewAt(memory(), pNumber, 4), descriptors.nextNumber()];
      const access = { canRead: !!(rights & RIGHT_READ), canWrite: !!(rights & RIGHT_WRITE) };
      try {
        const target = open(follow(start, pPath, length), openFlags, access.canWrite);
        descriptors.add({ target, ...access, flags: flags & 0xffff, position: 0 }, number);
      } catch (error) {
        explain(error, () => pathAt(pPath, length));
        throw error;
      }
      out.setUint32(0, number, true);
    },
    path_filestat_get(start: number, _lookup: number, pPath: number, length: number, pStatus: number): void {
      writeStatus(viewAt(memory(), pStatus, 64), existing(start, pPath, length));
    },
    path_filestat_set_times: (start: number, _lookup: number, pPath: number, length: number) =>
      void existing(start, pPath, length),
    // A folder's links have been followed before the program sees it.
    path_readlink: (start: number, pPath: number, length: number) => existing(start, pPath, length) && fail("invalid"),
    path_create_directory(start: number, pPath: number, length: number): void {
      const place = follow(start, pPath, length);
      put(place, place.node ? fail("exists") : new FolderNode(parentOf(place).disk));
    },
    path_remove_directory: remover(true),
    path_unlink_file: remover(false),
    path_rename(start: number, pPath: number, length: number, ...to: Parameters<typeof follow>): void {
      rename(follow(start, pPath, length), follow(...to));
    },
  };
}
