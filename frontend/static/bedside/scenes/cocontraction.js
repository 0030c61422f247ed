/** Co-contraction: a blue bar on a rail, to be kept in the ring that a balloon carries. */
import { isWorking } from "../moment.js";
import { count, progress } from "../wording.js";
import { WIND } from "./ambiences.js";
import { drawBalloon, drawCarriedRing } from "./cocontraction/balloon.js";
import { PEAKS } from "./cocontraction/peaks.js";
import { HALF, RAIL_Y, drawBar, drawMiddle, drawPush, drawRail } from "./cocontraction/rail.js";
import { RANGE_STAGE, SWEEP, acrossOf, angleOf, wayOf } from "./joint.js";
import { createLandscape } from "./landscape.js";
import { clamp } from "./painting.js";

/** @typedef {import("../link.js").View} View */

const [WIDTH, HEIGHT] = [1000, 500];
/** How far along the rail a hold's target stands, whatever its torque. */
const HOLD_AT = 0.6;

/** They are the same on every day of the crossover. @type {Record<string, (view: View) => import("../wording.js").Instruction>} */
const INSTRUCTIONS = {
  relax: () => ({ title: "Relax", text: "Let your wrist go loose." }),
  sweep: () => SWEEP,
  stiffen: () => ({ title: "Stiffen your wrist", text: "As hard as you can. Keep the bar in the middle." }),
  pull: (view) => ({ title: `Push ${wayOf(view, view.scene.direction)}, hard`, text: "Against the stop, as hard as you can." }),
  hold: (view) => ({ title: adviceOnHold(view), text: "Bend your wrist to the stop, and lean on it." }),
  track: () => ({ title: "Follow the balloon", text: "Keep the blue bar in its ring." }),
};

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  repetitions: "Flights",
  figure: ({ scene }) => progress("Round", scene.block, scene.blocks),
  waiting: "Keep the blue bar in the ring under the balloon. The handle may shake. “I'm tired” ends the exercise.",
  instruction: (view) => (INSTRUCTIONS[view.scene.task] ?? INSTRUCTIONS.relax)(view),
  summary: ({ repetitions }) => `You followed the balloon on ${count(repetitions, "flight")}.`,
  stages: {
    zero: { name: "Middle", title: "Finding the middle", ready: "Let your wrist lie where it is most comfortable, and relax." },
    range: RANGE_STAGE,
    resting: { name: "Relax", title: "A loose wrist", ready: "Next, keep your wrist quite loose for a few seconds." },
    stiffen: { name: "Stiffen", title: "A stiff wrist", ready: "The handle will shake. Stiffen your wrist as hard as you can, to keep it in the middle." },
    strength: { name: "Strength", title: "Your strongest push", ready: "Next, push against the stop as hard as you can, the way the arrows point." },
    before: { name: "Questions" },
  },
};

export const sounds = { ambience: WIND };

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const landscape = createLandscape(PEAKS);
  return {
    flowing: ["target_deg", "torque_percent", "held"],
    prepare: landscape.prepare,
    draw(context, frame) {
      landscape.draw(context, frame);
      return 0;
    },
    subject: { width: WIDTH, height: HEIGHT, floats: true, draw: drawTask },
  };
}

/** @param {CanvasRenderingContext2D} context @param {import("../stage.js").Frame} frame */
function drawTask(context, { view }) {
  const scene = view && isWorking(view) ? view.scene : {};
  let bar = acrossOf(view, angleOf(view));
  context.translate(WIDTH / 2, RAIL_Y);
  drawRail(context);
  switch (scene.task) {
    case "sweep":
      for (const end of [-1, 1]) drawPush(context, end);
      break;
    case "stiffen":
      drawMiddle(context);
      break;
    case "pull":
      drawPush(context, -scene.direction, { stop: true });
      break;
    case "hold": {
      const perPercent = HOLD_AT / scene.target_percent;
      bar = clamp(-scene.direction * scene.torque_percent * perPercent, -1, 1);
      drawCarriedRing(context, -scene.direction * HOLD_AT * HALF, scene.tolerance_percent * perPercent * HALF, scene);
      break;
    }
    case "track":
      drawCarriedRing(context, acrossOf(view, scene.target_deg) * HALF, acrossOf(view, -scene.radius_deg) * HALF, scene);
      break;
    default:
      drawBalloon(context, 0);
  }
  drawBar(context, bar);
}

/** The middle advice reaches beyond the ring, so that a hand on its edge does not make the words flicker. @param {View} view */
function adviceOnHold(view) {
  const { direction, torque_percent, target_percent, tolerance_percent } = view.scene;
  if (Math.abs(torque_percent - target_percent) < 2 * tolerance_percent) return "Hold the bar in the ring";
  return torque_percent > target_percent ? "Press a little less" : `Press to the ${wayOf(view, direction)}`;
}
