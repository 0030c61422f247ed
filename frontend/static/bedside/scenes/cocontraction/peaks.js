/** Peaks that rise from the morning mist, in colours that leave red, green and blue to the task. */

/** @type {import("../landscape.js").Country} */
export const PEAKS = {
  horizon: 0.66,
  sun: [0.84, 0.52],
  ridges: [
    { seed: 29, height: 0.3, roughness: 0.56, trees: 0, foot: 0.67 },
    { seed: 13, height: 0.24, roughness: 0.52, trees: 0, foot: 0.74 },
    { seed: 37, height: 0.2, roughness: 0.46, trees: 0, foot: 0.82 },
    { seed: 2, height: 0.18, roughness: 0.36, trees: 0.05, foot: 0.9 },
  ],
  day: {
    sky: ["#8fb4e6", "#bccbee", "#ead9e8", "#ffe9d0"],
    sun: "#fffdf2",
    halo: "#fff0d0c8",
    cloud: "#ffffff38",
    stars: 0,
    hills: [["#bdb7dc", "#f3e0dc"], ["#9fa3d2", "#e0d4e2"], ["#7d8bc0", "#c3c2dc"], ["#566da0", "#93a0c6"]],
  },
  dusk: {
    sky: ["#0c1433", "#1e2857", "#443c74", "#a06c8a"],
    sun: "#f4f0ff",
    halo: "#c9c4ff48",
    cloud: "#c9a5d016",
    stars: 220,
    hills: [["#484478", "#7c5e88"], ["#333868", "#5a4e7c"], ["#232c56", "#3d3e6a"], ["#141d3c", "#242b50"]],
  },
};
