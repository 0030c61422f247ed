/** Rolling fields, with trees and wild flowers. */
import { oval, scatter, stroke } from "../painting.js";

/** @type {import("../landscape.js").Country} */
export const MEADOW = {
  horizon: 0.62,
  sun: [0.8, 0.5],
  ridges: [
    { seed: 8, height: 0.24, roughness: 0.42, trees: 0, foot: 0.63 },
    { seed: 31, height: 0.17, roughness: 0.25, trees: 0.03, foot: 0.67 },
    { seed: 14, height: 0.16, roughness: 0.12, trees: 0, foot: 0.74 },
    { seed: 3, height: 0.15, roughness: 0.08, trees: 0, foot: 0.82 },
  ],
  day: {
    sky: ["#6db3e2", "#9dcfec", "#d2e9ef", "#fdf1d6"],
    sun: "#fffdf2",
    halo: "#fff3cfc0",
    cloud: "#ffffff40",
    stars: 0,
    hills: [["#9dbdd0", "#cfe2dc"], ["#74a994", "#aed0a6"], ["#8dbd72", "#b9d68a"], ["#66a558", "#7fb662"]],
    leaves: ["#3f7f58", "#58986a"],
    trunk: "#6b4a36",
    stem: "#4c8c4a",
    petals: ["#ffffff", "#ffd95e", "#f08c7a", "#c9b6f2"],
  },
  dusk: {
    sky: ["#101a3a", "#283563", "#6d5580", "#e69c76"],
    sun: "#ffeed2",
    halo: "#ffc79660",
    cloud: "#e9959a1c",
    stars: 150,
    hills: [["#4d4a78", "#8b6882"], ["#2d3d5e", "#4c4f6c"], ["#214150", "#2f4f58"], ["#15323a", "#1a3a3e"]],
    leaves: ["#132c38", "#1c3b45"],
    trunk: "#121e28",
    stem: "#2a5450",
    petals: ["#9fb0c4", "#e8c878", "#a87888", "#8880b8"],
  },
  paintForeground(context, vista) {
    for (const [across, foot, size] of [[0.1, 0.735, 0.1], [0.17, 0.745, 0.065], [0.84, 0.73, 0.06], [0.92, 0.75, 0.115]]) {
      paintTree(context, vista.palette, across * vista.width, foot * vista.height, size * Math.min(vista.height, vista.width));
    }
    paintFlowers(context, vista);
  },
};

/** @param {CanvasRenderingContext2D} context @param {import("../landscape.js").Palette} palette @param {number} x @param {number} foot @param {number} size */
function paintTree(context, { leaves, trunk }, x, foot, size) {
  oval(context, [x - 0.15 * size, foot], 0.6 * size, 0.06 * size, "#0b243220");
  stroke(context, [[x, foot], [x, foot - 0.7 * size]], trunk, 0.1 * size);
  for (const [right, up, radius, lit] of [[-0.3, 0.72, 0.36, 0], [0.3, 0.7, 0.34, 0], [-0.05, 1.05, 0.42, 0], [0.16, 1.04, 0.3, 1], [0.36, 0.78, 0.22, 1]]) {
    oval(context, [x + right * size, foot - up * size], radius * size, radius * size, leaves[lit]);
  }
}

/** @param {CanvasRenderingContext2D} context @param {import("../landscape.js").Vista} vista */
function paintFlowers(context, { width, height, palette }) {
  const random = scatter(19);
  for (let flower = 0; flower < width / 5; flower++) {
    const near = random() ** 1.6;
    const [x, y, size] = [random() * width, height * (0.765 + 0.235 * near), height * (0.0016 + 0.006 * near)];
    stroke(context, [[x, y], [x + size * (random() - 0.5) * 2, y + 4.5 * size]], palette.stem, size * 0.4);
    oval(context, [x, y], size, size * 0.8, palette.petals[flower % palette.petals.length]);
  }
}
