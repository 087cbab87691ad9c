// The lines for TOUR were recorded from GLFW 3.3.8, SDL 2.26, SDL 3.4 and Xlib on Xvfb, with xdotool at the keys.
// A real pointer leaves for some place, so there SDL told one more motion.
// The other expected values come from those libraries' sources.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sendInput } from "../../../bindings/api/input.ts";
import { needsClang, needsHeader } from "../../support/clang.ts";
import { linesOf, needsGlfw, needsSdl2, needsSdl3, program, SDL3_FLAGS } from "./window_programs.ts";

const send = (...inputs) => (window) => inputs.forEach((input) => assert.ok(sendInput(window, input)));
const key = (name, isDown = true) => send({ kind: "key", key: name, isDown });
const point = (x, y) => send({ kind: "pointer", x, y });
const button = (name, isDown) => send({ kind: "button", button: name, isDown });
const border = (isHeld) => send({ kind: "border", isHeld });
const fullScreen = (isOn) => send({ kind: "full-screen", isOn });
const resize = (width, height) => (window) => window.resize(width, height);
const blur = send({ kind: "focus", hasFocus: false });

const TOUR = [
  ...[key("ShiftLeft"), key("KeyA"), key("KeyA", false), key("ShiftLeft", false), key("F5"), key("F5", false)],
  ...[point(10, 20), button("left", true), point(15, 18), button("left", false)],
  ...[send({ kind: "wheel", x: 0, y: 1 }), send({ kind: "wheel", x: 1, y: 0 }), send({ kind: "pointer-leave" })],
];
/** The border is held from 50 ms to 250 ms. */
const DRAG = [border(true), resize(310, 200), resize(320, 200), () => {}, border(false)];

/** What a program's stand-in tells the person at the window. */
function reportsOf(source, mode, actions = []) {
  const reports = { traits: undefined, destroyedCount: 0, unread: [] };
  let window;
  const user = {
    noteCall: () => window.core.exports.scAdvance(1e6),
    wantsClose: () => false,
    waitForEvent: () => window.core.exports.scAdvance(1e6),
    noteWindow: (traits, opened) => ([reports.traits, window] = [traits, opened]),
    noteWindowDestroyed: () => reports.destroyedCount++,
    noteInputRead: (_, unreadCount) => reports.unread.push(unreadCount),
  };
  const lines = linesOf(source, "x11-mesa", actions, [mode], { user });
  return { ...reports, lines };
}

const glfw = (...rest) => linesOf(program("glfw_input.c"), ...rest);

test("GLFW tells keys, text, the pointer and the wheel as it does on X11", needsGlfw, () => {
  assert.deepEqual(glfw("x11-mesa", TOUR).slice(0, -1), [
    "focus 1",
    "key 340 '' scancode 50 action 1 mods 0, polled 1",
    "key 65 'a' scancode 38 action 1 mods 1, polled 1",
    "char 41",
    "key 65 'a' scancode 38 action 0 mods 1, polled 0",
    "key 340 '' scancode 50 action 0 mods 1, polled 0",
    "key 294 '' scancode 71 action 1 mods 0, polled 1",
    "key 294 '' scancode 71 action 0 mods 0, polled 0",
    ...["enter 1", "cursor 10,20", "button 0 action 1 mods 0, polled 1", "cursor 15,18"],
    ...["button 0 action 0 mods 0, polled 0", "scroll 0,1", "scroll -1,0", "enter 0"],
  ]);
});

test("GLFW repeats a key, types nothing under Ctrl, and lets go of all when the focus goes", needsGlfw, () => {
  assert.deepEqual(
    glfw("wayland", [key("ControlLeft"), key("KeyA"), key("KeyA"), button("right", true), blur]).slice(2, -1),
    [
      "key 65 'a' scancode 30 action 1 mods 2, polled 1",
      "key 65 'a' scancode 30 action 2 mods 2, polled 1",
      "button 1 action 1 mods 2, polled 1",
      "focus 0",
      "key 341 '' scancode 29 action 0 mods 0, polled 0",
      "key 65 'a' scancode 30 action 0 mods 0, polled 0",
      "button 1 action 0 mods 0, polled 0",
    ],
  );
  assert.deepEqual(glfw("macos", [key("KeyA"), key("KeyA", false)], ["sticky"]).slice(2, -1), ["polled 1", "polled 0"]);
});

test("the pointer's place is in points where sizes are", needsGlfw, () => {
  assert.ok(glfw("macos", [point(10, 21)], [], { scaleFactor: 2 }).includes("cursor 5,10.5"));
});

