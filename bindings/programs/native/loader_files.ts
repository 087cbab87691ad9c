/** The C files of the library that stands in for the Vulkan loader. Each includes only the headers of later ones. */
export const LOADER_FILES: readonly string[] = [
  "generated/vulkan.c",
  "start.c",
  "crash.c",
  "dlopen.c",
  "clock.c",
  "calls.c",
  "helpers.c",
  "translate.c",
  "threads.c",
  "channel.c",
  "quiet.c",
  "readable.c",
  "process.c",
];
