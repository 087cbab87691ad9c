/** The folder in which compiled code is kept between runs. */
import { mkdirSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import process from "node:process";

const [WRITABLE_BY_GROUP, WRITABLE_BY_ALL, STICKY] = [0o020, 0o002, 0o1000];
const REMEDY = "Set XDG_CACHE_HOME to a folder of your own.";

/** Code from the cache is run, so nobody else may be able to change or replace the folder. */
function checkPrivate(cache: string): void {
  for (let folder = cache, child = ""; folder !== child; child = folder, folder = dirname(folder)) {
    const { uid, gid, mode } = statSync(folder);
    const isAbove = folder !== cache;
    const isOwned = uid === process.geteuid!() || (isAbove && uid === 0);
    // Many systems give each user a group of their own, with the same number, and let it write.
    const others = isAbove && gid === uid ? WRITABLE_BY_ALL : WRITABLE_BY_ALL | WRITABLE_BY_GROUP;
    if (!isOwned || (mode & others && !(isAbove && mode & STICKY))) {
      throw new Error(`The cache ${cache} is not safe, since another user can write to ${folder}. ${REMEDY}`);
    }
  }
}

function findHome(): string {
  try {
    if (isAbsolute(homedir())) return homedir();
  } catch {
    // Neither HOME nor the list of users names one.
  }
  throw new Error(`This user has no home folder, in which the cache would be. ${REMEDY}`);
}

/** Makes the folder if need be, and returns its path. */
export function openCache(): string {
  const { XDG_CACHE_HOME: chosen = "" } = process.env;
  const wanted = join(isAbsolute(chosen) ? chosen : join(findHome(), ".cache"), "swapchain-core");
  try {
    mkdirSync(wanted, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Error(`The cache ${wanted} cannot be made (${(error as { code: string }).code}). ${REMEDY}`);
  }
  const cache = realpathSync(wanted);
  if (/[\s:$]/.test(cache)) {
    throw new Error(`LD_PRELOAD cannot name the cache ${cache}, whose path has a space, a colon or a $. ${REMEDY}`);
  }
  checkPrivate(cache);
  return cache;
}
