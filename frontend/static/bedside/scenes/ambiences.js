/** What a place sounds like. */

/** @type {import("../instruments.js").Ambience} */
export const WATER = { hz: [350, 1100], volume: [0.07, 0.57], waves: [[0.23, 350], [1.7, 160], [6.1, 110]] };

/** Quiet enough never to hide a beat. @type {import("../instruments.js").Ambience} */
export const WIND = { hz: [240, 620], volume: [0.05, 0.2], waves: [[0.09, 500], [0.31, 180]] };
