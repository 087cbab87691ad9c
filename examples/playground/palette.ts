/** Each frame keeps one colour everywhere on the page. */
export type Color = readonly [red: number, green: number, blue: number];

const COLORS: readonly Color[] = [
  [92, 177, 255],
  [255, 183, 77],
  [94, 214, 164],
  [201, 156, 255],
  [240, 228, 110],
  [255, 143, 184],
];

export const frameColor = (number: number): Color => COLORS[number % COLORS.length];

export const cssColor = (color: Color, alpha: number = 1): string => `rgb(${color.join(" ")} / ${alpha})`;
