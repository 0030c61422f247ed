/** A koi, seen from above. It faces right, and its middle is the guide. */
import { INK } from "../marks.js";
import { oval, placed, shape } from "../painting.js";

const BODY = new Path2D("M78 0C78 20 48 33 14 32-18 31-46 16-66 5V-5C-46-16-18-31 14-32 48-33 78-20 78 0z");
const TAIL = new Path2D("M6-5C-10-8-26-30-52-30-44-16-40-8-32 0-40 8-44 16-52 30-26 30-10 8 6 5z");
const FIN = new Path2D("M0 0C0 18-12 36-34 40-34 24-28 8-18-2z");
const PATCHES = new Path2D("M70 0C70 12 56 17 44 12 36 6 38-10 46-14 58-18 70-10 70 0zM26-30C32-14 20 0 24 14 16 30-4 26-10 12-16-2-20-16-14-27-2-31 12-33 26-30zM-28 22C-24 8-30-6-42-6-52-4-54 4-52 12z");
const SCALE = 0.9;
const [WHITE, FINS, ORANGE] = ["#fffaf0", "#fff1e0d0", "#f0682f"];

/** @param {CanvasRenderingContext2D} context @param {number[]} centre @param {number} heading @param {number} wag From -1 to 1. */
export function drawFish(context, [x, y], heading, wag) {
  placed(context, [x + 5, y + 10], heading, () => shape(context, BODY, INK.shade), SCALE);
  placed(context, [x, y], heading - 0.04 * wag, () => {
    placed(context, [-62, 0], 0.35 * wag, () => shape(context, TAIL, FINS));
    for (let side = 0; side < 2; side++) {
      placed(context, [38, 24], 0.12 * wag, () => shape(context, FIN, FINS));
      context.scale(1, -1);
    }
    shape(context, BODY, WHITE);
    shape(context, PATCHES, ORANGE);
    for (const side of [-1, 1]) oval(context, [58, 18 * side], 3.5, 3, INK.dark);
  }, SCALE);
}