test("GLFW's limits hold its window, and the person at it hears of them", needsGlfw, () => {
  const { traits, lines, destroyedCount } = reportsOf(program("glfw_input.c"), "limits");
  assert.deepEqual([traits.minSize, traits.maxSize, traits.aspect], [{ width: 400, height: 100 }, undefined, {
    min: 2,
    max: 2,
  }]);
  assert.deepEqual([lines[0], lines.at(-1), destroyedCount], ["error 10004", "ends at 400x200", 1]);
  assert.deepEqual([traits.isFullScreen, traits.isTransparent, traits.windowSystem], [undefined, false, undefined]);
  assert.equal(reportsOf(program("glfw_input.c"), "full").traits.isFullScreen, true);
  assert.equal(reportsOf(program("glfw_input.c"), "transparent").traits.isTransparent, true);
});

test("GLFW heeds its hints, has gamma but on Wayland, and there resizes at once", needsGlfw, () => {
  assert.deepEqual(glfw("x11-mesa", [], ["hidden"]), ["ends at 300x200"]);
  assert.deepEqual(glfw("x11-mesa", [], ["maximized"]), ["focus 1", "ends at 1920x1080"]);
  // (51 / 255) ** 2 * 65535 is 2621.4.
  assert.equal(glfw("x11-mesa", [], ["gamma"])[0], "ramp of 256: 2621 65535");
  assert.equal(glfw("wayland", [], ["gamma"])[0], "error 1000c");
  assert.deepEqual(glfw("wayland", [], ["resize"]), ["framebuffer 500x400", "set", "focus 1", "ends at 500x400"]);
  assert.deepEqual(glfw("x11-mesa", [], ["resize"]), ["set", "focus 1", "framebuffer 500x400", "ends at 500x400"]);
});

test("a drag holds glfwPollEvents on Windows alone, and the callbacks come meanwhile", needsGlfw, () => {
  const sizes = ["framebuffer 310x200", "framebuffer 320x200"];
  assert.deepEqual(glfw("windows-amd", DRAG, ["drag"]).slice(1, -1), [...sizes, "held for 0.2 s"]);
  assert.deepEqual(glfw("x11-mesa", DRAG, ["drag"]).slice(1, -1), sizes);
  assert.equal(glfw("windows-amd", [border(true)]).at(-1), "ends at 300x200");
});

for (const [version, needs, flags] of [[2, needsSdl2, []], [3, needsSdl3, SDL3_FLAGS]]) {
  const source = () => program("sdl_input.c", ...flags);
  const sdl = (...rest) => linesOf(source(), ...rest);
  const inThree = (...lines) => version === 3 ? lines : [];

  test(`SDL${version} tells keys, text, the pointer and the wheel as it does on X11`, needs, () => {
    assert.deepEqual(sdl("x11-mesa", TOUR).slice(0, -1), [
      "focus 1",
      "key 400000e1 'Left Shift' scancode 225 down 1 repeat 0 mod 1, polled 1",
      "key 61 'A' scancode 4 down 1 repeat 0 mod 1, polled 1",
      "text A",
      "key 61 'A' scancode 4 down 0 repeat 0 mod 1, polled 0",
      "key 400000e1 'Left Shift' scancode 225 down 0 repeat 0 mod 0, polled 0",
      "key 4000003e 'F5' scancode 62 down 1 repeat 0 mod 0, polled 1",
      "key 4000003e 'F5' scancode 62 down 0 repeat 0 mod 0, polled 0",
      ...["enter", "motion 10,20 by 0,0 state 0", "button 1 down 1 clicks 1 at 10,20, polled 1"],
      ...["motion 15,18 by 5,-2 state 1", "button 1 down 0 clicks 1 at 15,18, polled 0"],
      ...["wheel 0,1", "wheel 1,0", "leave"],
    ]);
  });

  test(`SDL${version} counts clicks, can be kept from text, and lets go of keys before the focus`, needs, () => {
    const actions = [button("right", true), button("right", false), button("right", true), key("Space"), blur];
    assert.deepEqual(sdl("x11-mesa", actions, ["mute"]).slice(3, -1), [
      "button 3 down 1 clicks 2 at 0,0, polled 4",
      "key 20 'Space' scancode 44 down 1 repeat 0 mod 0, polled 1",
      "key 20 'Space' scancode 44 down 0 repeat 0 mod 0, polled 0",
      "focus 0",
    ]);
  });

  test(`SDL${version}'s limits hold its window, and its unread input is counted`, needs, () => {
    const three = send(...[1, 2, 3].map((y) => ({ kind: "wheel", x: 0, y })));
    const { traits, lines, unread } = reportsOf(source(), "limits", [three]);
    assert.deepEqual([traits.minSize, traits.maxSize], [{ width: 400, height: 100 }, { width: 800, height: 600 }]);
    assert.deepEqual([lines[0], lines.at(-1), unread], ["least 400x100", "ends at 800x100", [2, 1, 0]]);
  });

  test(`SDL${version} tells of a resize to a program that sets its limits in every turn`, needs, () => {
    assert.deepEqual(sdl("x11-mesa", [resize(500, 400)], ["restless"]).slice(1), [
      "resized 500x400",
      "ends at 500x400",
    ]);
  });

  test(`SDL${version} goes to full screen and back`, needs, () => {
    const lines = sdl("wayland", [fullScreen(false)], ["full"]).filter((line) => line !== "focus 1");
    assert.deepEqual(lines, [
      version === 2 ? "set to 1920x1080" : "set to 300x200",
      ...[...inThree("enter full screen"), "resized 1920x1080"],
      ...[...inThree("leave full screen"), "resized 300x200", "ends at 300x200"],
    ]);
  });

  test(`a drag on Windows holds SDL${version}'s poll, and a watcher gets to draw every 10 ms`, needs, () => {
    const [held, ...rest] = sdl("windows-amd", DRAG, ["drag"]).slice(1, -1);
    // 200 ms have 19 or 20 ticks, and each resize exposes the window too.
    assert.match(held, /^held for 0.2 s, exposed 2[12] times$/);
    assert.deepEqual(rest, ["resized 320x200"]);
  });

  test(`SDL${version} tells of a covered window and of the background as its sources do`, needs, () => {
    const away = (platform) => sdl(platform, [(window) => window.hide(), (window) => window.restore()]).slice(1, -2);
    assert.deepEqual([away("windows-amd"), away("x11-mesa")], [["focus 0"], ["focus 0"]]);
    assert.deepEqual(away("macos"), ["focus 0", ...inThree("occluded")]);
    assert.deepEqual(away("android"), ["watched background", "focus 0", ...version === 2 ? ["polled background"] : []]);
  });
}

