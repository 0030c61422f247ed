/** Elbow work: a figure whose arm follows the patient's, and points at a gauge with a lamp. */
import { isWorking } from "../moment.js";
import { ease } from "../range.js";
import { count, progress } from "../wording.js";
import { WIND } from "./ambiences.js";
import { drawGauge } from "./elbow/gauge.js";
import { VALLEY } from "./elbow/valley.js";
import { angleOf } from "./joint.js";
import { createLandscape } from "./landscape.js";
import { clamp } from "./painting.js";
import { drawPerson } from "./person.js";

/** @typedef {import("../link.js").View} View */

const TILT = 0.72;
/** The figure's arm bends this far over the patient's whole range. */
const DRAWN_DEG = 92;

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  repetitions: "Bends",
  figure: ({ scene }) => progress("Round", scene.set, scene.sets),
  waiting: "Bend on one beat and straighten on the next, far enough to light the lamp. “I'm tired” ends a round early.",
  check: "Check that the patient's arm is secure in the robot.",
  instruction(view) {
    if (view.scene.task === "pull") return { title: "Pull as hard as you can", text: "Bend your elbow to the stop, and keep pulling." };
    if (view.scene.task !== "beat") return { title: "Relax", text: "Let your arm go loose." };
    return { title: isBending(view) ? "Bend" : "Straighten", text: "Keep to the beat, and light the lamp." };
  },
  next: () => "The beat starts again after this rest.",
  summary: ({ repetitions }) => `You bent your elbow ${count(repetitions, "time")}.`,
  stages: {
    lever: { name: "Arm", title: "Measuring your arm", ready: "Keep still while the operator measures your forearm." },
    strength: { name: "Strength", ready: "Next, bend your elbow to the stop and pull as hard as you can, for a few seconds." },
    "warm-up": { name: "Warm-up", ready: "A few bends to get the feel of it: one movement to each beat." },
  },
};

export const sounds = { ambience: WIND };

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const landscape = createLandscape(VALLEY);
  let dark = false;
  let level = 0;

  return {
    flowing: ["now_s"],
    prepare(surface) {
      dark = surface.dark;
      landscape.prepare(surface);
    },
    draw(context, frame) {
      landscape.draw(context, frame);
      level = ease(level, levelOf(frame.view, angleOf(frame.view)), frame.step_s, 0.02);
      return 0.3 * level;
    },
    subject: {
      width: 690,
      height: 665,
      draw(context, { view }) {
        drawGauge(context, { tilt: TILT, span_deg: DRAWN_DEG, level, ...aimOf(view) });
        drawPerson(context, dark, TILT, level * DRAWN_DEG);
      },
    },
  };
}

/** From 0, straight, to 1, bent. @param {?View} view @param {number} angle_deg */
function levelOf(view, angle_deg) {
  const { low_deg = 0, high_deg = 90 } = view?.scene ?? {};
  return clamp((angle_deg - low_deg) / (high_deg - low_deg), 0, 1);
}

/** @param {View} view */
function isBending(view) {
  return levelOf(view, view.scene.target_deg) > 0.5;
}

/** @param {?View} view @returns {import("./elbow/gauge.js").Aim} */
function aimOf(view) {
  const { task, target_deg, began_s, now_s, beat_s, full } = view && isWorking(view) ? view.scene : {};
  if (task === "pull") return { end: 1, pulling: true };
  if (task !== "beat") return {};
  const end = levelOf(view, target_deg);
  const gone = (1 - Math.cos(Math.PI * clamp((now_s - began_s) / beat_s, 0, 1))) / 2;
  return { end, lit: full, pace: 1 - end + gone * (2 * end - 1) };
}
