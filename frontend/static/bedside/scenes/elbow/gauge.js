/** An arc about the elbow that fills as the arm bends, with a lamp at the end to be reached. */
import { INK, drawArrow, drawTarget, drawTick } from "../marks.js";
import { TURN, glow, oval, polar, ring, stroke } from "../painting.js";
import { FOREARM, bearing, elbowAt } from "../person.js";

/**
 * @typedef {object} Aim Places run from 0, straight, to 1, bent.
 * @property {number} [end] Where to go.
 * @property {boolean} [lit] It has been reached.
 * @property {number} [pace] Where an arm that kept to the beat would be.
 * @property {boolean} [pulling] Go to the end, and push on.
 */

const RADIUS = FOREARM + 110;
const WIDTH = 56;
const LAMP = 46;
const LAMPLIGHT = "#ffd75e";

/** @param {CanvasRenderingContext2D} context @param {Aim & {tilt: number, span_deg: number, level: number}} gauge */
export function drawGauge(context, { tilt, span_deg, level, end, lit, pace, pulling }) {
  const elbow = elbowAt(tilt);
  const angleAt = (place) => bearing(tilt, place * span_deg);
  const at = (place, out = 0) => polar(elbow, RADIUS + out, angleAt(place));
  const onward = (place) => angleAt(place) + (end > 0.5 ? -TURN / 4 : TURN / 4);

  ring(context, elbow, RADIUS, INK.shade, WIDTH + 12, angleAt(0), angleAt(1));
  ring(context, elbow, RADIUS, INK.white, WIDTH, angleAt(0), angleAt(1));
  for (let mark = 1; mark < 10; mark++) stroke(context, [at(mark / 10, -10), at(mark / 10, 10)], "#b9cdd4", 4);
  ring(context, elbow, RADIUS, INK.go, WIDTH - 18, angleAt(0), angleAt(level + 1e-3));
  if (end !== undefined && !lit) drawTarget(context, at(end), LAMP);
  oval(context, at(level), 12, 12, INK.white);
  if (lit) drawLamp(context, at(end));

  const arrows = pulling ? [0.3, 0.5, 0.7] : pace === undefined ? [] : [pace];
  for (const place of arrows) drawArrow(context, at(place, 94), onward(place), 32);
}

/** @param {CanvasRenderingContext2D} context @param {number[]} centre */
function drawLamp(context, centre) {
  glow(context, centre, 2.4 * LAMP, 2.4 * LAMP, `${LAMPLIGHT}e0`);
  for (let ray = 0; ray < 12; ray++) {
    stroke(context, [1.26, 1.55].map((out) => polar(centre, out * LAMP, (ray * TURN) / 12)), LAMPLIGHT, 8);
  }
  drawTick(context, centre, LAMP);
}
