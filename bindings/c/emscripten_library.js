// The core, for Emscripten: `swapchain-core flags --emscripten` adds this JavaScript library and its generated list of
// functions. The host supplies each function as the program loads, so a Vulkan call goes straight to the core.
//
// The top level runs in the linker, where Emscripten's settings are global names. The functions run in the program.
// deno-lint-ignore-file

(function () {
  /** A setting's value, or undefined if this version of Emscripten does not have it. */
  const setting = (name) => globalThis[name];
  /** Those of `names` that this version has as library items. Older versions always have them, or never. */
  const itemsAmong = (...names) => names.filter((name) => name in LibraryManager.library);

  for (const name of ["MEMORY64", "MINIMAL_RUNTIME"]) {
    if (setting(name)) error(`swapchain-core cannot serve this program: build it without -s${name}.`);
  }

  const hasWasmExceptions = Boolean(setting("WASM_EXCEPTIONS") || setting("EXCEPTION_HANDLING"));
  const canCatch = hasWasmExceptions || !DISABLE_EXCEPTION_CATCHING;
  const hasSmallStack = setting("STACK_SIZE") === 65536;

  // `bindings/programs/emscripten/settings.ts` reads this text, before it runs the script.
  const told = {
    VERSION: EMSCRIPTEN_VERSION,
    ENVIRONMENT,
    INCOMING_MODULE_JS_API: [...INCOMING_MODULE_JS_API].join() || "none",
    PTHREADS: Number(setting("PTHREADS") || setting("USE_PTHREADS") || 0),
    JSPI: Number(ASYNCIFY == 2),
    WASM_EXCEPTIONS: Number(hasWasmExceptions),
    WASM: Number(WASM && !setting("WASM2JS")),
    MODULARIZE: MODULARIZE === "instance" ? MODULARIZE : 0,
  };
  for (
    const name of [
      "AUDIO_WORKLET",
      "MAIN_MODULE",
      "NODERAWFS",
      "PROXY_TO_WORKER",
      "SINGLE_FILE",
      "SOURCE_PHASE_IMPORTS",
      "SPLIT_MODULE",
      "WASMFS",
      "WASM_WORKERS",
    ]
  ) told[name] = Number(setting(name) || 0);
  const settingsText = Object.entries(told).map((pair) => pair.join("=")).filter((pair) => !/=0?$/.test(pair))
    .join(" ");

  mergeInto(LibraryManager.library, {
    $swapchainCoreLink__deps: [
      "$swapchainCoreRuntime",
      "$swapchainCoreDescribe",
      "$swapchainCoreWidenStack",
      ...itemsAmong("$addOnInit", "$addOnPreRun", "$addRunDependency", "$removeRunDependency"),
    ],
    $swapchainCoreLink: function (settings, limits) {
      if (globalThis["swapchainCoreThread"]) return globalThis["swapchainCoreThread"](swapchainCoreDescribe);
      if (!Module["swapchainCore"]) {
        throw new Error(
          "Run this program with `swapchain-core run`, or start it with { swapchainCore: linkEmscripten() }, from " +
            "swapchain-core/embed.",
        );
      }
      // Emscripten 4 makes its memory only after this, unless it is given one.
      var memory = wasmMemory || Module["wasmMemory"] || (Module["wasmMemory"] = new WebAssembly.Memory(limits));
      var binder = Module["swapchainCore"](3, memory, settings);
      // Static destructors free Vulkan objects, so the runtime can exit. Only a host that asks to hear of it wants that.
      if (!Module["onExit"]) Module["noExitRuntime"] = noExitRuntime = true;
      // In old versions what is added last runs first, and the constructors have been added by the time of this callback.
      addOnPreRun(function () {
        addOnInit(function () {
          swapchainCoreWidenStack();
          binder["start"](swapchainCoreRuntime());
        });
        if (!binder["defer"]) return;
        addRunDependency("swapchainCore");
        binder["defer"](function () {
          removeRunDependency("swapchainCore");
        });
      });
      return binder;
    },

    // `Runtime` in `bindings/programs/emscripten/link.ts` describes this.
    $swapchainCoreRuntime__deps: [
      "$ENV",
      "$swapchainCoreDescribe",
      "$swapchainCoreIsExiting",
      "emscripten_force_exit",
      ...itemsAmong("exit", "$wasmTable", "$runtimeKeepalivePush", "$runtimeKeepalivePop"),
      ...itemsAmong("$keepRuntimeAlive", "$stackSave", "$stackAlloc", "$stackRestore"),
    ],
    $swapchainCoreRuntime: function () {
      return {
        "table": wasmTable,
        "malloc": function (size) {
          return _malloc(size);
        },
        "free": function (block) {
          _free(block);
        },
        "env": ENV,
        "files": typeof FS == "undefined" ? undefined : FS,
        "describe": swapchainCoreDescribe,
        "exit": function (exitCode) {
          swapchainCoreIsExiting = true;
          (Module["onExit"] ? _emscripten_force_exit : _exit)(exitCode);
        },
        "callMain": typeof callMain == "undefined" ? undefined : function (args) {
          var result = callMain(args);
          if (typeof Asyncify == "undefined" || !Asyncify.currData) return result;
          // Left to itself, Asyncify exits with 0 however a `main` that has slept ends.
          runtimeKeepalivePush();
          return Asyncify.whenDone().then(function (exitCode) {
            runtimeKeepalivePop();
            return keepRuntimeAlive() ? exitCode : _exit(exitCode);
          });
        },
        "interrupt": function (work) {
          var top = stackSave();
          // A function that calls no other may keep this many bytes below the stack pointer.
          stackAlloc(128);
          runtimeKeepalivePush();
          work();
          runtimeKeepalivePop();
          stackRestore(top);
        },
      };
    },

    // The host hears of `exit` first, since Emscripten's own does not end a program that has a main loop.
    $swapchainCoreIsExiting: false,
    $swapchainCoreOwnExit__deps: LibraryManager.library.exit__deps || [],
    $swapchainCoreOwnExit: LibraryManager.library.exit,

    $swapchainCoreDescribe__deps: canCatch && setting("LINK_AS_CXX") !== false
      ? itemsAmong("$getExceptionMessage")
      : [],
    $swapchainCoreDescribe: function (thrown) {
      return typeof getExceptionMessage == "undefined" ? undefined : getExceptionMessage(thrown);
    },

    // Since 3.1.27 the stack has 64 KiB, which a desktop program overflows. A flag would overrule the program's own.
    $swapchainCoreWidenStack__deps: hasSmallStack ? ["emscripten_stack_set_limits", "malloc"] : [],
    $swapchainCoreWidenStack: !hasSmallStack ? function () {} : function () {
      var size = 5 << 20;
      var end = _malloc(size + 16) + 15 & -16;
      if (!end) return;
      _emscripten_stack_set_limits(end + size, end);
      if (typeof setStackLimits != "undefined") setStackLimits();
      stackRestore(end + size);
      if (typeof writeStackCookie != "undefined") writeStackCookie();
    },

    $swapchainCore__deps: ["$swapchainCoreLink"],
    $swapchainCore: `=swapchainCoreLink("swapchainCore settings: ${settingsText}", ${
      JSON.stringify({
        initial: INITIAL_MEMORY / 65536,
        maximum: (ALLOW_MEMORY_GROWTH ? MAXIMUM_MEMORY : INITIAL_MEMORY) / 65536,
        shared: Boolean(told.PTHREADS || setting("SHARED_MEMORY")),
      })
    })`,
  });

  LibraryManager.library.exit__deps = ["$swapchainCoreIsExiting", "$swapchainCoreOwnExit"];
  LibraryManager.library.exit = function (exitCode) {
    (swapchainCoreIsExiting ? swapchainCoreOwnExit : swapchainCore["bind"]("exit"))(exitCode);
  };
  if (!canCatch && "__cxa_throw" in LibraryManager.library) {
    // Some versions abort here, and lose the exception's text.
    LibraryManager.library.__cxa_throw = function (address, type, destructor) {
      throw address + " is the address of a C++ exception. Without -fexceptions, no catch block takes it.";
    };
  }
  // Its warning is about a page that freezes.
  if (told.PTHREADS) LibraryManager.library.emscripten_check_blocking_allowed = function () {};
  DEFAULT_LIBRARY_FUNCS_TO_INCLUDE.push("$swapchainCore", ...itemsAmong("$noExitRuntime"));
})();
