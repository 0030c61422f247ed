/** Signs that mean the same in every scene. Each has a shape of its own, so none depends on its colour. */
import { TURN, fill, oval, placed, polar, ring, stroke } from "./painting.js";

/** @typedef {CanvasRenderingContext2D} Context */
/** @typedef {import("./painting.js").Point} Point */

/** They are drawn on white or edged with it, so they serve by day and at dusk. */
export const INK = { white: "#ffffff", dark: "#14323f", go: "#0b7f95", good: "#1f9459", warn: "#e8890c", miss: "#d6453a", shade: "#0b243226" };

const ARROW = [[1.1, 0], [0.1, 0.85], [0.1, 0.32], [-1, 0.32], [-1, -0.32], [0.1, -0.32], [0.1, -0.85]];

/** Reached. @param {Context} context @param {Point} centre @param {number} radius */
export function drawTick(context, centre, radius) {
  oval(context, centre, radius, radius, INK.good);
  ring(context, centre, radius, INK.white, radius * 0.14);
  placed(context, centre, 0, () => {
    // A tick must not be read backwards in the mirror.
    context.scale(Math.sign(context.getTransform().a), 1);
    stroke(context, [[-0.44, 0.04], [-0.13, 0.35], [0.46, -0.32]], INK.white, 0.22);
  }, radius);
}

/** Come here. @param {Context} context @param {Point} centre @param {number} radius */
export function drawTarget(context, centre, radius) {
  oval(context, centre, radius, radius, "#ffffff55");
  ring(context, centre, radius, INK.white, 17);
  ring(context, centre, radius, INK.go, 9);
}

/** This way. @param {Context} context @param {Point} centre @param {number} angle Clockwise from the right. @param {number} size */
export function drawArrow(context, centre, angle, size) {
  placed(context, centre, angle, () => {
    stroke(context, [...ARROW, ARROW[0]], INK.white, 0.36);
    fill(context, ARROW, INK.go);
  }, size);
}

/** Dots along an arc: a way to go. @param {Context} context @param {Point} centre @param {number} radius @param {number} from @param {number} to */
export function drawDots(context, centre, radius, from, to) {
  const steps = Math.max(1, Math.round((radius * Math.abs(to - from)) / 30));
  for (const [size, colour] of [[7, INK.white], [3.5, INK.go]]) {
    context.beginPath();
    for (let step = 0; step <= steps; step++) {
      const [x, y] = polar(centre, radius, from + ((to - from) * step) / steps);
      context.moveTo(x + size, y);
      context.arc(x, y, size, 0, TURN);
    }
    context.fillStyle = colour;
    context.fill();
  }
}
