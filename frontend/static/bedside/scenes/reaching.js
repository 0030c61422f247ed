/** Reaching: a pond seen from above, where the hand is a yellow ball that follows a fish from pad to pad. */
import { count, progress } from "../wording.js";
import { WATER } from "./ambiences.js";
import { Course, SIZE } from "./reaching/course.js";
import { DAY, DUSK, paintPond } from "./reaching/pond.js";

/** The words change beyond the larger gap and change back within the smaller, so that they do not flicker. */
const [APART_M, TOGETHER_M] = [0.02, 0.012];
const HEADINGS = { right: ["Reach forward", "Move right", "Come back", "Move left"], left: ["Reach forward", "Move left", "Come back", "Move right"] };

let apart = false;

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  repetitions: "Laps",
  figure: ({ scene }) => progress("Round", scene.trial, scene.trials),
  waiting: "Your hand is the yellow ball. Set off from each lily pad yourself, then keep up with the fish. “I'm tired” ends the exercise.",
  instruction({ scene, side, step }) {
    const lap = step || !scene.lap ? "" : `Lap ${scene.lap} of ${scene.laps}. `;
    apart = scene.task === "move" && Math.abs(scene.lag_m) > (apart ? TOGETHER_M : APART_M);
    switch (scene.task) {
      case "home":
        return { title: "Let the robot lead", text: "It takes your hand to the first lily pad." };
      case "wait":
        return { title: HEADINGS[side][scene.side], text: `${lap}Set off when you are ready.` };
      case "move":
        if (!apart) return { title: "Stay with the fish", text: `${lap}You are keeping pace.` };
        if (scene.lag_m > 0) return { title: "A little faster", text: `${lap}You are behind the fish.` };
        return { title: "A little slower", text: `${lap}You are ahead of the fish.` };
      default:
        return { title: "Wait here", text: "Keep your arm up, at shoulder height." };
    }
  },
  summary: ({ repetitions }) => `You went round the pond ${count(repetitions, "time")}.`,
  stages: {
    height: { name: "Height", ready: "Sit up straight. The operator will set the handle to your shoulder height." },
    practice: { name: "Practice", ready: "One lap to try it. Your hand is the yellow ball: set off, then keep up with the fish." },
  },
};

export const sounds = { ambience: WATER };

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const course = new Course();
  let palette = DAY;
  let drawPond;

  return {
    flowing: ["guide", "lag_m"],
    prepare(surface) {
      palette = surface.dark ? DUSK : DAY;
      drawPond = paintPond(surface, palette);
    },
    draw(context, frame) {
      drawPond(context);
      course.follow(frame);
      return 0.25 * course.swimming;
    },
    subject: { ...SIZE, floats: true, draw: (context) => course.draw(context, palette) },
  };
}
