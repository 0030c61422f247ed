/** A person seen from their right, whose forearm turns about the elbow. */
import { oval, placed, polar, shape, stroke } from "./painting.js";

/** @typedef {CanvasRenderingContext2D} Context */
/** @typedef {import("./painting.js").Point} Point */

const SHOULDER = [132, 196];
const UPPER_ARM = 168;
/** From the elbow to the middle of the fist. */
export const FOREARM = 196;

const DAY = { skin: "#c98d62", shade: "#b0754d", hair: "#3b2a28", shirt: "#f7f3ea", sleeve: "#e2694a", fold: "#e3dccd", trousers: "#2f4d6b", far: "#253e58" };
const DUSK = { skin: "#c48a66", shade: "#a46f52", hair: "#1d1622", shirt: "#ddd2d2", sleeve: "#d4603f", fold: "#c2b4bb", trousers: "#41598a", far: "#32466f" };

const FAR_LEG = new Path2D("M96 470h104q8 120-2 250l-12 262h-54q-14-150-6-262z");
const NEAR_LEG = new Path2D("M74 470h122q2 120-20 250l-26 270h-56q-14-160 2-270-34-130-22-250z");
const SHOES = new Path2D("M132 976h54q50 14 52 38H132zM92 984h58q52 16 54 40H90z");
const TORSO = new Path2D("M112 142q26 18 58 14 44 44 44 118-2 70-10 120l2 96q-66 18-134 0 0-46 12-96-22-80-20-150 2-70 48-102z");
const BACK = new Path2D("M112 142q-46 32-48 102-2 70 20 150-12 50-12 96l28 6q2-56 14-102-30-140-2-252z");
const NECK = new Path2D("M120 96h48l2 62q-32 8-58-14z");
const FACE = new Path2D("M150 14q46 2 48 46l11 25q1 5-10 8 0 16-4 27-6 15-34 9-58-14-59-62 2-50 48-53z");
const HAIR = new Path2D("M148 4q44-2 56 34-20 14-48 12-2 20-12 24-14-10-17 6 0 16-12 26-24-18-22-50 6-48 55-52z");
const SMILE = new Path2D("M181 101q7 6 16 4");
const UPPER = new Path2D(`M0-33q80-6 ${UPPER_ARM} 8a25 25 0 0 1 0 50Q80 39 0 33z`);
const SLEEVE = new Path2D("M0-42q46-2 92 3v78Q46 44 0 42a42 42 0 0 1 0-84z");
const LOWER = new Path2D(`M0-25q44-8 ${FOREARM - 34} 9l18-10q42-8 44 24-2 32-44 27l-18-9Q44 33 0 25a25 25 0 0 1 0-50z`);

/** @param {number} tilt Of the upper arm, forwards from hanging. @returns {Point} */
export function elbowAt(tilt) {
  return polar(SHOULDER, UPPER_ARM, bearing(tilt, 0));
}

/** The forearm's direction on the canvas. @param {number} tilt @param {number} bend_deg From a straight arm. */
export function bearing(tilt, bend_deg) {
  return Math.PI / 2 - tilt - (bend_deg * Math.PI) / 180;
}

/**
 * The top of the head is at y = 0, and the hips at 490. The legs go on below, behind the buttons.
 * @param {Context} context @param {boolean} dark @param {number} tilt @param {number} bend_deg
 */
export function drawPerson(context, dark, tilt, bend_deg) {
  const colours = dark ? DUSK : DAY;
  oval(context, [160, 1020], 130, 18, "#0b243230");
  shape(context, FAR_LEG, colours.far);
  shape(context, NEAR_LEG, colours.trousers);
  shape(context, SHOES, colours.shirt);
  shape(context, NECK, colours.shade);
  shape(context, TORSO, colours.shirt);
  shape(context, BACK, colours.fold);
  shape(context, FACE, colours.skin);
  shape(context, HAIR, colours.hair);
  oval(context, [139, 82], 9, 12, colours.shade);
  oval(context, [182, 68], 3.5, 4.5, colours.hair);
  context.strokeStyle = colours.hair;
  context.lineWidth = 2.5;
  context.stroke(SMILE);

  placed(context, SHOULDER, bearing(tilt, 0), () => {
    shape(context, UPPER, colours.skin);
    shape(context, SLEEVE, colours.sleeve);
  });
  placed(context, elbowAt(tilt), bearing(tilt, bend_deg), () => {
    shape(context, LOWER, colours.skin);
    for (const y of [-11, 1, 13]) stroke(context, [[FOREARM + 6, y], [FOREARM + 22, y]], colours.shade, 2.5);
  });
}
