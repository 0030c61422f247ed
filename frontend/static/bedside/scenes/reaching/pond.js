/** Clear water over pebbles, with lilies round its edge. */
import { TURN, cache, fade, fill, glow, oval, placed, polar, ring, sample, scatter, stroke } from "../painting.js";

/** @typedef {CanvasRenderingContext2D} Context */

export const DAY = {
  water: ["#5db4bd", "#3c98ad", "#2a7c9b"],
  light: "#c9f3e690",
  pebbles: ["#d9f0e022", "#0f577518"],
  ripple: "#ffffff22",
  shadow: "#0a3a5038",
  leaf: ["#58a566", "#86c581"],
  petal: ["#f3a9c0", "#fff0f3"],
  lane: "#ffffff30",
  trail: "#e9f2f2c0",
};

/** @type {typeof DAY} */
export const DUSK = {
  water: ["#233a68", "#182c54", "#0f1e3c"],
  light: "#6f7fc058",
  pebbles: ["#9fb0e010", "#050a1c20"],
  ripple: "#b9c3f016",
  shadow: "#050a1c50",
  leaf: ["#275c54", "#3f7f6a"],
  petal: ["#b57c9f", "#e8cbd9"],
  lane: "#b9c8ff20",
  trail: "#c5cfe6a0",
};

/** Shares of the screen's longer and shorter sides, the radius as a share of the shorter, and whether it flowers. */
const LILIES = [
  [0.03, 0.2, 0.085, true], [0.1, 0.31, 0.05], [0.015, 0.39, 0.06], [0.04, 0.66, 0.07], [0.115, 0.74, 0.042, true], [0.01, 0.8, 0.05],
  [0.98, 0.22, 0.06], [0.92, 0.14, 0.04], [0.975, 0.52, 0.05], [0.95, 0.68, 0.088, true], [0.875, 0.77, 0.046],
];

/** @param {import("../../stage.js").Surface} surface @param {typeof DAY} palette */
export function paintPond({ width, height, ratio }, palette) {
  const size = Math.min(width, height);
  return cache({ left: 0, top: 0, width, height }, ratio, (context) => {
    context.fillStyle = fade(context, 0, height, palette.water);
    context.fillRect(0, 0, width, height);
    glow(context, [0.4 * width, 0.35 * height], 0.7 * width, 0.7 * height, palette.light);
    const random = scatter(5);
    for (let pebble = 0; pebble < 420; pebble++) {
      const [angle, out, radius] = [random() * TURN, 0.8 - 0.5 * random() ** 1.6, size * (0.008 + 0.022 * random())];
      const centre = [width * (0.5 + out * Math.cos(angle)), height * (0.5 + out * Math.sin(angle))];
      placed(context, centre, random() * TURN, () => oval(context, [0, 0], radius, 0.7 * radius, palette.pebbles[pebble % 2]));
    }
    // They keep to the short sides, where they cannot be taken for the rectangle's pads.
    for (const [along, across, share, flowers] of LILIES) {
      const centre = width < height ? [across * width, (0.02 + 0.88 * along) * height] : [along * width, across * height];
      const radius = share * size;
      for (const out of [1.25, 1.6]) ring(context, centre, out * radius, palette.ripple, 2);
      drawPad(context, palette, centre, radius, random() * TURN);
      if (flowers) paintFlower(context, palette, centre, 0.62 * radius);
    }
  });
}

/** @param {Context} context @param {typeof DAY} palette @param {number[]} centre @param {number} radius @param {number} notch Its direction. */
export function drawPad(context, { leaf, shadow }, [x, y], radius, notch) {
  const edge = sample(36, (t) => polar([x, y], radius, notch + 0.16 + t * (TURN - 0.32)));
  oval(context, [x + 0.08 * radius, y + 0.14 * radius], radius, radius, shadow);
  fill(context, [[x, y], ...edge], leaf[0]);
  for (let vein = 1; vein < 9; vein++) stroke(context, [[x, y], polar([x, y], 0.8 * radius, notch + (vein * TURN) / 9)], leaf[1], 0.03 * radius);
  stroke(context, edge, leaf[1], 0.06 * radius);
}

/** @param {Context} context @param {typeof DAY} palette @param {number[]} centre @param {number} radius */
function paintFlower(context, { petal }, centre, radius) {
  petal.forEach((colour, layer) => {
    const length = radius * (0.5 - 0.16 * layer);
    for (let each = 0; each < 9; each++) {
      placed(context, centre, ((each + layer / 2) * TURN) / 9, () => oval(context, [length, 0], length, 0.4 * length, colour));
    }
  });
  oval(context, centre, 0.17 * radius, 0.17 * radius, "#f2c14e");
}
