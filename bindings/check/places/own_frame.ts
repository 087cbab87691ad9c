/** Tells a program's own frames from those of wrappers and libraries. */
import { ENTRY_POINTS } from "../../core/generated/whole_device/commands.ts";
import type { Place } from "../../host/places.ts";

const LIBRARY_FILE = new RegExp(
  [
    /(^|\/)(vulkan(_\w+)?\.(hpp|cppm)|volk\.[ch]|vk_mem_alloc\.h(pp)?)$/,
    /^\/usr\/(local\/)?include\/|\/include\/c\+\+\/|\/(emscripten|emsdk)[^/]*\/(.*\/)?(system|sysroot)\/|^system\/lib\//,
    /libc-(top|bottom)-half\/|^\/rustc\/|\/\.cargo\/(registry|git)\/|\/node_modules\//,
  ].map(({ source }) => source).join("|"),
);
const LIBRARY_FUNCTION =
  /^(vk|vma|ash|std|core)::|^(vma|Vma|volk)[A-Z]|^(abort|raise|(dl)?(malloc|free|realloc))$|^__(assert|cxa_|wrap_)/;
const SYSTEM_LIBRARY = /^(\/usr)?\/lib(64)?\/.*\.so[.\d]*$/;

function isOwn({ function: name = "", file = "", module = "" }: Place): boolean {
  // A loader of the program's own has functions with the names of the commands.
  return !LIBRARY_FILE.test(file) && !LIBRARY_FUNCTION.test(name) && !Object.hasOwn(ENTRY_POINTS, name) &&
    !SYSTEM_LIBRARY.test(module);
}

/** The innermost frame that the program's author wrote, or else the innermost of all. */
export const ownFrameOf = (stack: readonly Place[]): Place | undefined => stack.find(isOwn) ?? stack[0];
