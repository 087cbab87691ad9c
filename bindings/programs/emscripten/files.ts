/** A working directory in Emscripten's file system, which keeps what the program writes in memory. */
import { describe } from "../../core/options.ts";
import { type Folder, type FolderFile, NO_FILES_NOTE, OUTSIDE_NOTE, withoutFolderPath } from "../../host/folder.ts";

/** A file or folder of Emscripten's MEMFS. */
interface MemoryNode {
  /** A file's bytes, or a folder's nodes by name. */
  contents: unknown;
  usedBytes: number;
  node_ops: { lookup(parent: MemoryNode, name: string): MemoryNode };
  readonly mount: {
    readonly type: { createNode(parent: MemoryNode, name: string, mode: number, device: 0): MemoryNode };
  };
}

/** The part of Emscripten's `FS` that is used here. */
export interface EmscriptenFiles {
  readonly ErrnoError: new (errno: number) => unknown;
  lookupPath(path: string): { readonly node: MemoryNode };
  mkdir(path: string): MemoryNode;
  mkdirTree(path: string): void;
  symlink(target: string, path: string): void;
  chdir(path: string): void;
  cwd(): string;
  analyzePath(path: string): { exists: boolean };
  open(path: unknown, ...rest: unknown[]): unknown;
}

/** Emscripten has `/dev` and `/tmp` in its root, which would hide folders of those names. */
const MOUNT_POINT = "/app";
const OWN_FOLDERS = ["app", "dev", "home", "proc", "tmp"];
const [FOLDER_MODE, FILE_MODE] = [0o40777, 0o100666];
const [IO_ERROR, NO_ENTRY] = [29, 44];

/** Has `load` fill a node when its contents are first read, unless they have been replaced by then. */
function loadLater(node: MemoryNode, load: () => void): void {
  const settle = (value: unknown): void => void Object.defineProperty(node, "contents", { value, writable: true });
  Object.defineProperty(node, "contents", { configurable: true, get: () => (load(), node.contents), set: settle });
}

function fillFile(files: EmscriptenFiles, node: MemoryNode, file: FolderFile): void {
  node.usedBytes = file.size;
  loadLater(node, () => {
    const bytes = file.read();
    if (!bytes) throw new files.ErrnoError(IO_ERROR);
    // MEMFS copies with `slice`, which a Node buffer does not.
    node.contents = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    node.usedBytes = bytes.length;
  });
}

function fillFolder(files: EmscriptenFiles, node: MemoryNode, folder: Folder): void {
  const { lookup } = node.node_ops;
  // MEMFS takes a name that is not in its cache to be missing.
  node.node_ops = {
    ...node.node_ops,
    lookup(parent, name): MemoryNode {
      const children = parent.contents as Record<string, MemoryNode>;
      return Object.hasOwn(children, name) ? children[name] : lookup(parent, name);
    },
  };
  loadLater(node, () => {
    node.contents = {};
    for (const [name, entry] of folder.list()) {
      const child = node.mount.type.createNode(node, name, "list" in entry ? FOLDER_MODE : FILE_MODE, 0);
      if ("list" in entry) fillFolder(files, child, entry);
      else fillFile(files, child, entry);
    }
  });
}

/** Shows `folder` to the program, and enters its working directory. Nothing of it is read before the program asks. */
export function mountFolder(files: EmscriptenFiles, folder: Folder): void {
  fillFolder(files, files.mkdir(MOUNT_POINT), folder);
  files.chdir([MOUNT_POINT, ...folder.start ?? []].join("/"));
  const [root, node] = ["/", files.cwd()].map((path) => files.lookupPath(path).node);
  // Preloaded and embedded files are in the root, where the program expects to start.
  const { lookup } = node.node_ops;
  node.node_ops.lookup = (parent, name) => {
    const packed = root.contents as Record<string, MemoryNode>;
    const isPacked = Object.hasOwn(packed, name) && !OWN_FOLDERS.includes(name);
    return isPacked && !Object.hasOwn(parent.contents as object, name) ? packed[name] : lookup(parent, name);
  };
  if (!folder.path?.startsWith("/") || `${folder.path}/`.startsWith(`${MOUNT_POINT}/`)) return;
  try {
    files.mkdirTree(folder.path.slice(0, folder.path.lastIndexOf("/")));
    files.symlink(MOUNT_POINT, folder.path);
  } catch {
    // Emscripten has something of its own at that path, such as /tmp. Relative paths still work.
  }
}

function leadsOutside(files: EmscriptenFiles, folder: Folder, path: string): boolean {
  const names: string[] = [];
  for (const name of (path.startsWith("/") ? path : `${files.cwd()}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name && name !== ".") names.push(name);
  }
  // A file that is missing from /tmp, say, is missing there for the program's own reasons.
  if (names.length > 1 && files.analyzePath(`/${names.slice(0, -1).join("/")}`).exists) return false;
  return ![folder, { path: MOUNT_POINT }].some((one) => withoutFolderPath(one, `/${names.join("/")}`));
}

/** Says why a file cannot be opened, where that is the host's doing. */
export function explainMissingFiles(
  files: EmscriptenFiles,
  folder: Folder | undefined,
  log: (text: string) => void,
): void {
  const open = files.open.bind(files);
  files.open = (path, ...rest) => {
    try {
      return open(path, ...rest);
    } catch (error) {
      if ((error as { errno?: number }).errno !== NO_ENTRY || typeof path !== "string") throw error;
      const reason = folder ? leadsOutside(files, folder, path) && OUTSIDE_NOTE : NO_FILES_NOTE;
      // Emscripten has put the working directory before a relative path.
      const asked = folder && path.startsWith(`${files.cwd()}/`) ? path.slice(files.cwd().length + 1) : path;
      if (reason) log(`swapchain-core: cannot open ${describe(asked)}: ${reason}.\n`);
      throw error;
    }
  };
}
