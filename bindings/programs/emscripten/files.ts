/** A working directory in Emscripten's file system, which keeps what the program writes in memory. */
import { describe } from "../../core/options.ts";
import { type Folder, type FolderFile, NO_FILES_NOTE } from "../../host/folder.ts";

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
  open(path: unknown, ...rest: unknown[]): unknown;
}

/** Emscripten has `/dev` and `/tmp` in its root, which would hide folders of those names. */
const WORKING_DIRECTORY = "/app";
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

/** Makes `folder` the working directory. Nothing of it is read before the program asks. */
export function mountFolder(files: EmscriptenFiles, folder: Folder): void {
  const [root, node] = [files.lookupPath("/").node, files.mkdir(WORKING_DIRECTORY)];
  fillFolder(files, node, folder);
  // Preloaded and embedded files are in the root, where the program expects to start.
  const { lookup } = node.node_ops;
  node.node_ops.lookup = (parent, name) => {
    const packed = root.contents as Record<string, MemoryNode>;
    const isPacked = Object.hasOwn(packed, name) && !OWN_FOLDERS.includes(name);
    return isPacked && !Object.hasOwn(parent.contents as object, name) ? packed[name] : lookup(parent, name);
  };
  files.chdir(WORKING_DIRECTORY);
  if (!folder.path?.startsWith("/") || `${folder.path}/`.startsWith(`${WORKING_DIRECTORY}/`)) return;
  try {
    files.mkdirTree(folder.path.slice(0, folder.path.lastIndexOf("/")));
    files.symlink(WORKING_DIRECTORY, folder.path);
  } catch {
    // Emscripten has something of its own at that path, such as /tmp. Relative paths still work.
  }
}

/** Says why a file cannot be opened, for a program that was given none. */
export function explainMissingFiles(files: EmscriptenFiles, log: (text: string) => void): void {
  const open = files.open.bind(files);
  files.open = (path, ...rest) => {
    try {
      return open(path, ...rest);
    } catch (error) {
      const isMissing = (error as { errno?: number }).errno === NO_ENTRY;
      if (isMissing) log(`swapchain-core: cannot open ${describe(path)}: ${NO_FILES_NOTE}.\n`);
      throw error;
    }
  };
}
