/** Every action's descriptor, by its name in a file. */
import type { Action, ScenarioEvent } from "../scenario.ts";
import type { ActionDescriptor, ActionFormat, EventOf, Step } from "./descriptor.ts";
import { changeFormats, changeRefresh } from "./display.ts";
import { failAllocation, forceResult, loseDevice, loseFullScreenExclusive, loseSurface, stall } from "./faults.ts";
import { click, close, floodPointer, focus, fullScreen, holdBorder, key, movePointer } from "./input.ts";
import { changeScale, dragResize, resize, rotate } from "./size.ts";
import { putOutOfSight, restore } from "./visibility.ts";

type ActionTable = {
  readonly [Name in Action["action"]]: Name extends Step["action"] ? ActionDescriptor<EventOf<Name>>
    : ActionFormat<EventOf<Name>>;
};

export const ACTIONS: ActionTable = {
  "resize": resize,
  "drag-resize": dragResize,
  "minimize": putOutOfSight,
  "hide": putOutOfSight,
  "restore": restore,
  "rotate": rotate,
  "change-refresh": changeRefresh,
  "change-scale": changeScale,
  "change-formats": changeFormats,
  "force-result": forceResult,
  "stall": stall,
  "lose-surface": loseSurface,
  "lose-device": loseDevice,
  "lose-full-screen-exclusive": loseFullScreenExclusive,
  "fail-allocation": failAllocation,
  "key": key,
  "click": click,
  "move-pointer": movePointer,
  "flood-pointer": floodPointer,
  "focus": focus,
  "full-screen": fullScreen,
  "hold-border": holdBorder,
  "close": close,
};

export const formatOf = ({ action }: Pick<Action, "action">): ActionFormat<ScenarioEvent> => ACTIONS[action];
export const descriptorOf = ({ action }: Step): ActionDescriptor<Step> => ACTIONS[action];

/** Whether `event` can happen in an instant, and so has traits of its own. */
export const isStep = (event: ScenarioEvent): event is Step => "apply" in formatOf(event);
