/** The row of present modes, each with its figures under the present load. */
import type { PresentMode } from "../../mod.ts";
import { byId, element } from "./dom.ts";
import { type Figures, LESSONS, measure } from "./modes.ts";
import type { Settings } from "./settings.ts";

const cards = LESSONS.map((lesson) => {
  const figures = element("span", "figures");
  const button = element(
    "button",
    "mode",
    element("b", "", lesson.title),
    element("span", "rule", lesson.rule),
    figures,
  );
  button.dataset.mode = lesson.mode;
  return { lesson, button, figures };
});

export function addModeCards(choose: (mode: PresentMode) => void): void {
  for (const { lesson, button } of cards) byId("modes").appendChild(button).onclick = () => choose(lesson.mode);
}

function figureElements({ shownFps, latencyMs, droppedPerSecond, tearsPerSecond }: Figures): HTMLElement[] {
  const figure = (value: number, label: string, isCost: boolean): HTMLElement =>
    element("span", isCost ? "cost" : "", element("b", "", value.toFixed(0)), label);
  return [
    figure(shownFps, "shown/s", false),
    figure(latencyMs, "ms lag", latencyMs > 30),
    figure(droppedPerSecond, "dropped/s", droppedPerSecond > 0),
    figure(tearsPerSecond, "tears/s", tearsPerSecond > 0),
  ];
}

/** `modeInUse` differs from the chosen one where the platform lacks that. */
export function updateModeCards(settings: Settings, modeInUse: PresentMode): void {
  for (const { lesson, button, figures } of cards) {
    const measured = measure({ ...settings, mode: lesson.mode });
    figures.replaceChildren(
      ...measured ? figureElements(measured) : [element("i", "", "Not offered on this platform")],
    );
    button.ariaPressed = String(lesson.mode === modeInUse);
    if (lesson.mode === modeInUse) {
      byId("lesson").replaceChildren(element("b", "", lesson.title), " ", lesson.explanation);
    }
  }
}