test("SDL3's main callbacks keep their rate, run through a drag, and hear of the background", needsSdl3, () => {
  const app = (...rest) => linesOf(program("sdl_callbacks.c", ...SDL3_FLAGS), ...rest);
  // At 0, 40, 80, 120, 160, 200, 240 and 280 ms.
  assert.deepEqual(app("x11-mesa", DRAG, ["25"]), ["8 iterations"]);
  // Twice before the drag, which SDL sees at 80 ms, then at 100 Hz until 250 ms, and once or twice after it.
  assert.match(app("windows-amd", DRAG, ["25"])[0], /^2[0-3] iterations$/);
  assert.equal(app("android", [(window) => window.hide()], ["25"])[0], "background");
});

const needsXlib = { ...needsClang(), ...needsHeader("X11/Xlib.h", "libx11-dev") };
const xlibProgram = () => program("xlib_input.c", "-idirafter/usr/include");

test("Xlib tells the keys, buttons and motion that a window selects", needsXlib, () => {
  assert.deepEqual(linesOf(xlibProgram(), "x11-mesa", TOUR, ["facts"]), [
    "root 1920x1080, atom 1, flush 1",
    ...["key 50 down 1 state 0", "key 38 down 1 state 1", "key 38 down 0 state 1", "key 50 down 0 state 1"],
    ...["key 71 down 1 state 0", "key 71 down 0 state 0", "enter 10,20", "button 1 down 1 state 0 at 10,20"],
    ...["motion 15,18 state 100", "button 1 down 0 state 100 at 15,18"],
    ...["button 4 down 1 state 0 at 15,18", "button 4 down 0 state 800 at 15,18"],
    ...["button 7 down 1 state 0 at 15,18", "button 7 down 0 state 0 at 15,18"],
    "ends at 300x200",
  ]);
});

test("size hints and full screen hold an X window, which is known to be X11's", needsXlib, () => {
  const { traits, lines } = reportsOf(xlibProgram(), "limits");
  assert.deepEqual([traits.windowSystem, traits.maxSize, traits.aspect], ["x11", undefined, { min: 2, max: 3 }]);
  assert.deepEqual(lines, ["ends at 400x200"]);
  for (const mode of ["property", "message"]) {
    const { traits, lines } = reportsOf(xlibProgram(), mode);
    assert.deepEqual([traits.isFullScreen, lines], [true, ["ends at 1920x1080"]]);
  }
});
