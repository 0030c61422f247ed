/** A kite with a tail, on a string from a hand. The kite is exactly where the wrist points; only its tail trails. */
import { ease } from "../../range.js";
import { INK } from "../marks.js";
import { TURN, clamp, fill, placed, polar, shape, stroke } from "../painting.js";

/** @typedef {import("../painting.js").Point} Point */

const [NOSE, RIGHT, FOOT, LEFT, CROSS] = [[0, -62], [48, -12], [0, 66], [-48, -12], [0, -12]];
const PANELS = [[NOSE, RIGHT, "#ffc93c"], [RIGHT, FOOT, "#e2513b"], [FOOT, LEFT, "#ffc93c"], [LEFT, NOSE, "#e2513b"]];
const LINKS = 15;
const LINK = 11;

const SLEEVE = new Path2D("M-36 26h72l26 700H-62z");
const CUFF = new Path2D("M-34 10h68q6 0 6 8v18h-80V18q0-8 6-8z");
const FIST = new Path2D("M-26 16q-2-22-10-40-10-30 0-54 8-16 36-16t36 16q10 24 0 54-8 18-10 40z");
const THUMB = new Path2D("M-22-20q-14-26 2-50 12-14 22-4 6 10-2 24");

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
      shape(context, FIST, "#f1ece0");
      context.strokeStyle = "#b5ab97";
      context.lineWidth = 3;
      context.stroke(FIST);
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
