/** What a scene may say for itself, and what the page says where it does not. */

/** @typedef {import("./link.js").View} View */
/** @typedef {{title: string, text: string}} Instruction A few large words, and one line under them. */
/** @typedef {{id: string, name: string, value: string, unit: string}} Figure `id` is given to the value's element. */
/**
 * @typedef {object} Stage
 * @property {string} name In the path through the visit.
 * @property {string} [title] In place of the step's own, where that is jargon.
 * @property {string} [ready] What the patient is told before its movement.
 * @property {string} [moving] And during it, unless there is an instruction.
 */
/**
 * @typedef {object} Wording None of it may hint at the study arm, the level or the detector.
 * @property {string} repetitions What is counted.
 * @property {(view: View) => ?Figure} figure One of its own, beside the count and the time.
 * @property {string} waiting Told to the patient before the exercise.
 * @property {string} check Told to the operator before any movement.
 * @property {string} invitation Shown as the exercise begins, unless there is an instruction.
 * @property {(view: View) => ?Instruction} instruction What to do right now, while the patient works.
 * @property {(view: View) => number | undefined} left_s The countdown beside it.
 * @property {(view: View) => string} next What to get ready for, in a break.
 * @property {(view: View) => string} summary
 * @property {Record<string, Stage>} stages Those between the sensors and the exercise, in order. The first form leads
 *   them, unless it is placed among them as `before`.
 */

/** @type {Wording} */
export const PLAIN_WORDING = {
  repetitions: "Movements",
  figure: () => null,
  waiting: "Hold the handle. The operator will start the exercise.",
  check: "Check that the patient holds the handle.",
  invitation: "Off you go",
  instruction: () => null,
  left_s: ({ scene }) => scene.left_s,
  next: () => "",
  summary: ({ repetitions }) => `You made ${count(repetitions, "movement")}.`,
  stages: {},
};

/** @param {number} number @param {string} noun */
export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Such as "Round 2 of 6". @param {string} name @param {number} [number] @param {number} [total] @returns {?Figure} */
export function progress(name, number, total) {
  return number ? { id: "progress", name, value: String(number), unit: `of ${total}` } : null;
}
