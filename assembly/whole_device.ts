// The exports of the build for engines: the core's, and every other command of Vulkan 1.4 and the extensions.
export * from "./index";
export * from "./commands/generated/exports";
