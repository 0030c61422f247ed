/** A still country under drifting clouds, behind a scene's subject. */
import { fade, shape } from "./painting.js";
import { outline } from "./ridge.js";
import { paintSky } from "./sky.js";

/** @typedef {import("./sky.js").Light & {hills: string[][]} & Record<string, any>} Palette Each ridge's top and foot. */
/** @typedef {import("./sky.js").Vista & {palette: Palette}} Vista */
/**
 * @typedef {object} Country
 * @property {number} horizon A share of the screen's height.
 * @property {number[]} sun Shares of the width, and of the sky.
 * @property {(import("./ridge.js").Ridge & {foot: number})[]} ridges From far to near. `foot` is a share of the height.
 * @property {Palette} day
 * @property {Palette} dusk
 * @property {(context: CanvasRenderingContext2D, vista: Vista) => void} [paintForeground]
 */

/** @param {Country} country */
export function createLandscape(country) {
  const drift = { time_s: 0, travelled_m: 0 };
  let drawSky;

  return {
    /** @param {import("../stage.js").Surface} surface */
    prepare(surface) {
      const horizon = Math.round(country.horizon * surface.height);
      const sun = [country.sun[0] * surface.width, country.sun[1] * horizon];
      const vista = { ...surface, horizon, sun, palette: surface.dark ? country.dusk : country.day };
      drawSky = paintSky(vista, (context) => {
        country.ridges.forEach((ridge, index) => paintRidge(context, vista, ridge, vista.palette.hills[index]));
        country.paintForeground?.(context, vista);
      });
    },

    /** @param {CanvasRenderingContext2D} context @param {import("../stage.js").Frame} frame */
    draw(context, { step_s, still }) {
      if (!still) drift.time_s += step_s;
      drawSky(context, drift);
    },
  };
}

/** @param {CanvasRenderingContext2D} context @param {Vista} vista @param {Country["ridges"][0]} ridge @param {string[]} colours */
function paintRidge(context, { width, height, horizon, palette }, ridge, colours) {
  const land = outline(ridge, Math.max(width, 3 * horizon), horizon);
  const colour = fade(context, -ridge.height * horizon, 0, colours);
  context.save();
  context.translate(0, Math.round(ridge.foot * height));
  shape(context, land, colour);
  if (!palette.water) context.fillRect(0, -1, width, height);
  context.restore();
}
