/** Judges a program that has code for some window systems only on those. */
import type { Platform, WindowSystem } from "../../api/platform.ts";
import { asAside, remark } from "../ids.ts";
import type { Testimony } from "../observation.ts";
import type { Finding } from "../cell.ts";

const TITLES: Readonly<Record<WindowSystem, string>> = {
  win32: "Windows",
  x11: "X11",
  wayland: "Wayland",
  android: "Android",
  macos: "macOS",
  none: "",
};

/** What a cell showed. */
export interface PlatformTestimony {
  readonly platform: Required<Platform>;
  readonly testimony: Testimony;
}

/** What is known of a program from all of its cells. */
export class Homeland {
  readonly #systems: ReadonlySet<WindowSystem>;
  /** The signatures of what was found where the program can run. */
  readonly #signatures: ReadonlySet<string>;

  constructor(cells: readonly PlatformTestimony[]) {
    this.#systems = new Set(cells.flatMap(({ testimony }) => testimony.windowSystems ?? []));
    this.#signatures = new Set(
      cells.flatMap(({ platform, testimony }) => this.#isForeign(platform) ? [] : testimony.findings)
        .map(({ signature }) => signature),
    );
  }

  /** A Wayland desktop runs X11 programs too. */
  #isForeign({ windowSystem }: Required<Platform>): boolean {
    const systems = this.#systems;
    if (!systems.size || systems.has("none") || windowSystem === "none" || systems.has(windowSystem)) return false;
    return !(windowSystem === "wayland" && systems.has("x11"));
  }

  /** Sets apart what shows only on foreign platforms. On one that the user has named, it counts all the same. */
  sort({ platform, testimony }: PlatformTestimony, isNamed: boolean): [own: Testimony, conditional: Finding[]] {
    if (!this.#isForeign(platform)) return [testimony, []];
    const conditional = testimony.findings.filter(({ signature }) => !this.#signatures.has(signature));
    const isUntested = !!testimony.stop || testimony.remarks.some(({ effect }) => effect === "inconclusive");
    if (!conditional.length && !isUntested) return [testimony, []];
    const systems = [...this.#systems].map((system) => TITLES[system]).join(" and ");
    const foreign = remark(
      "foreign-platform",
      `has code for ${systems} only, so this could happen only to a port of it`,
    );
    if (isNamed) return [{ ...testimony, remarks: [...testimony.remarks, asAside(foreign)] }, conditional];
    const findings = testimony.findings.filter((finding) => !conditional.includes(finding));
    const remarks = [foreign, ...testimony.remarks.filter(({ effect }) => !effect)];
    return [{ ...testimony, findings, remarks, stop: undefined }, conditional];
  }
}
