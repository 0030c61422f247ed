/** A kite with a tail, on a string from a hand. The kite is exactly where the wrist points; only its tail trails. */
import { ease } from "../../range.js";
import { INK } from "../marks.js";
import { TURN, clamp, fill, placed, polar, shape, stroke } from "../painting.js";

/** @typedef {import("../painting.js").Point} Point */

export const KITE_RADIUS = 66;

const [NOSE, RIGHT, FOOT, LEFT, CROSS] = [[0, -62], [48, -12], [0, KITE_RADIUS], [-48, -12], [0, -12]];
const PANELS = [[NOSE, RIGHT, "#ffc93c"], [RIGHT, FOOT, "#e2513b"], [FOOT, LEFT, "#ffc93c"], [LEFT, NOSE, "#e2513b"]];
const LINKS = 15;
const LINK = 11;

const SLEEVE = new Path2D("M-36 26h72l56 1500H-92z");
const CUFF = new Path2D("M-34 10h68q6 0 6 8v18h-80V18q0-8 6-8z");
const FIST = new Path2D("M-25 18q0-18-9-30-12-18-8-44 2-22 22-30 22-8 40 0 20 10 20 36 0 22-10 40-5 10-5 28z");
const FINGERS = new Path2D("M-40-62q14-8 26-4M-41-44q10-6 20-4M-36-26q8-5 15-4");
const THUMB = new Path2D("M22-16Q-2-22-12-54q-4-18 10-20 10 0 16 18 6 10 16 14");
const [SKIN, CREASE] = ["#c98d62", "#a06a45"];

export class Kite {
  /** Radians a second. */
  speed = 0;

  #wrist;
  #string;
  #angle = 0;
  #time_s = 0;
  /** The direction of each link of the tail, from straight down. */
  #tail = Array(LINKS).fill(0);

  /** @param {Point} wrist @param {number} string Its length. */
  constructor(wrist, string) {
    this.#wrist = wrist;
    this.#string = string;
  }

  /** @param {number} angle From upright. @param {import("../../stage.js").Frame} frame */
  fly(angle, { step_s, still }) {
    this.speed = ease(this.speed, (angle - this.#angle) / step_s, step_s, 0.08);
    this.#angle = angle;
    this.#time_s += step_s;
    let lead = clamp(0.45 * this.speed, -1.2, 1.2) + 0.4 * Math.sin(3 * this.#time_s);
    this.#tail = this.#tail.map((link) => (lead = still ? 0 : ease(link, lead, step_s, 0.06)));
  }

  /** @param {CanvasRenderingContext2D} context */
  draw(context) {
    const centre = polar(this.#wrist, this.#string, this.#angle - TURN / 4);
    const lean = 0.45 * this.#angle;
    stroke(context, [this.#wrist, centre], INK.shade, 6);
    stroke(context, [this.#wrist, centre], INK.white, 3);
    this.#drawTail(context, polar(centre, FOOT[1], lean + TURN / 4));
    placed(context, centre, lean, () => {
      for (const [from, to, colour] of PANELS) fill(context, [from, to, CROSS], colour);
      stroke(context, [NOSE, RIGHT, FOOT, LEFT, NOSE, FOOT], INK.white, 4);
      stroke(context, [LEFT, RIGHT], INK.white, 4);
    });
    placed(context, this.#wrist, this.#angle, () => {
      shape(context, FIST, SKIN);
      context.strokeStyle = CREASE;
      context.lineWidth = 3;
      context.stroke(FINGERS);
      context.stroke(THUMB);
    });
    placed(context, this.#wrist, 0, () => {
      shape(context, SLEEVE, "#3d6590");
      shape(context, CUFF, "#2c4d70");
    });
  }

  /** @param {CanvasRenderingContext2D} context @param {Point} foot */
  #drawTail(context, foot) {
    const points = [foot];
    for (const link of this.#tail) points.push(polar(points.at(-1), LINK, link + TURN / 4));
    stroke(context, points, INK.white, 3);
    for (let bow = 3; bow <= LINKS; bow += 4) {
      const colour = PANELS[((bow - 3) / 4) % 2][2];
      placed(context, points[bow], this.#tail[bow - 1], () => fill(context, [[-14, -8], [14, 8], [14, -8], [-14, 8]], colour));
    }
  }
}
