/** Judges the cells of a matrix together, so that a program with code for some window systems is judged on those. */
import type { WindowSystem } from "../../api/platform.ts";
import type { Cell, Matrix } from "../cell.ts";
import { asAside, remark } from "../ids.ts";
import type { Testimony } from "../observation.ts";
import { compareFormats } from "./formats.ts";
import { type Acceptance, type CellName, conclude, isGreen } from "./outcome.ts";

/** A cell that has been run, as plain data. */
export interface DoneCell {
  readonly name: CellName;
  /** That of its platform. */
  readonly windowSystem: WindowSystem;
  /** Whether the user asked for its platform by name. */
  readonly isNamed: boolean;
  readonly testimony: Testimony;
}

const TITLES: Readonly<Record<WindowSystem, string>> = {
  win32: "Windows",
  x11: "X11",
  wayland: "Wayland",
  android: "Android",
  macos: "macOS",
  none: "",
};

/** Whether a program that makes surfaces for `systems` cannot run on `system`. A Wayland desktop runs X11 programs too. */
function isForeign(system: WindowSystem, systems: ReadonlySet<WindowSystem>): boolean {
  if (!systems.size || systems.has("none") || system === "none" || systems.has(system)) return false;
  return !(system === "wayland" && systems.has("x11"));
}

/** Sets apart what is not among `atHome`. On a platform that the user has named, it counts all the same. */
function concludeAbroad(
  { name, testimony, isNamed }: DoneCell,
  atHome: ReadonlySet<string>,
  home: string,
  accept: Acceptance,
): Cell {
  const conditional = testimony.findings.filter(({ signature }) => !atHome.has(signature));
  const isUntested = !!testimony.stop || testimony.remarks.some(({ effect }) => effect === "inconclusive");
  if (!conditional.length && !isUntested) return conclude(name, testimony, accept);
  const foreign = remark("foreign-platform", `has code for ${home} only, so this could happen only to a port of it`);
  const own = isNamed ? { ...testimony, remarks: [...testimony.remarks, asAside(foreign)] } : {
    ...testimony,
    findings: testimony.findings.filter((finding) => !conditional.includes(finding)),
    remarks: [foreign, ...testimony.remarks.filter(({ effect }) => !effect)],
    stop: undefined,
  };
  return { ...conclude(name, own, accept), ...conditional.length > 0 && { conditional } };
}

/** The matrix of the cells that are `done`, in any order. */
export function judgeMatrix(
  { platforms, scenarios, cutShort, windows }: Omit<Matrix, "ok" | "cells">,
  done: readonly DoneCell[],
  accept: Acceptance,
): Matrix {
  const place = ({ name }: DoneCell): number =>
    platforms.indexOf(name.platform) * scenarios.length + scenarios.indexOf(name.scenario);
  const sorted = [...done].sort((one, other) => place(one) - place(other));
  const systems = new Set(sorted.flatMap(({ testimony }) => testimony.windowSystems ?? []));
  const home = [...systems].map((system) => TITLES[system]).join(" and ");
  const homeCells = new Set(sorted.filter(({ windowSystem }) => !isForeign(windowSystem, systems)));
  const atHome = new Set(
    [...homeCells].flatMap(({ testimony }) => testimony.findings.map(({ signature }) => signature)),
  );
  const choices = new Map(
    [...homeCells].flatMap(({ name, testimony: { formatChoice } }) =>
      formatChoice ? [[name.platform, formatChoice]] : []
    ),
  );
  const cells = sorted.map((one) => {
    if (!homeCells.has(one)) return concludeAbroad(one, atHome, home, accept);
    const { name, testimony } = one;
    const remarks = [...testimony.remarks, ...compareFormats(testimony.formatChoice, choices)];
    return conclude(name, { ...testimony, remarks }, accept);
  });
  return {
    ok: !cutShort && cells.every(isGreen),
    platforms,
    scenarios,
    cells,
    ...cutShort && { cutShort },
    ...windows && { windows },
  };
}
