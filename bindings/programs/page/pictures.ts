/**
 * Compares small pictures of a page. Two rates never draw at quite the same moments, so a picture is held against all
 * that the fastest rate showed around its time: a pixel is astray if none of those had such a colour there or next to it.
 */

export const PICTURE_SIZE = { width: 256, height: 192 };
const { width, height } = PICTURE_SIZE;

/** Four bytes for each pixel, row by row. */
export type Picture = Uint8Array;

/** Less than this in a colour's 255 steps is smoothing. */
const TOLERANCE = 24;

/** For each pixel, whether it changes from one of `pictures` to another. */
export function findMotion(pictures: readonly Picture[]): Uint8Array {
  const moves = new Uint8Array(width * height);
  for (const picture of pictures) {
    picture.forEach((value, at) => moves[at >> 2] |= Number(Math.abs(value - pictures[0][at]) > TOLERANCE));
  }
  return moves;
}

function isWithin(value: number, pictures: readonly Picture[], x: number, y: number, channel: number): boolean {
  let [hasLower, hasHigher] = [false, false];
  for (const picture of pictures) {
    for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
      for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++) {
        const other = picture[(row * width + column) * 4 + channel];
        hasLower ||= other <= value + TOLERANCE;
        hasHigher ||= other >= value - TOLERANCE;
        if (hasLower && hasHigher) return true;
      }
    }
  }
  return false;
}

/** How many pixels of `picture` are astray from `around`, of those that `moves` marks. */
export function countAstray(picture: Picture, around: readonly Picture[], moves: Uint8Array): number {
  const isAstray = (at: number): boolean =>
    [0, 1, 2].some((channel) =>
      !isWithin(picture[at * 4 + channel], around, at % width, Math.floor(at / width), channel)
    );
  return moves.reduce((count, isMoving, at) => count + Number(!!isMoving && isAstray(at)), 0);
}
