/** A WebAssembly engine, as the stand-ins of window libraries reach it. */
import type { Callback } from "../../core/backend.ts";
import { EngineCrash } from "../../host/endings.ts";
import { bytesAt } from "../../host/engine_memory.ts";
import { type EngineHost, exportFor } from "../host.ts";
import type { Guest, Request, Value } from "../../windowing/guest.ts";

export function wasmGuest(host: EngineHost): Guest {
  const command = (name: string) => (...args: number[]): number => (host.command(name) as Callback)(...args) as number;
  return {
    pointerBytes: 4,
    read: (address, length) => bytesAt(host.memory, address, length),
    write: (address, bytes) => bytesAt(host.memory, address, bytes.length).set(bytes),
    allocate: (size) => host.program.malloc(size) >>> 0,
    free: (address) => host.program.free(address),
    pointerTo: (name) => exportFor(name) ? host.program.pointerTo(exportFor(name)!) : 0,
    getInstanceProcAddr: command("vkGetInstanceProcAddr"),
    createSurface: command("scCreateWindowSurface"),
  };
}

/** The engine's function that a window library is to call. */
export function callbackAt(host: EngineHost, pointer: number): (...args: Value[]) => Value | void {
  const callback = host.program.functionAt(pointer);
  if (callback) return callback as (...args: Value[]) => Value | void;
  throw new EngineCrash(`A window library was given the callback 0x${pointer.toString(16)}, which is no function.`);
}

/** Does at once, on the virtual clock, what a call of a window library needs. */
export function serveRequest(host: EngineHost, request: Request): Value | void {
  if (request.kind === "call") return callbackAt(host, request.pointer)(...request.args);
  if (request.kind === "sleep") host.engineClock.sleep(request.durationNs);
  else host.user.waitForEvent(request.timeoutNs);
}
