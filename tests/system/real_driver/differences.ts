// Where lavapipe 22.3 and the presets differ, and why. Each entry is a line of the probe, its value on lavapipe, and its
// value on the preset. The presets stand for Mesa 24.3 on a GPU. docs/platforms.md has the same list.

const ALL_SUCCESS = "success success success";
const ALL_SUBOPTIMAL = "suboptimal suboptimal suboptimal";

// The specification asks for VK_TIMEOUT when the timeout is not zero, and Mesa 24.3 returns that.
const NOT_READY_FOR_TIMEOUT = [
  "acquire with all held",
  "not-ready, or with a timeout not-ready",
  "not-ready, or with a timeout timeout",
];

export const DIFFERENCES = {
  x11: [
    NOT_READY_FOR_TIMEOUT,
    // The specification forbids it. Mesa's X11 code does not check, and the core holds every platform to the rule.
    ["a second swapchain", "success", "window-in-use"],
    // Mesa lowered this from five to four between the two versions.
    ["images made in mode 1", "5", "4"],
    // Without DRI3, lavapipe copies the pixels during the present, so the image is free again at once.
    ["six images", "the last three are never used", "all are used"],
    // On that path it also hears no events. It compares sizes in each acquire and keeps nothing, whereas on a GPU the
    // server's resize event makes the swapchain suboptimal for good.
    ["after a resize: presents", ALL_SUCCESS, ALL_SUBOPTIMAL],
    ["resize between acquire and present", "success", "suboptimal"],
    ["back at the old size: acquires", ALL_SUCCESS, ALL_SUBOPTIMAL],
    ["back at the old size: presents", ALL_SUCCESS, ALL_SUBOPTIMAL],
    ["resize undone before any call: acquires", ALL_SUCCESS, ALL_SUBOPTIMAL],
    ["resize undone before any call: presents", ALL_SUCCESS, ALL_SUBOPTIMAL],
  ],
  wayland: [
    NOT_READY_FOR_TIMEOUT,
    // The specification forbids it, and Mesa 24.3 refuses it.
    ["a second swapchain", "success", "window-in-use"],
    // The list and its order come from the compositor. The preset has those of a desktop with an Intel GPU.
    ["formats", "50/0 44/0 4/0 43/0 37/0 58/0 64/0", "50/0 44/0 43/0 37/0 58/0 4/0 97/0"],
  ],
};
