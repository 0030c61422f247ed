/** The rectangle, the fish and the ball. As in the study, the guide leaves a pale trail and the hand a red one. */
import { isWorking } from "../../moment.js";
import { ease } from "../../range.js";
import { INK, drawArrow, drawTarget } from "../marks.js";
import { TURN, clamp, oval, polar, ring, stroke, wrap } from "../painting.js";
import { drawFish } from "./fish.js";
import { drawPad } from "./pond.js";

/** @typedef {import("../painting.js").Point} Point */

export const SIZE = { width: 900, height: 640 };
const MARGIN = 98;
const BALL = 27;
const PAD = 58;
/** Metres, until the rig gives its own. */
const CORNERS = [[0, 0.15], [0.2, 0.15], [0.2, -0.15], [0, -0.15]];

export class Course {
  /** How hard the fish swims, 0 to 1. */
  swimming = 0;

  /** @type {Point[]} */
  #corners = [];
  /** @type {?Point} */
  #hand = null;
  #guide = [0, 0];
  #heading = -TURN / 4;
  #wag = 0;
  #side = 0;
  #task = "";

  /** @param {import("../../stage.js").Frame} frame */
  follow({ view, step_s, still }) {
    const { corners, guide, side = 0, task } = view?.scene ?? {};
    const place = projection(corners ?? CORNERS, corners && view.side === "left");
    this.#corners = (corners ?? CORNERS).map(place);
    this.#hand = corners && view.hand ? place(view.hand) : null;
    this.#task = view && isWorking(view) ? task : "";
    this.#side = side;
    this.#guide = corners && guide ? place(guide) : this.#corners[0];

    const turn = wrap(this.#bearing - this.#heading + TURN / 2, TURN) - TURN / 2;
    this.#heading += still ? turn : ease(0, turn, step_s, 0.25);
    this.swimming = ease(this.swimming, Number(this.#task === "move"), step_s, 0.5);
    if (!still) this.#wag += step_s * (2 + 4 * this.swimming);
  }

  /** @param {CanvasRenderingContext2D} context @param {typeof import("./pond.js").DAY} palette */
  draw(context, palette) {
    const [from, to] = this.#ends;
    stroke(context, [...this.#corners, this.#corners[0]], palette.lane, 92);
    this.#corners.forEach((corner, index) => drawPad(context, palette, corner, PAD, (index * TURN) / 4 + 0.375 * TURN));
    if (this.#task === "home") drawTarget(context, this.#corners[0], PAD + 10);
    if (this.#task === "wait" || this.#task === "move") drawTarget(context, to, PAD + 10);
    if (this.#task === "wait") {
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      for (const share of [0.4, 0.62]) drawArrow(context, polar(from, share * length, this.#bearing), this.#bearing, 32);
    }
    if (this.#task === "move") stroke(context, [from, this.#guide], palette.trail, 40);
    if (this.#task === "move" && this.#hand) stroke(context, [from, this.#hand], INK.miss, 14);
    drawFish(context, this.#guide, this.#heading, Math.sin(this.#wag));
    if (this.#hand) drawBall(context, this.#hand);
  }

  get #ends() {
    return [this.#corners[this.#side], this.#corners[(this.#side + 1) % 4]];
  }

  get #bearing() {
    const [from, to] = this.#ends;
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  }
}

/**
 * Away is up. The stage mirrors a left arm's picture, so its real coordinates are mirrored here first.
 * @param {number[][]} corners Metres: away, and to the left. @param {boolean} mirrored @returns {(point: number[]) => Point}
 */
function projection(corners, mirrored) {
  const [[away, depth], [left, width]] = [0, 1].map((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return [(Math.max(...values) + Math.min(...values)) / 2, Math.max(...values) - Math.min(...values)];
  });
  const scale = Math.min((SIZE.width - 2 * MARGIN) / width, (SIZE.height - 2 * MARGIN) / depth);
  return ([x, y]) => [
    clamp(SIZE.width / 2 + (mirrored ? scale : -scale) * (y - left), BALL, SIZE.width - BALL),
    clamp(SIZE.height / 2 - scale * (x - away), BALL, SIZE.height - BALL),
  ];
}

/** @param {CanvasRenderingContext2D} context @param {Point} centre */
function drawBall(context, [x, y]) {
  oval(context, [x + 3, y + 6], BALL + 4, BALL + 4, INK.shade);
  oval(context, [x, y], BALL, BALL, "#ffd22e");
  ring(context, [x, y], BALL, INK.dark, 4);
  oval(context, [x - 8, y - 9], 8, 7, "#fff5c4");
}
