/** The outline of a range of hills, with its firs. */
import { TURN, sample, scatter } from "./painting.js";

/** @typedef {{seed: number, height: number, roughness: number, trees: number}} Ridge Its height, and its trees', are shares of the sky. */

/** One period of a ridge and its trees, with its foot at y = 0. @param {Ridge} ridge @param {number} period @param {number} sky */
export function outline({ seed, height, roughness, trees }, period, sky) {
  const random = scatter(seed);
  const waves = [2, 3, 7, 13, 29, 53].map((count, octave) => ({ count, size: roughness ** octave, phase: random() * TURN }));
  const total = waves.reduce((sum, wave) => sum + wave.size, 0);
  const top = (t) => {
    const swell = waves.reduce((sum, { count, size, phase }) => sum + size * Math.sin(TURN * count * t + phase), 0);
    return -height * sky * (0.58 + (0.42 * swell) / total);
  };

  const land = new Path2D();
  for (const [x, y] of [[0, 0], ...sample(400, (t) => [t * period, top(t)]), [period + 1, top(0)], [period + 1, 0]]) land.lineTo(x, y);
  for (let tree = 0; trees && tree < 26 / trees; tree++) {
    // Clear of the ends, where the period joins the next.
    const t = 0.006 + 0.988 * random();
    const grove = 0.5 + 0.5 * Math.sin(TURN * 3 * t + seed) * Math.cos(TURN * 4 * t);
    if (random() < grove * 1.3) addFir(land, t * period, top(t) + 2, trees * sky * (0.25 + 0.75 * grove * random() ** 0.6));
  }
  return land;
}

/** @param {Path2D} land @param {number} x @param {number} ground @param {number} tall */
function addFir(land, x, ground, tall) {
  for (const [foot, tip, spread] of [[-0.05, 0.6, 0.27], [0.28, 0.82, 0.2], [0.55, 1, 0.13]]) {
    land.moveTo(x - spread * tall, ground - foot * tall);
    land.lineTo(x, ground - tip * tall);
    land.lineTo(x + spread * tall, ground - foot * tall);
  }
}
