/** An X11 window that has a Vulkan surface. */
import type { Extent } from "../../../api/geometry.ts";
import type { WindowInput } from "../../../api/input.ts";
import type { WindowTraits } from "../../user.ts";
import type { DisplayFacts, RealWindow, WindowVisibility } from "../driver.ts";
import { X_ENUMS } from "./generated/protocol.ts";
import type { WindowManager } from "./manager.ts";
import { FULL_SCREEN, type TopLevel } from "./top_level.ts";

/** The depth of the visuals that have alpha. */
const ALPHA_DEPTH = 32;

export class XWindow implements RealWindow {
  size: Extent | undefined;
  traits: WindowTraits = { isResizable: true, followsScale: false };
  isDestroyed: boolean = false;
  readonly #manager: WindowManager;
  readonly #id: number;
  /** The window itself, or the one that it lies in. */
  #topLevel!: TopLevel;
  #scaleFactor: number | undefined;

  constructor(manager: WindowManager, id: number) {
    this.#manager = manager;
    this.#id = id;
    const { StructureNotify, PropertyChange } = X_ENUMS.EventMask;
    manager.x.send("ChangeWindowAttributes", { window: id, event_mask: StructureNotify | PropertyChange });
    this.refresh();
  }

  get visibility(): WindowVisibility {
    return this.#topLevel.visibility;
  }

  /** Reads its state from the server. */
  refresh(): void {
    const { x } = this.#manager;
    const geometry = x.ask("GetGeometry", { drawable: this.#id });
    this.isDestroyed = !geometry;
    let top = this.#id;
    for (let parent; (parent = x.ask("QueryTree", { window: top })?.parent) && parent !== x.root;) top = parent;
    this.#topLevel = this.#manager.topLevel(top);
    if (!geometry) return;
    const size = this.size = { width: geometry.width, height: geometry.height };
    this.traits = { ...this.#topLevel.readTraits(), isTransparent: geometry.depth === ALPHA_DEPTH };
    if (top === this.#id) return;
    // What lies around it, such as a toolbar, is taken to keep its size.
    const { rect } = this.#topLevel;
    const inside = (limit?: Extent): Extent | undefined =>
      limit && {
        width: limit.width && Math.max(limit.width - rect.width + size.width, 1),
        height: limit.height && Math.max(limit.height - rect.height + size.height, 1),
      };
    const { minSize, maxSize } = this.traits;
    this.traits = { ...this.traits, minSize: inside(minSize), maxSize: inside(maxSize), aspect: undefined };
  }

  resize({ width, height }: Extent): void {
    const [{ rect }, now] = [this.#topLevel, this.size!];
    this.#topLevel.resize({ width: rect.width + width - now.width, height: rect.height + height - now.height });
    if (this.visibility === "hidden") this.#manager.root.cover(this.#topLevel.rect);
  }

  setVisibility(visibility: WindowVisibility): void {
    this.#manager.setVisibility(this.#topLevel, visibility);
  }

  /** A desktop resizes its windows with the scale, so that they look as large as before. */
  setDisplay({ scaleFactor }: DisplayFacts): void {
    const ratio = scaleFactor / (this.#scaleFactor ?? scaleFactor);
    this.#scaleFactor = scaleFactor;
    if (ratio === 1) return;
    this.#manager.root.setScale(scaleFactor);
    const { width, height } = this.#topLevel.rect;
    this.#topLevel.resize({ width: width * ratio, height: height * ratio });
  }

  deliver(input: WindowInput): void {
    const [manager, { devices }] = [this.#manager, this.#manager];
    switch (input.kind) {
      case "key":
        return devices.pressKey(input.key, input.isDown);
      case "pointer":
        return devices.movePointer(this.#id, input.x, input.y);
      case "pointer-leave":
        return devices.movePointer();
      case "button":
        return devices.pressButton(input.button, input.isDown);
      case "wheel":
        return devices.turnWheel(input.x, input.y);
      case "focus":
        return input.hasFocus ? manager.activate(this.#topLevel) : manager.takeFocus();
      case "full-screen":
        return this.#topLevel.setState(FULL_SCREEN, input.isOn);
      case "close":
        return this.#topLevel.close();
    }
  }
}
