/** A mountain valley in autumn. */

/** @type {import("../landscape.js").Country} */
export const VALLEY = {
  horizon: 0.64,
  sun: [0.16, 0.44],
  ridges: [
    { seed: 17, height: 0.46, roughness: 0.6, trees: 0, foot: 0.65 },
    { seed: 6, height: 0.3, roughness: 0.5, trees: 0, foot: 0.68 },
    { seed: 27, height: 0.17, roughness: 0.34, trees: 0.05, foot: 0.73 },
    { seed: 9, height: 0.1, roughness: 0.2, trees: 0.11, foot: 0.79 },
    { seed: 40, height: 0.09, roughness: 0.1, trees: 0, foot: 0.83 },
  ],
  day: {
    sky: ["#74aee0", "#a5cdec", "#dae8f0", "#fdeedb"],
    sun: "#fffdf2",
    halo: "#fff3cfc0",
    cloud: "#ffffff38",
    stars: 0,
    hills: [["#f4f7fc", "#a9bcdc", "#b4c6de", "#d8e0e8"], ["#86a2c4", "#c3d3da"], ["#6b9a9c", "#b6cbb4"], ["#3f7466", "#84a57c"], ["#e0bd68", "#cfa552"]],
  },
  dusk: {
    sky: ["#0e1838", "#25315f", "#5c4c7e", "#c9858a"],
    sun: "#f4f0ff",
    halo: "#c9c4ff48",
    cloud: "#c9a5d018",
    stars: 170,
    hills: [["#b6a4c8", "#5f5a8e", "#5d5486", "#84688c"], ["#383f70", "#5c5480"], ["#263258", "#3f456c"], ["#15233e", "#253352"], ["#41394a", "#332e40"]],
  },
};
