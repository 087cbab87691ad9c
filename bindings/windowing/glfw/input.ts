/** GLFW's input: nobody types, points or plugs anything in. */
import { quiet, type Row, type Rows } from "../library.ts";
import { callbackSetters, type Glfw, onWindow } from "./state.ts";

const EMPTY_LIST: Row<Glfw> = ["pip", ({ memory }, _joystick: number, pCount: number) => memory.put(pCount, "i", 0)];

export const INPUT_FUNCTIONS: Rows<Glfw> = {
  glfwGetInputMode: onWindow("ipi", (_, { settings }, mode: number) => settings.get(mode)),
  glfwSetInputMode: onWindow("vpii", (_, { settings }, mode: number, value: number) => void settings.set(mode, value)),
  glfwGetCursorPos: onWindow("vppp", ({ memory }, { settings }, ...outputs: number[]) => {
    memory.putEach("d", outputs, [settings.get("cursorX") ?? 0, settings.get("cursorY") ?? 0]);
  }),
  glfwSetCursorPos: onWindow("vpdd", (_, { settings }, x: number, y: number) => {
    settings.set("cursorX", x).set("cursorY", y);
  }),
  glfwCreateCursor: ["ppii", ({ memory }) => memory.constantText("GLFWcursor")],
  glfwCreateStandardCursor: ["pi", ({ memory }, shape: number) => memory.constantText(`GLFWcursor ${shape & 0xf}`)],
  glfwGetClipboardString: ["pp", ({ memory, clipboard }) => memory.constantText(clipboard)],
  glfwSetClipboardString: [
    "vpp",
    (state, _: number, pText: number) => void (state.clipboard = state.memory.text(pText)),
  ],
  glfwGetKeyScancode: ["ii", (_, key: number) => key],
  glfwGetJoystickAxes: EMPTY_LIST,
  glfwGetJoystickButtons: EMPTY_LIST,
  glfwGetJoystickHats: EMPTY_LIST,
  glfwSetJoystickCallback: ["pp", ({ settings }, callback: number) => settings.swap("Joystick", callback)],
  glfwUpdateGamepadMappings: ["ip", () => true],
  ...callbackSetters(["Key", "Char", "CharMods", "MouseButton", "CursorPos", "CursorEnter", "Scroll", "Drop"]),
  ...quiet({
    glfwRawMouseMotionSupported: "i",
    glfwGetKeyName: "pii",
    glfwGetKey: "ipi",
    glfwGetMouseButton: "ipi",
    glfwDestroyCursor: "vp",
    glfwSetCursor: "vpp",
    glfwJoystickPresent: "ii",
    glfwGetJoystickName: "pi",
    glfwGetJoystickGUID: "pi",
    glfwSetJoystickUserPointer: "vip",
    glfwGetJoystickUserPointer: "pi",
    glfwJoystickIsGamepad: "ii",
    glfwGetGamepadName: "pi",
    glfwGetGamepadState: "iip",
  }),
};
