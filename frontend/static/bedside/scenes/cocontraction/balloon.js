/** The target: a balloon, with a ring of the true size on the rail. Green with a tick when hit, red with a hollow ring when not. */
import { INK, drawTick } from "../marks.js";
import { TURN, oval, placed, ring, shape, stroke } from "../painting.js";

const ENVELOPE = new Path2D("M-26 0C-44-44-108-84-108-150c0-62 48-102 108-102s108 40 108 102C108-84 44-44 26 0z");
const BASKET = new Path2D("M-23 26h46l-4 26q-1 6-7 6h-24q-6 0-7-6z");
const MOUTH_Y = -150;
const BADGE = [0, -146];
/** Each colour, and its paler stripe. */
const CLOTH = { hit: [INK.good, "#7fd0a2"], missed: [INK.miss, "#f5a08e"], idle: ["#e9a93a", "#fbe3a8"] };

/**
 * @param {CanvasRenderingContext2D} context @param {number} x @param {number} radius Of the ring; zero for none.
 * @param {{hit?: boolean, held?: number}} state `held` is how much of a hold is done.
 */
export function drawBalloon(context, x, radius, { hit, held }) {
  const [colour, stripe] = !radius ? CLOTH.idle : hit ? CLOTH.hit : CLOTH.missed;
  if (radius) {
    stroke(context, [[x, MOUTH_Y + 58], [x, -radius]], colour, 4);
    oval(context, [x, 0], radius, radius, hit ? stripe : INK.white);
    ring(context, [x, 0], radius + 4, colour, 8);
  }
  placed(context, [x, MOUTH_Y], 0, () => {
    for (const side of [-1, 1]) stroke(context, [[side * 24, 0], [side * 19, 28]], "#8a5a34", 3);
    shape(context, BASKET, "#b67d45");
    for (const [share, cloth] of [[1, colour], [0.74, stripe], [0.36, colour]]) {
      context.save();
      context.scale(share, 1);
      shape(context, ENVELOPE, cloth);
      context.restore();
    }
    context.strokeStyle = INK.white;
    context.lineWidth = 4;
    context.stroke(ENVELOPE);
    if (radius) drawBadge(context, hit, held);
  });
}

/** @param {CanvasRenderingContext2D} context @param {boolean} hit @param {number} [held] */
function drawBadge(context, hit, held) {
  oval(context, BADGE, 62, 62, INK.white);
  if (hit) drawTick(context, BADGE, 42);
  else ring(context, BADGE, 32, INK.miss, 10);
  if (held) ring(context, BADGE, 51, INK.dark, 10, -TURN / 4, TURN * (held - 1 / 4));
}
