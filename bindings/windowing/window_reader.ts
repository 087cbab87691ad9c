/** Reads what a window library needs of a window. Programs ask in every frame, so this allocates only once. */
import { type SimulatedWindow, VISIBILITIES, type WindowState } from "../api/window.ts";
import { ScWindowState } from "../core/generated/structs.ts";

/** Positions in an ScWindowState, in words. */
const [EXTENT, VISIBILITY] = [ScWindowState.fields.extent[0] / 4, ScWindowState.fields.visibility[0] / 4];

/** Holds the latest reading. All the windows that it reads are of one core. */
export class WindowReader implements Pick<WindowState, "width" | "height" | "visibility"> {
  width: number = 0;
  height: number = 0;
  visibility: WindowState["visibility"] = "visible";
  #pState = 0;

  read(window: SimulatedWindow): this {
    const { core, handle } = window;
    const pState = this.#pState ||= core.createArena().struct(ScWindowState);
    core.check("Reading a window", core.exports.scGetWindowState(handle, pState));
    const { words } = core.memory;
    const at = pState >>> 2;
    this.width = words[at + EXTENT];
    this.height = words[at + EXTENT + 1];
    this.visibility = VISIBILITIES[words[at + VISIBILITY]];
    return this;
  }
}
