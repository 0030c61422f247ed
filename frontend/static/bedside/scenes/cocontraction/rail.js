/** The rail, the patient's bar, and the signs beside them. The origin is the rail's middle; places run from -1 to 1. */
import { INK, drawArrow } from "../marks.js";
import { stroke } from "../painting.js";

/** @typedef {CanvasRenderingContext2D} Context */

export const RAIL_Y = 410;
export const HALF = 430;
const THICKNESS = 84;
const BLUE = "#1d5fd6";

/** @param {Context} context */
export function drawRail(context) {
  const ends = [[-HALF - 14, 0], [HALF + 14, 0]];
  stroke(context, ends, INK.shade, THICKNESS + 12);
  stroke(context, ends, INK.white, THICKNESS);
  for (let mark = -10; mark <= 10; mark++) {
    const [x, tall] = [(mark * HALF) / 10, mark % 10 ? 7 : 20];
    stroke(context, [[x, -tall], [x, tall]], "#c3d2da", 3);
  }
}

/** @param {Context} context @param {number} place */
export function drawBar(context, place) {
  const ends = [[place * HALF, -72], [place * HALF, 72]];
  // Slim where it crosses the rail, so that it never hides the smallest ring.
  for (const [extra, colour] of [[7, INK.white], [0, BLUE]]) {
    for (const [x, y] of ends) stroke(context, [[x, y], [x, y * 0.58]], colour, 20 + extra);
  }
  stroke(context, ends, BLUE, 7);
}

/** Arrows towards one end, and the stop there. @param {Context} context @param {number} end -1 or 1. */
export function drawPush(context, end, { stop = false } = {}) {
  for (const place of [0.28, 0.64]) drawArrow(context, [end * place * HALF, -170], end > 0 ? 0 : Math.PI, 56);
  if (!stop) return;
  const wall = [[end * 0.92 * HALF, -230], [end * 0.92 * HALF, -110]];
  stroke(context, wall, INK.white, 42);
  stroke(context, wall, INK.dark, 24);
}

/** Arrows that close in on the middle from both sides. @param {Context} context */
export function drawMiddle(context) {
  stroke(context, [[-22, 0], [22, 0]], "#cdeaf0", THICKNESS - 16);
  for (const side of [-1, 1]) drawArrow(context, [side * 0.26 * HALF, -170], side > 0 ? Math.PI : 0, 66);
}
