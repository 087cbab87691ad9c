/** A folder on disk as a program's files. Nothing here writes, and nothing outside the folder is listed. */
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Folder, FolderFile } from "../../host/folder.ts";
import { isInside } from "../paths.ts";

/** Files that vanish or may not be read are treated as the program would find them: missing or unreadable. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Where `path` leads through any links, if that exists and is inside `root`. */
function resolveInside(root: string, path: string): string | undefined {
  const real = attempt(() => realpathSync(path));
  return real && isInside(root, real) ? real : undefined;
}

/** `trail` has the real paths of the folders on the way, from the root. A link back to one would make the tree endless. */
function entryAt(trail: readonly string[], path: string): Folder | FolderFile | undefined {
  const real = resolveInside(trail[0], path);
  const status = real === undefined ? undefined : attempt(() => statSync(real));
  if (status?.isDirectory()) return trail.includes(real!) ? undefined : folderAt([...trail, real!]);
  // Reading a pipe or a device could block.
  if (!status?.isFile()) return undefined;
  return { size: status.size, read: () => attempt(() => readFileSync(resolveInside(trail[0], real!)!)) };
}

function folderAt(trail: readonly string[]): Folder {
  const path = trail.at(-1)!;
  return {
    list: () =>
      new Map(
        (attempt(() => readdirSync(path)) ?? []).sort().flatMap((name) => {
          const entry = entryAt(trail, join(path, name));
          return entry ? [[name, entry] as const] : [];
        }),
      ),
  };
}

/** The folder `root`, in which `dir` is the working directory, or nothing if none is given. */
export function realFolder(dir: string | undefined, root: string | undefined = dir): Folder | undefined {
  if (dir === undefined || root === undefined) return undefined;
  return { ...folderAt([realpathSync(root)]), path: root, start: relative(root, dir).split(sep).filter(Boolean) };
}
