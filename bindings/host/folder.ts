/** The files that a program starts with. It can only read them: what it writes goes to copies in memory. */
import { anyObject, type Reader, refuse } from "../core/options.ts";

export interface FolderFile {
  readonly size: number;
  /** Its bytes, which the caller may change, or nothing if it cannot be read. */
  read(): Uint8Array | undefined;
}

export interface Folder {
  /** The absolute path by which a program may know it, since build systems compile that in. */
  readonly path?: string;
  /** The names that lead from it down to the working directory, if that is not the folder itself. */
  readonly start?: readonly string[];
  /** What it holds, by name. */
  list(): ReadonlyMap<string, Folder | FolderFile>;
}

type Files = Readonly<Record<string, Uint8Array | string>>;

/** What a program is told when it looks for a file and was given none. */
export const NO_FILES_NOTE = "a program has no file system unless --dir, or the files option, gives it one";

/** What it is told when it looks outside those that it was given. */
export const OUTSIDE_NOTE = "it is outside the program's folder, which --root can widen";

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

/** `path` relative to the folder, if it starts with the folder's own absolute one. */
export function withoutFolderPath(folder: Pick<Folder, "path"> | undefined, path: string): string | undefined {
  if (folder?.path && `${path}/`.startsWith(`${folder.path}/`)) return `.${path.slice(folder.path.length)}`;
}

/** Makes a path that starts at the working directory relative to the folder. */
export function fromStart(folder: Folder | undefined, path: string): string {
  return path && !path.startsWith("/") ? [...folder?.start ?? [], path].join("/") : path;
}

/** The bytes of the file at `path`, if that is in `folder`. */
export function readFromFolder(folder: Folder | undefined, path: string): Uint8Array | undefined {
  const trail: (Folder | FolderFile | undefined)[] = [folder];
  const way = withoutFolderPath(folder, path) ?? fromStart(folder, path);
  for (const name of way.split("/").filter((part) => part && part !== ".")) {
    const parent = trail.at(-1);
    if (!parent || !("list" in parent)) return undefined;
    if (name === "..") trail.pop();
    else trail.push(parent.list().get(name));
  }
  const file = trail.at(-1);
  return file && "read" in file ? file.read() : undefined;
}
