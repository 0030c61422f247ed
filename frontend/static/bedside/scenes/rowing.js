/** Rowing: a lake seen from the boat. */
import { count } from "../wording.js";
import { WATER } from "./ambiences.js";
import { paintBoat } from "./rowing/boat.js";
import { createCamera } from "./rowing/camera.js";
import { drawLilies } from "./rowing/lilies.js";
import { drawOar, waterEntry } from "./rowing/oar.js";
import { DAY, DUSK } from "./rowing/palette.js";
import { Ripples } from "./rowing/ripples.js";
import { Rower } from "./rowing/rower.js";
import { paintShore } from "./rowing/shore.js";
import { drawWake, drawWater } from "./rowing/water.js";
import { paintSky } from "./sky.js";

/** @typedef {import("./sky.js").Drift} Drift */

/** @type {Partial<import("../wording.js").Wording>} */
export const wording = {
  repetitions: "Strokes",
  figure: ({ scene }) => ({ id: "distance", name: "Distance", value: String(Math.floor(scene.distance_m ?? 0)), unit: "m" }),
  invitation: "Reach, dip the oar, and pull",
  summary: ({ scene, repetitions }) =>
    `You rowed ${count(Math.floor(scene.distance_m ?? 0), "metre")} in ${count(repetitions, "stroke")}.`,
  stages: {
    strength: {
      name: "Strength",
      ready: "Hold the handle. The rowing will get heavier, little by little.",
      moving: "Row, and say when it is as heavy as you can manage",
    },
    rest: { name: "Rest" },
    practice: {
      name: "Practice",
      ready: "A few easy strokes, to get the feel of the water.",
      moving: "Reach, dip the oar, and pull",
    },
  },
};

/** @type {import("../sound.js").Sounds} */
export const sounds = {
  ambience: WATER,
  /** Two beats a stroke, a strong and a weak, counted in active time so that they wait through a break. */
  cue(before, after) {
    if (after.phase !== "active" || !after.scene.pacing) return undefined;
    const [last, next] = [before, after].map((view) => Math.floor((2 * view.active_s) / after.scene.stroke_s));
    if (next > last) return next % 2 ? "offbeat" : "beat";
  },
};

/** @returns {import("../stage.js").Scene} */
export function createScene() {
  const rower = new Rower();
  const ripples = new Ripples();
  /** @type {Drift} */
  const drift = { time_s: 0, travelled_m: 0 };
  let camera, drawSky, drawShore, drawBoat;

  return {
    prepare(surface) {
      camera = createCamera(surface, surface.dark ? DUSK : DAY);
      drawSky = paintSky(camera);
      drawShore = paintShore(camera);
      drawBoat = paintBoat(camera);
    },

    draw(context, { view, step_s, still }) {
      rower.follow(view, step_s);
      const speed = still ? 0 : rower.speed;
      if (!still) drift.time_s += step_s;
      drift.travelled_m += speed * step_s;
      ripples.advance(rower.present && !still ? waterEntry(rower) : null, rower, speed, step_s);

      drawSky(context, drift);
      drawShore(context, drift);
      drawWater(context, camera, drift);
      drawLilies(context, camera, drift);
      drawWake(context, camera, drift, speed);
      ripples.draw(context, camera);
      drawBoat(context, drift);
      if (rower.present) drawOar(context, camera, rower);
      return rower.stir;
    },
  };
}
