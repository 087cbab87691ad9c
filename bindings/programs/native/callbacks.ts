/** The functions that a native program gives to Vulkan, in the form in which the core calls them. */
import type { Callback } from "../../core/backend.ts";
import { type Child, CONTROL } from "./child.ts";
import { AREAS, TOKEN_BYTES, TOKEN_KINDS } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import type { Repeats } from "./repeats.ts";

export class Callbacks {
  readonly #child: Child;
  readonly #remote: Remote;
  readonly #repeats: Repeats;
  /** The core cannot reach the program's heap, so each block from its allocator has a twin in the shared memory. */
  readonly #twins = new Map<number, number>();

  constructor(child: Child, remote: Remote, repeats: Repeats) {
    this.#repeats = repeats;
    this.#child = child;
    this.#remote = remote;
  }

  /** The function that `token` stands for, if it stands for one. */
  functionAt(token: number): Callback | undefined {
    const [child, remote] = [this.#child, this.#remote];
    const index = (token - AREAS.tokens) / TOKEN_BYTES;
    if (!Number.isInteger(index) || index < 0 || index >= child.get(CONTROL.tokenCount)) return undefined;
    const callee = child.get(token);
    switch (child.get(token + 8)) {
      case TOKEN_KINDS.allocate:
        return (userData, size, alignment, scope) => this.#allocate(callee, userData, size >>> 0, alignment, scope);
      case TOKEN_KINDS.free:
        return (userData, block) => this.#free(callee, userData, block >>> 0);
      case TOKEN_KINDS.messenger:
        return (severity, types, data, userData) =>
          this.#repeats.isRepeat()
            ? 0
            : remote.invokeHelper("tellMessenger", callee, severity, types, data >>> 0, this.#userData(userData)) | 0;
      case TOKEN_KINDS.report:
        return (flags, type, object, location, code, prefix, message, userData) => {
          if (this.#repeats.isRepeat()) return 0;
          const texts = [remote.toPointer(prefix), remote.toPointer(message)];
          return remote.invoke(callee, flags, type, object, location, code, ...texts, this.#userData(userData)) | 0;
        };
      case TOKEN_KINDS.otherFunction:
        // The core only checks that these are there.
        return () => 0;
    }
  }

  /** Turns the functions of a process that is gone into ones that do nothing. */
  forget(): void {
    for (let index = 0; index < this.#child.get(CONTROL.tokenCount); index++) {
      this.#child.set(AREAS.tokens + index * TOKEN_BYTES, 0);
      this.#child.set(AREAS.tokens + index * TOKEN_BYTES + 8, TOKEN_KINDS.otherFunction);
    }
  }

  #userData(token: number): bigint {
    return token ? this.#child.view.u64(token) : 0n;
  }

  #allocate(callee: number, userData: number, size: number, alignment: number, scope: number): number {
    const block = this.#child.allocate(size);
    const twin = block && this.#remote.invoke(callee, this.#userData(userData), size, alignment, scope);
    if (twin) this.#twins.set(block, twin);
    else this.#child.free(block);
    return twin && block;
  }

  #free(callee: number, userData: number, block: number): void {
    this.#remote.invoke(callee, this.#userData(userData), this.#twins.get(block) ?? 0);
    if (this.#twins.delete(block)) this.#child.free(block);
  }
}
