// SDL's threads, locks, atomics and calendar, for Emscripten. A native program gets these from the real SDL. Here they
// stand on the C library's own threads, which the host already runs in turns and on the virtual clock.
//
// The top level runs in the linker. The functions run in the program, and see only each other and C's functions.
// deno-lint-ignore-file

(function () {
  // In older versions, a JavaScript library cannot ask for a function of C.
  if (EMSCRIPTEN_VERSION.localeCompare("3.1.58", "en", { numeric: true }) < 0) return;

  const waitForSignal = (condition, mutex, untilMs) => {
    if (untilMs == Infinity) return !_pthread_cond_wait(condition, mutex);
    // A timespec has the seconds in 8 bytes, and then the nanoseconds.
    var until = _calloc(1, 16);
    HEAPU32[until >>> 2] = untilMs / 1000;
    HEAPU32[until + 8 >>> 2] = untilMs % 1000 * 1e6;
    var error = _pthread_cond_timedwait(condition, mutex, until);
    _free(until);
    return !error;
  };
  // Without threads, the C library's waits return at once.
  const waitAlone = (condition, mutex, untilMs) => {
    if (untilMs == Infinity) abort("The program waits in SDL for another thread, and has none.");
    _usleep(Math.max(untilMs - Date.now(), 0) * 1000);
    return false;
  };

  // On wasm32 a mutex has 24 bytes, a read-write lock 32 and a condition 48. A semaphore is a mutex, a condition at 24
  // and its count at 72. All that is zero is ready for use.
  const HELPERS = {
    $sdlVersion: '=swapchainCore["bind"]("sdlVersion")',
    $sdlLock: (mutex) => mutex && _pthread_mutex_lock(mutex),
    $sdlUnlock: (mutex) => mutex && _pthread_mutex_unlock(mutex),
    $sdlCreateThread: (run, data) => {
      var thread = _malloc(4);
      return thread && ___wrap_pthread_create(thread, 0, run, data) ? (_free(thread), 0) : thread;
    },
    /** Whether it was signalled before `untilMs` of the calendar. */
    $sdlWait: PTHREADS ? waitForSignal : waitAlone,
    $sdlDeadline: (timeoutMs) => timeoutMs < 0 ? Infinity : Date.now() + timeoutMs,
    $sdlTake: (semaphore, timeoutMs) => {
      var untilMs = timeoutMs && sdlDeadline(timeoutMs), count = semaphore + 72 >>> 2;
      sdlLock(semaphore);
      while (!HEAPU32[count] && untilMs && sdlWait(semaphore + 24, semaphore, untilMs));
      var isTaken = HEAPU32[count] > 0;
      if (isTaken) HEAPU32[count]--;
      sdlUnlock(semaphore);
      return isTaken;
    },
    $sdlTrySpin: (lock) => !Atomics.exchange(HEAP32, lock >>> 2, 1),
  };

  // Where SDL3 returns true, SDL2 returns 0. For a timeout it returns 1.
  const FUNCTIONS = {
    "CreateThread CreateThreadRuntime": (run, name, data) => sdlCreateThread(run, data),
    "CreateThreadWithStackSize": (run, name, size, data) => sdlCreateThread(run, data),
    "WaitThread": (thread, status) => thread && (_pthread_join(HEAPU32[thread >>> 2], status), _free(thread)),
    "DetachThread": (thread) => thread && (_pthread_detach(HEAPU32[thread >>> 2]), _free(thread)),
    "ThreadID": () => _pthread_self(),
    "GetCurrentThreadID": () => BigInt(_pthread_self() >>> 0),
    "SetThreadPriority": () => 0,
    "SetCurrentThreadPriority": () => 1,
    "GetCPUCount GetNumLogicalCPUCores": () => _emscripten_num_logical_cores(),
    "GetSystemRAM": () => getHeapMax() / 1048576,

    "CreateMutex": () => {
      var mutex = _calloc(1, 28), attributes = mutex + 24, RECURSIVE = 1;
      if (mutex) _pthread_mutexattr_settype(attributes, RECURSIVE), _pthread_mutex_init(mutex, attributes);
      return mutex;
    },
    "LockMutex": (mutex) => sdlLock(mutex),
    "UnlockMutex": (mutex) => sdlUnlock(mutex),
    "TryLockMutex": (mutex) => !(mutex && _pthread_mutex_trylock(mutex)) == (sdlVersion() == 3),
    "DestroyMutex DestroyRWLock DestroyCond DestroyCondition DestroySemaphore": (block) => _free(block),

    "CreateRWLock CreateCond CreateCondition": () => _calloc(1, 48),
    "LockRWLockForReading": (lock) => lock && _pthread_rwlock_rdlock(lock),
    "LockRWLockForWriting": (lock) => lock && _pthread_rwlock_wrlock(lock),
    "TryLockRWLockForReading": (lock) => !(lock && _pthread_rwlock_tryrdlock(lock)),
    "TryLockRWLockForWriting": (lock) => !(lock && _pthread_rwlock_trywrlock(lock)),
    "UnlockRWLock": (lock) => lock && _pthread_rwlock_unlock(lock),

    "CondSignal SignalCondition": (condition) => condition && _pthread_cond_signal(condition),
    "CondBroadcast BroadcastCondition": (condition) => condition && _pthread_cond_broadcast(condition),
    "CondWait WaitCondition": (condition, mutex) => !sdlWait(condition, mutex, Infinity),
    "CondWaitTimeout": (condition, mutex, timeoutMs) => !sdlWait(condition, mutex, sdlDeadline(timeoutMs)),
    "WaitConditionTimeout": (condition, mutex, timeoutMs) => sdlWait(condition, mutex, sdlDeadline(timeoutMs)),

    "CreateSemaphore": (count) => {
      var semaphore = _calloc(1, 76);
      if (semaphore) HEAPU32[semaphore + 72 >>> 2] = count;
      return semaphore;
    },
    "SemPost SignalSemaphore": (semaphore) => {
      sdlLock(semaphore);
      HEAPU32[semaphore + 72 >>> 2]++;
      _pthread_cond_signal(semaphore + 24);
      return sdlUnlock(semaphore);
    },
    "SemValue GetSemaphoreValue": (semaphore) => HEAPU32[semaphore + 72 >>> 2],
    "SemWait WaitSemaphore": (semaphore) => !sdlTake(semaphore, -1),
    "SemTryWait": (semaphore) => !sdlTake(semaphore, 0),
    "TryWaitSemaphore": (semaphore) => sdlTake(semaphore, 0),
    "SemWaitTimeout": (semaphore, timeoutMs) => !sdlTake(semaphore, timeoutMs),
    "WaitSemaphoreTimeout": (semaphore, timeoutMs) => sdlTake(semaphore, timeoutMs),

    "AtomicGet GetAtomicInt GetAtomicU32 AtomicGetPtr GetAtomicPointer": (at) => Atomics.load(HEAP32, at >>> 2),
    "AtomicSet SetAtomicInt SetAtomicU32 AtomicSetPtr SetAtomicPointer AtomicUnlock UnlockSpinlock": (at, value) =>
      Atomics.exchange(HEAP32, at >>> 2, value || 0),
    "AtomicAdd AddAtomicInt AddAtomicU32": (at, value) => Atomics.add(HEAP32, at >>> 2, value),
    "AtomicCAS AtomicCASPtr CompareAndSwapAtomicInt CompareAndSwapAtomicU32 CompareAndSwapAtomicPointer": (
      at,
      expected,
      value,
    ) => Atomics.compareExchange(HEAP32, at >>> 2, expected, value) == expected,
    "AtomicTryLock TryLockSpinlock": (lock) => sdlTrySpin(lock),
    "AtomicLock LockSpinlock": (lock) => {
      while (!sdlTrySpin(lock)) ___wrap_sched_yield();
    },
    "MemoryBarrierAcquireFunction MemoryBarrierReleaseFunction": () => 0,

    "GetCurrentTime": (ticks) => {
      new DataView(HEAPU8.buffer).setBigInt64(ticks >>> 0, BigInt(Math.floor(Date.now())) * BigInt(1e6), true);
      return 1;
    },
    // Local time is UTC, so that a run does not depend on the machine.
    "TimeToDateTime": (ticks, fields) => {
      var second = BigInt(1e9), nanoseconds = (ticks % second + second) % second;
      var date = new Date(Number((ticks - nanoseconds) / second) * 1000);
      var day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      var time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), Number(nanoseconds)];
      HEAP32.set(day.concat(time, date.getUTCDay(), 0), fields >>> 2);
      return 1;
    },
  };

  function add(name, item) {
    LibraryManager.library[name] = item;
    const called = String(item).match(/\b(_\w+|sdl[A-Z]\w+|getHeapMax|swapchainCore)(?=[([])/g) || [];
    LibraryManager.library[name + "__deps"] = called.map((one) => one[0] == "_" ? one.slice(1) : "$" + one);
  }
  for (const [name, item] of Object.entries(HELPERS)) add(name, item);
  for (const [names, item] of Object.entries(FUNCTIONS)) {
    // What the stand-in serves goes first.
    for (const name of names.split(" ")) if (!LibraryManager.library["SDL_" + name]) add("SDL_" + name, item);
  }
})();
