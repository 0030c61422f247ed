/** The target: a balloon, which carries a ring of the true size along the rail. */
import { INK, drawTick } from "../marks.js";
import { TURN, oval, placed, ring, shape, stroke } from "../painting.js";

const ENVELOPE = new Path2D("M-26 0C-44-44-108-84-108-150c0-62 48-102 108-102s108 40 108 102C108-84 44-44 26 0z");
const BASKET = new Path2D("M-23 26h46l-4 26q-1 6-7 6h-24q-6 0-7-6z");
const [MOUTH_Y, BASKET_Y, BADGE_Y] = [-150, -92, -296];
/** From the edge inwards: a share of the width, and its colour. */
const GORES = [[1, "#eea236"], [0.74, "#fdecc0"], [0.36, "#eea236"]];
const WICKER = "#b67d45";

/** @param {CanvasRenderingContext2D} context @param {number} x */
export function drawBalloon(context, x) {
  placed(context, [x, MOUTH_Y], 0, () => {
    for (const side of [-1, 1]) stroke(context, [[side * 24, 0], [side * 19, 28]], WICKER, 3);
    shape(context, BASKET, WICKER);
    for (const [share, cloth] of GORES) {
      context.save();
      context.scale(share, 1);
      shape(context, ENVELOPE, cloth);
      context.restore();
    }
  });
}

/**
 * Green with a tick when hit, and red and hollow when not. A shaken wrist changes that many times a second, so only
 * the ring and a badge show it: the whole balloon would be a red flash large enough to risk a seizure (WCAG 2.3.1).
 * @param {CanvasRenderingContext2D} context @param {number} x @param {number} radius
 * @param {{hit: boolean, held?: number}} state `held` is how much of a hold is done.
 */
export function drawCarriedRing(context, x, radius, { hit, held }) {
  const badge = [x, BADGE_Y];
  stroke(context, [[x, BASKET_Y], [x, -radius]], WICKER, 3);
  oval(context, [x, 0], radius + 4, radius + 4, hit ? "#8fdcb0" : INK.white);
  ring(context, [x, 0], radius + 5, hit ? INK.good : INK.miss, 10);
  drawBalloon(context, x);
  oval(context, badge, 64, 64, INK.white);
  if (hit) drawTick(context, badge, 44);
  else ring(context, badge, 34, INK.miss, 10);
  if (held) ring(context, badge, 53, INK.dark, 10, -TURN / 4, TURN * (held - 1 / 4));
}
