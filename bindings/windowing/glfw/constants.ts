/** Values from `GLFW/glfw3.h`, without their prefix. */

export const NOT_INITIALIZED = 0x10001;
export const INVALID_ENUM = 0x10003;
export const INVALID_VALUE = 0x10004;
export const API_UNAVAILABLE = 0x10006;
export const PLATFORM_ERROR = 0x10008;
export const FEATURE_UNAVAILABLE = 0x1000c;

export const DONT_CARE = -1;
export const REPEAT = 2;
export const [KEY_UNKNOWN, KEY_SPACE, KEY_LAST, MOUSE_BUTTON_LAST] = [-1, 32, 348, 7];

export const FOCUSED = 0x20001;
export const ICONIFIED = 0x20002;
export const RESIZABLE = 0x20003;
export const VISIBLE = 0x20004;
export const DECORATED = 0x20005;
export const AUTO_ICONIFY = 0x20006;
export const MAXIMIZED = 0x20008;
export const TRANSPARENT_FRAMEBUFFER = 0x2000a;
export const HOVERED = 0x2000b;
export const FOCUS_ON_SHOW = 0x2000c;
export const CLIENT_API = 0x22001;
export const SCALE_FRAMEBUFFER = 0x2200d;
export const COCOA_RETINA_FRAMEBUFFER = 0x23001;
export const OPENGL_API = 0x30001;

export const CURSOR = 0x33001;
export const STICKY_KEYS = 0x33002;
export const STICKY_MOUSE_BUTTONS = 0x33003;
export const LOCK_KEY_MODS = 0x33004;
export const CURSOR_NORMAL = 0x34001;
export const CURSOR_DISABLED = 0x34003;

/** By window system. GLFW does not run on Android. */
export const PLATFORMS = { win32: 0x60001, macos: 0x60002, wayland: 0x60003, x11: 0x60004, android: 0x60004 } as const;
