/** A beach under a wide sky. */
import { TURN, fade, fill, sample, scatter, stroke } from "../painting.js";

/** @type {import("../landscape.js").Country} */
export const COAST = {
  horizon: 0.66,
  sun: [0.88, 0.36],
  ridges: [{ seed: 12, height: 0.05, roughness: 0.5, trees: 0, foot: 0.66 }],
  day: {
    sky: ["#4f9fdc", "#7fc0ea", "#b9e0f2", "#f3f3e2"],
    sun: "#fffdf2",
    halo: "#fff3cfa0",
    cloud: "#ffffff34",
    stars: 0,
    hills: [["#9cbcd0", "#bcd6dc"]],
    water: ["#4b9fc0", "#63c0c6", "#a9e2d4", "#a9e2d4", "#a9e2d4"],
    foam: "#ffffff",
    sand: ["#e6cf9f", "#f6e6bf", "#efd9a8"],
    grass: "#7f9d5c",
    sail: "#ffffff",
  },
  dusk: {
    sky: ["#0f1a3e", "#24356c", "#65548a", "#ee9f7c"],
    sun: "#ffeed2",
    halo: "#ffc79650",
    cloud: "#e9959a18",
    stars: 160,
    hills: [["#5c4f7c", "#8a6584"]],
    water: ["#a8768a", "#3f4478", "#2c4468", "#2c4468", "#2c4468"],
    foam: "#b9b0d8",
    sand: ["#3c3a58", "#524863", "#3f3850"],
    grass: "#1c2738",
    sail: "#d8c4d4",
  },
  paintForeground(context, vista) {
    paintSea(context, vista);
    paintBeach(context, vista);
  },
};

/** @param {CanvasRenderingContext2D} context @param {import("../landscape.js").Vista} vista */
function paintSea(context, { width, height, horizon, palette }) {
  const random = scatter(4);
  for (let crest = 0; crest < 110; crest++) {
    const near = random();
    const [x, y] = [random() * width, horizon + 3 + near * 0.11 * height];
    stroke(context, [[x, y], [x + 8 + 60 * near * random(), y]], `${palette.foam}55`, 0.8 + 1.4 * near);
  }
  for (const [across, share] of [[0.24, 0.03], [0.29, 0.019]]) {
    const [x, y, size] = [across * width, horizon + 0.5 * share * height, share * height];
    fill(context, [[x, y - size], [x + 0.5 * size, y - 0.1 * size], [x - 0.35 * size, y - 0.1 * size]], palette.sail);
    stroke(context, [[x - 0.35 * size, y + 0.04 * size], [x + 0.45 * size, y + 0.04 * size]], "#2c4d70", 0.14 * size);
  }
}

/** @param {CanvasRenderingContext2D} context @param {import("../landscape.js").Vista} vista */
function paintBeach(context, { width, height, palette }) {
  const shore = (level, phase) =>
    sample(80, (t) => [t * width, height * (level - 0.025 * Math.cos(TURN * t) + 0.004 * Math.sin(TURN * 4.5 * t + phase))]);
  const below = (edge) => [...edge, [width, height], [0, height]];
  fill(context, below(shore(0.752, 2)), `${palette.foam}44`);
  fill(context, below(shore(0.764, 1)), `${palette.foam}dd`);
  fill(context, below(shore(0.772, 0)), fade(context, 0.75 * height, height, palette.sand));
  const random = scatter(21);
  for (const [across, level] of [[0.03, 0.8], [0.075, 0.815], [0.9, 0.812], [0.96, 0.795]]) {
    for (let blade = 0; blade < 16; blade++) {
      const [lean, tall] = [2 * random() - 1, height * (0.025 + 0.035 * random())];
      stroke(context, sample(5, (t) => [across * width + lean * tall * (0.2 + 0.6 * t * t), level * height - t * tall]), palette.grass, 1.8);
    }
  }
}
