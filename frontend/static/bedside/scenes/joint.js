/** The angle of a joint, and its place in the patient's range. */
import { clamp } from "./painting.js";

/** @typedef {import("../link.js").View} View */

/** Flexion is positive. Zero until the rig says otherwise. @param {?View} view */
export function angleOf(view) {
  const { lever_m, zero_m = 0 } = view?.scene ?? {};
  return view?.hand && lever_m ? (((view.hand[0] - zero_m) / lever_m) * 180) / Math.PI : 0;
}

/**
 * From -1 at the left to 1 at the right, for a right wrist, which flexes to the left. Its zero stays in the middle.
 * A task must fit the patient's shorter side, so that side fills the scene, except while the range is being found.
 * @param {?View} view @param {number} angle_deg
 */
export function acrossOf(view, angle_deg) {
  const { task, low_deg = -60, high_deg = 60 } = view?.scene ?? {};
  const reach_deg = task === "sweep" ? Math.max(-low_deg, high_deg) : Math.min(-low_deg, high_deg);
  return clamp(-angle_deg / Math.max(reach_deg, 1), -1, 1);
}

/** Which way the patient's hand goes, as they see it. @param {View} view @param {number} direction Positive for flexion. */
export function wayOf({ side }, direction) {
  return direction > 0 === (side === "right") ? "left" : "right";
}

/** @type {import("../wording.js").Instruction} */
export const SWEEP = { title: "Bend your wrist each way", text: "Go as far as is comfortable, and no further." };

/** For the stage that measures the wrist's range. */
export const RANGE_STAGE = { name: "Range", title: "How far it bends", ready: "Next, bend your wrist gently to each side, as far as is comfortable." };
