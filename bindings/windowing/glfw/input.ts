/** GLFW's functions for input. Nobody plugs a joystick in. */
import { capturePointer } from "../../api/input.ts";
import { codesOf, findKey } from "../../api/keys.ts";
import type { Steps } from "../guest.ts";
import { quiet, type Row, type Rows } from "../library.ts";
import * as glfw from "./constants.ts";
import { BUTTONS, scancodeOffset } from "./input_events.ts";
import { callbackSetters, type Glfw, onWindow } from "./state.ts";

const isKey = (code: number): boolean => code >= glfw.KEY_SPACE && code <= glfw.KEY_LAST;

function failKey(state: Glfw, code: number, result?: number): Steps<number> {
  return state.fail(glfw.INVALID_ENUM, `No key has the number ${code}`, result);
}

/** Only a key that prints something has a name. */
function keyName(state: Glfw, code: number, scancode: number): number | Steps<number> {
  if (code !== glfw.KEY_UNKNOWN && !isKey(code)) return failKey(state, code);
  const key = code === glfw.KEY_UNKNOWN ? findKey("linux", scancode - scancodeOffset(state)) : findKey("glfw", code);
  const name = key && codesOf(key).characters.charAt(0).trim();
  return name ? state.memory.constantText(name) : 0;
}

const EMPTY_LIST: Row<Glfw> = ["pip", ({ memory }, _joystick: number, pCount: number) => memory.put(pCount, "i", 0)];

export const INPUT_FUNCTIONS: Rows<Glfw> = {
  glfwGetInputMode: onWindow("ipi", (_, { settings }, mode: number) => settings.get(mode)),
  glfwSetInputMode: onWindow("vpii", (_, window, mode: number, value: number) => {
    window.settings.set(mode, value);
    if (mode === glfw.CURSOR) capturePointer(window.native.simulated, value === glfw.CURSOR_DISABLED);
    if (mode === glfw.STICKY_KEYS && !value) window.stuckKeys.clear();
    if (mode === glfw.STICKY_MOUSE_BUTTONS && !value) window.stuckButtons.clear();
  }),
  glfwGetKey: onWindow("ipi", (state, { stuckKeys }, code: number) => {
    if (!isKey(code)) return failKey(state, code);
    const key = findKey("glfw", code);
    return !!key && (stuckKeys.delete(key) || state.desktop.seat.keys.has(key));
  }),
  glfwGetMouseButton: onWindow("ipi", (state, { stuckButtons }, number: number) => {
    if (number < 0 || number > glfw.MOUSE_BUTTON_LAST) {
      return state.fail(glfw.INVALID_ENUM, `No mouse button has the number ${number}`);
    }
    return stuckButtons.delete(BUTTONS[number]) || state.desktop.seat.buttons.has(BUTTONS[number]);
  }),
  glfwGetKeyName: ["pii", keyName],
  glfwGetKeyScancode: ["ii", (state, code: number) => {
    if (!isKey(code)) return failKey(state, code, -1);
    const key = findKey("glfw", code);
    return key ? codesOf(key).linux + scancodeOffset(state) : -1;
  }],
  glfwGetCursorPos: onWindow("vppp", ({ memory }, { cursor }, ...outputs: number[]) => {
    memory.putEach("d", outputs, cursor);
  }),
  glfwSetCursorPos: onWindow("vpdd", (_, window, ...place: number[]) => void (window.cursor = place)),
  glfwCreateCursor: ["ppii", ({ memory }) => memory.constantText("GLFWcursor")],
  glfwCreateStandardCursor: ["pi", ({ memory }, shape: number) => memory.constantText(`GLFWcursor ${shape & 0xf}`)],
  glfwGetClipboardString: ["pp", ({ memory, clipboard }) => memory.constantText(clipboard)],
  glfwSetClipboardString: [
    "vpp",
    (state, _: number, pText: number) => void (state.clipboard = state.memory.text(pText)),
  ],
  glfwGetJoystickAxes: EMPTY_LIST,
  glfwGetJoystickButtons: EMPTY_LIST,
  glfwGetJoystickHats: EMPTY_LIST,
  glfwSetJoystickCallback: ["pp", ({ settings }, callback: number) => settings.swap("Joystick", callback)],
  glfwUpdateGamepadMappings: ["ip", () => true],
  ...callbackSetters(["Key", "Char", "CharMods", "MouseButton", "CursorPos", "CursorEnter", "Scroll", "Drop"]),
  ...quiet({
    glfwRawMouseMotionSupported: "i",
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
