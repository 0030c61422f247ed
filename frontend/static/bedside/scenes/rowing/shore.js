/** Mountains, hills and a wooded shore, mirrored in the lake. The nearer a ridge, the faster it slides by. */
import { cache, fade, fill, scatter, wrap } from "../painting.js";
import { outline } from "../ridge.js";

/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {CanvasRenderingContext2D} Context */

/** From far to near. Heights are shares of the sky; `slide` is pixels for each metre rowed. */
const RIDGES = [
  { seed: 11, height: 0.44, roughness: 0.56, trees: 0, slide: 0.25 },
  { seed: 23, height: 0.27, roughness: 0.46, trees: 0, slide: 0.7 },
  { seed: 5, height: 0.15, roughness: 0.38, trees: 0.028, slide: 1.5 },
  { seed: 42, height: 0.035, roughness: 0.4, trees: 0.085, slide: 3 },
];
const REFLECTION = 0.6;

/** @param {Camera} camera @returns {(context: Context, drift: import("../rowing.js").Drift) => void} */
export function paintShore(camera) {
  const { width, horizon, ratio, palette } = camera;
  const period = Math.ceil(Math.max(width, horizon * 4.4) * ratio) / ratio;
  const layers = RIDGES.map((ridge, index) => {
    const tall = Math.ceil((ridge.height + ridge.trees) * horizon);
    const box = { left: 0, top: horizon - tall, width: period, height: tall * (1 + REFLECTION) };
    return cache(box, ratio, (context) => {
      const land = outline(ridge, period, horizon);
      const colours = palette.hills[index];
      paintRidge(context, land, horizon, fade(context, -tall, 0, colours), 1);
      paintRidge(context, land, horizon, fade(context, -tall, 0, [`${colours[0]}50`, `${colours[1]}d8`]), -REFLECTION);
      ruffle(context, box, horizon, ridge.seed);
    });
  });

  return (context, { travelled_m }) => {
    layers.forEach((layer, index) => {
      const shift = wrap(travelled_m * RIDGES[index].slide, period);
      layer(context, -shift);
      layer(context, period - shift);
    });
    const mist = horizon * 0.02;
    context.fillStyle = fade(context, horizon - mist, horizon + mist, ["00", "10", "70", "18", "00"].map((opacity) => palette.mist + opacity));
    context.fillRect(0, horizon - mist, width, 2 * mist);
  };
}

/**
 * @param {Context} context @param {Path2D} land @param {number} horizon
 * @param {CanvasGradient} colour @param {number} stretch Negative for the reflection.
 */
function paintRidge(context, land, horizon, colour, stretch) {
  context.save();
  context.transform(1, 0, 0, stretch, 0, horizon);
  context.fillStyle = colour;
  context.fill(land);
  context.restore();
}

/** Breaks a reflection into streaks. @param {Context} context @param {import("../painting.js").Box} box @param {number} horizon @param {number} seed */
function ruffle(context, { top, width, height }, horizon, seed) {
  const random = scatter(seed);
  context.globalCompositeOperation = "destination-out";
  for (let y = horizon + 3; y < top + height; y += 2 + 3 * random()) {
    fill(context, [[0, y], [width, y], [width, y + 1.2], [0, y + 1.2]], `rgb(0 0 0 / ${0.1 + 0.3 * random()})`);
  }
}
