/** The sky with its sun, stars and clouds, and the still colour of the water beneath. */
import { cache, fade, glow, oval, scatter, wrap } from "./painting.js";

/** @typedef {{sky: string[], sun: string, halo: string, cloud: string, stars: number, water?: string[]}} Light */
/** @typedef {{width: number, height: number, ratio: number, horizon: number, sun: number[], palette: Light}} Vista */
/** @typedef {{time_s: number, travelled_m: number}} Drift What moves the scenery. */
/** @typedef {CanvasRenderingContext2D} Context */

/** Start as a share of the width; height and size as shares of the sky. */
const CLOUDS = [
  { start: 0.12, height: 0.24, size: 0.36 },
  { start: 0.42, height: 0.52, size: 0.26 },
  { start: 0.64, height: 0.36, size: 0.46 },
  { start: 0.86, height: 0.5, size: 0.24 },
];

/**
 * @param {Vista} vista @param {(context: Context) => void} [paintLand] What stands still in front of the sky.
 * @returns {(context: Context, drift: Drift) => void}
 */
export function paintSky(vista, paintLand) {
  const { width, height, horizon, ratio } = vista;
  const backdrop = cache({ left: 0, top: 0, width, height }, ratio, (context) => {
    paintAir(context, vista);
    if (vista.palette.water) paintWater(context, vista);
    paintLand?.(context);
  });
  const clouds = CLOUDS.map((cloud, index) => paintCloud(vista, cloud.height * horizon, cloud.size * horizon, index + 3));
  const offstage = horizon * 0.7;

  return (context, { time_s, travelled_m }) => {
    backdrop(context);
    CLOUDS.forEach(({ start, size }, index) => {
      const lap = width + 2 * offstage;
      clouds[index](context, wrap(start * lap - size * (6 * time_s + travelled_m), lap) - offstage);
    });
  };
}

/** @param {Context} context @param {Vista} vista */
function paintAir(context, { width, horizon, sun, palette }) {
  context.fillStyle = fade(context, 0, horizon, palette.sky);
  context.fillRect(0, 0, width, horizon + 1);
  const random = scatter(7);
  for (let star = 0; star < palette.stars; star++) {
    const [depth, radius] = [random(), 0.5 + random()];
    context.globalAlpha = (1 - depth) * (0.3 + 0.7 * random());
    oval(context, [random() * width, depth * horizon * 0.65], radius, radius, palette.sun);
  }
  context.globalAlpha = 1;
  glow(context, sun, horizon * 1.1, horizon * 0.8, palette.halo);
  glow(context, sun, horizon * 0.2, horizon * 0.2, palette.halo);
  oval(context, sun, horizon * 0.062, horizon * 0.062, palette.sun);
}

/** @param {Context} context @param {Vista} vista */
function paintWater(context, { width, height, horizon, sun, palette }) {
  context.fillStyle = fade(context, horizon, height, palette.water);
  context.fillRect(0, horizon, width, height - horizon);
  context.globalAlpha = 0.55;
  glow(context, [sun[0], horizon + 0.25 * (height - horizon)], horizon * 0.4, 0.45 * (height - horizon), palette.halo);
  context.globalAlpha = 1;
}

/** A heap of soft puffs on a flat base. @param {Vista} vista @param {number} base @param {number} size @param {number} seed */
function paintCloud({ ratio, palette }, base, size, seed) {
  const random = scatter(seed);
  return cache({ left: -1.4 * size, top: base - 0.42 * size, width: 2.8 * size, height: 0.56 * size }, ratio, (context) => {
    for (let puff = 0; puff < 160; puff++) {
      const along = 2 * random() - 1;
      const heap = 1 - along * along;
      const radius = size * (0.05 + 0.09 * heap * random());
      glow(context, [along * size, base - random() ** 2 * heap * 0.26 * size], radius * 2.4, radius, palette.cloud);
    }
  });
}
