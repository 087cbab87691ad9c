/** The stand-in for GLFW 3. */
import { defineLibrary, type Library } from "../library.ts";
import { EVENT_FUNCTIONS } from "./events.ts";
import { INPUT_FUNCTIONS } from "./input.ts";
import { MONITOR_FUNCTIONS } from "./monitors.ts";
import { Glfw } from "./state.ts";
import { SYSTEM_FUNCTIONS } from "./system.ts";
import { WINDOW_FUNCTIONS } from "./windows.ts";

export const GLFW: Library = defineLibrary<Glfw>({
  title: "GLFW",
  fileName: "libglfw.so.3",
  prefix: /^glfw[A-Z]/,
  open: (desktop) => new Glfw(desktop),
  foreseeable: {
    name: "glfwWindowShouldClose",
    argument({ isInitialized, windows }: Glfw): number | undefined {
      const first = windows.values().next().value;
      return isInitialized && !first?.settings.get("shouldClose") ? first?.handle : undefined;
    },
  },
  functions: { ...SYSTEM_FUNCTIONS, ...WINDOW_FUNCTIONS, ...EVENT_FUNCTIONS, ...MONITOR_FUNCTIONS, ...INPUT_FUNCTIONS },
});
