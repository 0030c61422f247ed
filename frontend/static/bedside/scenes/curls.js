/** Curls: someone in a meadow, to lift and lower with. */
import { ease } from "../range.js";
import { count, progress } from "../wording.js";
import { WIND } from "./ambiences.js";
import { MEADOW } from "./curls/meadow.js";
import { createLandscape } from "./landscape.js";
import { drawArrow, drawDots } from "./marks.js";
import { TURN, clamp, oval, polar, ring } from "./painting.js";
import { FOREARM, bearing, drawPerson, elbowAt } from "./person.js";

/** @typedef {import("../link.js").View} View */

const TILT = 0.2;
const [LOWEST_DEG, HIGHEST_DEG] = [14, 128];
const ARC = FOREARM + 104;

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  repetitions: "Curls",
  figure: ({ scene }) => progress("Round", scene.trial, 3),
  waiting: "At each beep, lift and lower your hand in time with the picture. Begin with no weight.",
  check: "Check that the patient is ready, with an empty hand.",
  instruction: (view) => ({
    title: shareOf(view) < 0.5 ? "Lift slowly" : "Lower slowly",
    text: view.scene.of ? `Curl ${view.scene.count + 1} of ${view.scene.of}` : "When you cannot go on, press “I'm tired”.",
  }),
  left_s: () => undefined,
  next: ({ scene }) => (scene.load_kg ? `Next, pick up the ${scene.load_kg} kg weight.` : "Next, use no weight."),
  summary: ({ repetitions }) => `You did ${count(repetitions, "curl")}.`,
};

export const sounds = { ambience: WIND };

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const landscape = createLandscape(MEADOW);
  let dark = false;
  let height = 0;

  return {
    prepare(surface) {
      dark = surface.dark;
      landscape.prepare(surface);
    },
    draw(context, frame) {
      landscape.draw(context, frame);
      height = ease(height, (1 - Math.cos(TURN * shareOf(frame.view))) / 2, frame.step_s, isCurling(frame.view) ? 0.06 : 0.5);
      return 0.5 * height;
    },
    subject: {
      width: 560,
      height: 670,
      draw(context, { view }) {
        const bend_deg = LOWEST_DEG + height * (HIGHEST_DEG - LOWEST_DEG);
        const [elbow, now] = [elbowAt(TILT), bearing(TILT, bend_deg)];
        drawDots(context, elbow, ARC, bearing(TILT, LOWEST_DEG), bearing(TILT, HIGHEST_DEG));
        drawPerson(context, dark, TILT, bend_deg);
        if (view?.scene.load_kg) drawDumbbell(context, polar(elbow, FOREARM, now), view.scene.load_kg);
        if (isCurling(view)) drawArrow(context, polar(elbow, ARC, now), now + (shareOf(view) < 0.5 ? -TURN / 4 : TURN / 4), 36);
      },
    },
  };
}

/** @param {?View} view */
function isCurling(view) {
  return view?.phase === "active" && view.scene.task === "curl";
}

/** How far the present curl has come, from 0 to 1. @param {?View} view */
function shareOf(view) {
  return isCurling(view) ? clamp((view.active_s - view.scene.began_s) / view.scene.curl_s, 0, 1) : 0;
}

/** Seen end on, and larger the heavier it is. @param {CanvasRenderingContext2D} context @param {number[]} centre @param {number} load_kg */
function drawDumbbell(context, [x, y], load_kg) {
  const radius = Math.min(24 + 11 * Math.sqrt(load_kg), 60);
  oval(context, [x, y], radius, radius, "#2b3f50");
  ring(context, [x, y], radius, "#dfe8ee", 3);
  ring(context, [x, y], radius * 0.68, "#4b6479", radius * 0.1);
  oval(context, [x, y], radius * 0.26, radius * 0.26, "#dfe8ee");
}
