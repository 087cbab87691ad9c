// Adds and removes an instance's messengers and report callbacks.
import { scope } from "../base/call";
import { Listener, Messenger } from "../base/messenger";
import { createObject, destroyObject } from "../base/objects";
import { paddedSize } from "../base/pointers";
import { Kind } from "../generated/kinds";
import { scopeInstance } from "./instance";

/** It accepts nothing until its listener is set up. Null if there is no memory. */
export function createMessenger(kind: Kind, pAllocator: usize): Messenger {
  const size = paddedSize<Messenger>() + paddedSize<Listener>();
  const messenger = changetype<Messenger>(createObject(kind, size, scope, pAllocator));
  if (messenger) {
    messenger.listener.next = scopeInstance().firstListener;
    scopeInstance().firstListener = messenger.listener;
  }
  return messenger;
}

export function destroyMessenger(doomed: Messenger): void {
  const owner = scopeInstance();
  if (owner.firstListener == doomed.listener) owner.firstListener = doomed.listener.next;
  for (let listener = owner.firstListener; listener; listener = listener.next) {
    if (listener.next == doomed.listener) listener.next = doomed.listener.next;
  }
  destroyObject(doomed);
}
