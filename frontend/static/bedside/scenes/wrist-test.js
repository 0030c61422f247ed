/** The wrist test: a kite over the shore, flown from ring to ring. */
import { isWorking } from "../moment.js";
import { ease } from "../range.js";
import { count } from "../wording.js";
import { WIND } from "./ambiences.js";
import { RANGE_STAGE, SWEEP, acrossOf, angleOf, wayOf } from "./joint.js";
import { createLandscape } from "./landscape.js";
import { INK, drawArrow, drawDots, drawTarget } from "./marks.js";
import { TURN, fill, polar, sample, stroke } from "./painting.js";
import { COAST } from "./wrist-test/coast.js";
import { KITE_RADIUS, Kite } from "./wrist-test/kite.js";

const WRIST = [500, 535];
const STRING = 445;
/** The kite's angle from upright at the end of the patient's range, in radians. */
const SWING = 1.12;
const LARGEST_RING = 110;

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  waiting: "Fly the kite from ring to ring with your wrist, without resting. Press “I'm tired” only when you cannot go on: it ends the test.",
  instruction(view) {
    const { task, target_deg, late } = view.scene;
    if (task === "sweep") return SWEEP;
    if (task !== "move") return null;
    const way = wayOf(view, target_deg);
    return { title: late ? `Quickly, to the ${way}` : `To the ${way}`, text: "Press “I'm tired” only when you cannot go on." };
  },
  summary: ({ repetitions }) => `You made ${count(repetitions, "movement")} with the kite.`,
  stages: {
    grip: { name: "Grip", ready: "Squeeze the grip meter as hard as you can, when the operator asks." },
    range: RANGE_STAGE,
  },
};

export const sounds = { ambience: WIND };

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const landscape = createLandscape(COAST);
  const kite = new Kite(WRIST, STRING);
  let stir = 0;

  return {
    prepare: landscape.prepare,
    draw(context, frame) {
      landscape.draw(context, frame);
      kite.fly(SWING * acrossOf(frame.view, angleOf(frame.view)), frame);
      return (stir = ease(stir, Math.min(Math.abs(kite.speed) / 3, 1), frame.step_s, 0.2));
    },
    subject: {
      width: 1000,
      height: 580,
      draw(context, { view }) {
        const { task, target_deg, tolerance_deg, late } = view && isWorking(view) ? view.scene : {};
        drawDots(context, WRIST, STRING, bearingOf(-1), bearingOf(1));
        if (task === "sweep") for (const end of [-1, 1]) drawWay(context, end, [0.5, 0.8]);
        if (task === "move") {
          // The whole kite is inside the ring just as the target counts as reached.
          const radius = KITE_RADIUS + STRING * SWING * acrossOf(view, -tolerance_deg);
          (late ? drawLateTarget : drawTarget)(context, polar(WRIST, STRING, bearingOf(acrossOf(view, target_deg))), Math.min(radius, LARGEST_RING));
        }
        kite.draw(context);
      },
    },
  };
}

/** @param {number} across From -1 to 1. */
function bearingOf(across) {
  return SWING * across - TURN / 4;
}

/** @param {CanvasRenderingContext2D} context @param {number} end -1 or 1. @param {number[]} shares Of the way there. */
function drawWay(context, end, shares) {
  for (const angle of shares.map((share) => bearingOf(end * share))) {
    drawArrow(context, polar(WRIST, STRING + 60, angle), angle + (end * TURN) / 4, 40);
  }
}

/** The ring grows points and turns amber. @param {CanvasRenderingContext2D} context @param {number[]} centre @param {number} radius */
function drawLateTarget(context, centre, radius) {
  const star = sample(20, (t) => polar(centre, radius * (Math.round(20 * t) % 2 ? 0.86 : 1.12), t * TURN));
  fill(context, star, "#ffd27a99");
  stroke(context, star, INK.white, 17);
  stroke(context, star, INK.warn, 9);
}
