/** Finds the largest place for a scene's subject that no card or button covers, and glides there when they move. */
import { element } from "./elements.js";
import { ease } from "./range.js";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Edges CSS pixels. */
/** @typedef {{x: number, y: number, scale: number}} Place The subject's top left corner, and pixels to its unit. */

const CARDS = "#figures, #path, .marks > *, .switches > *, .notices > *, #operator";
const MARGIN = 10;
const GLIDE_S = 0.2;
/** A place at the screen's edge is worth this much less, so that the subject does not stray for a small gain. */
const ASIDE = 0.5;

export class Room {
  /** @type {?Place} */
  #place = null;

  /** @param {import("./stage.js").Subject} subject @param {import("./stage.js").Frame} frame @returns {Place} */
  follow(subject, { view, step_s, still }) {
    const wanted = bestPlace(subject, freeBoxes(view?.side === "left"));
    if (!this.#place || still) return (this.#place = wanted);
    for (const key of ["x", "y", "scale"]) this.#place[key] = ease(this.#place[key], wanted[key], step_s, GLIDE_S);
    return this.#place;
  }
}

/** @param {import("./stage.js").Subject} subject @param {Edges[]} boxes @returns {Place} */
function bestPlace({ width, height, floats }, boxes) {
  const lowest = Math.max(...boxes.map(({ bottom }) => bottom));
  let [best, bestWorth] = [{ x: 0, y: 0, scale: 0 }, 0];
  for (const { left, top, right, bottom } of boxes) {
    const scale = Math.min((right - left) / width, (bottom - top) / height);
    const centred = (innerWidth - scale * width) / 2;
    const x = Math.max(left, Math.min(centred, right - scale * width));
    const y = bottom - scale * height - (floats ? (bottom - top - scale * height) / 2 : 0);
    const worth = scale * (1 - (ASIDE * Math.abs(x - centred)) / (innerWidth / 2)) * (bottom / lowest);
    if (worth > bestWorth) [best, bestWorth] = [{ x, y, scale }, worth];
  }
  return best;
}

/** The boxes above the buttons that are clear of every card. @param {boolean} mirrored @returns {Edges[]} */
function freeBoxes(mirrored) {
  const bottom = element("buttons").getBoundingClientRect().top - MARGIN;
  let boxes = [{ left: MARGIN, top: MARGIN, right: innerWidth - MARGIN, bottom }];
  for (const card of document.querySelectorAll(CARDS)) {
    const edges = card.getBoundingClientRect();
    if (edges.width) boxes = boxes.flatMap((box) => around(box, edges));
  }
  return mirrored ? boxes.map((box) => ({ ...box, left: innerWidth - box.right, right: innerWidth - box.left })) : boxes;
}

/** What is left of a box on each side of a card. @param {Edges} box @param {Edges} card @returns {Edges[]} */
function around(box, card) {
  if (card.left >= box.right || card.right <= box.left || card.top >= box.bottom || card.bottom <= box.top) return [box];
  return [
    { ...box, top: card.bottom + MARGIN },
    { ...box, bottom: card.top - MARGIN },
    { ...box, left: card.right + MARGIN },
    { ...box, right: card.left - MARGIN },
  ].filter(({ left, top, right, bottom }) => right > left && bottom > top);
}
