// The core, for Emscripten: `swapchain-core flags --emscripten` adds this JavaScript library and its generated list of
// functions. The host supplies each function as the program loads, so a Vulkan call goes straight to the core.
// deno-lint-ignore-file

mergeInto(LibraryManager.library, {
  $swapchainCoreLink__deps: ["$ENV"],
  $swapchainCoreLink: function () {
    if (!Module["swapchainCore"]) {
      throw new Error(
        "Run this program with `swapchain-core run`, or start it with { swapchainCore: linkEmscripten() }, from " +
          "swapchain-core/embed.",
      );
    }
    var binder = Module["swapchainCore"](2, wasmMemory);
    // Static destructors free Vulkan objects, so the runtime can exit. Only a host that asks to hear of it wants that.
    if (!Module["onExit"]) noExitRuntime = true;
    // What is added last runs first, and the constructors have been added by the time of this callback.
    addOnPreRun(function () {
      addOnInit(function () {
        binder["start"]({
          "table": wasmTable,
          "malloc": function (size) {
            return _malloc(size);
          },
          "free": function (block) {
            _free(block);
          },
          "env": ENV,
          "files": typeof FS == "undefined" ? undefined : FS,
        });
      });
    });
    return binder;
  },
  $swapchainCore__deps: ["$swapchainCoreLink"],
  $swapchainCore: "=swapchainCoreLink()",
});
DEFAULT_LIBRARY_FUNCS_TO_INCLUDE.push("$swapchainCore");
