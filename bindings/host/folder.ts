/** The files that a program starts with. It can only read them: what it writes goes to copies in memory. */
import { anyObject, type Reader, refuse } from "../core/options.ts";

export interface FolderFile {
  readonly size: number;
  /** Its bytes, which the caller may change, or nothing if it cannot be read. */
  read(): Uint8Array | undefined;
}

export interface Folder {
  /** The absolute path by which a program may know its working directory, since build systems compile that in. */
  readonly path?: string;
  /** What it holds, by name. */
  list(): ReadonlyMap<string, Folder | FolderFile>;
}

type Files = Readonly<Record<string, Uint8Array | string>>;

/** What a program is told when it looks for a file and was given none. */
export const NO_FILES_NOTE = "a program has no file system unless --dir, or the files option, gives it one";

export const readFiles: Reader<Files> = (value, path) => {
  const files = anyObject<Files>()(value, path);
  for (const [name, contents] of Object.entries(files)) {
    const parts = name.split("/");
    if (parts.some((part) => /^\.{0,2}$|\0/.test(part))) {
      refuse(`A key of ${path}`, name, 'a relative path such as "shaders/a.spv"', true);
    }
    if (parts.some((_, count) => Object.hasOwn(files, parts.slice(0, count).join("/")) && count > 0)) {
      refuse(`A key of ${path}`, name, "a path that does not lead through another file", true);
    }
    if (typeof contents !== "string" && !(contents instanceof Uint8Array)) {
      refuse(`${path}.${name}`, contents, "a Uint8Array or a string");
    }
  }
  return files;
};

class ListedFolder implements Folder {
  readonly entries = new Map<string, ListedFolder | FolderFile>();

  list(): ReadonlyMap<string, Folder | FolderFile> {
    return this.entries;
  }
}

/** The folder that holds `files`, which have been through `readFiles`. */
export function toFolder(files: Files): Folder {
  const root = new ListedFolder();
  for (const [path, contents] of Object.entries(files)) {
    const parts = path.split("/");
    const parent = parts.slice(0, -1).reduce(({ entries }, name) => {
      if (!entries.has(name)) entries.set(name, new ListedFolder());
      return entries.get(name) as ListedFolder;
    }, root);
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    parent.entries.set(parts.at(-1)!, { size: bytes.length, read: () => new Uint8Array(bytes) });
  }
  return root;
}

/** Makes a path that starts with the folder's own absolute one relative to the folder. */
export function withoutFolderPath(folder: Folder | undefined, path: string): string {
  return folder?.path && `${path}/`.startsWith(`${folder.path}/`) ? `.${path.slice(folder.path.length)}` : path;
}

/** The bytes of the file at `path`, if that is in `folder`. */
export function readFromFolder(folder: Folder | undefined, path: string): Uint8Array | undefined {
  const trail: (Folder | FolderFile | undefined)[] = [folder];
  for (const name of withoutFolderPath(folder, path).split("/").filter((part) => part && part !== ".")) {
    const parent = trail.at(-1);
    if (!parent || !("list" in parent)) return undefined;
    if (name === "..") trail.pop();
    else trail.push(parent.list().get(name));
  }
  const file = trail.at(-1);
  return file && "read" in file ? file.read() : undefined;
}
