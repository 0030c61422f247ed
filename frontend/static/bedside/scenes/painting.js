/** Canvas strokes that any scene can use. */

/** @typedef {CanvasRenderingContext2D} Context */
/** @typedef {number[]} Point Screen x and y, in CSS pixels. */
/** @typedef {{left: number, top: number, width: number, height: number}} Box */
/** @typedef {(context: Context, right?: number, down?: number) => void} Layer Draws itself, shifted by so many pixels. */

export const TURN = 2 * Math.PI;

/**
 * Paints part of the screen once, to be copied every frame.
 * @param {Box} box @param {number} ratio @param {(context: Context) => void} paint In the screen's coordinates.
 * @returns {Layer}
 */
export function cache(box, ratio, paint) {
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(box.width * ratio) || 1;
  canvas.height = Math.ceil(box.height * ratio) || 1;
  const snap = (length) => Math.round(length * ratio) / ratio;
  const [left, top] = [snap(box.left), snap(box.top)];
  const brush = canvas.getContext("2d");
  brush.scale(ratio, ratio);
  brush.translate(-left, -top);
  brush.lineCap = brush.lineJoin = "round";
  paint(brush);
  return (context, right = 0, down = 0) => {
    // Pixel for pixel: sharper than resampling, and ten times faster without a graphics card.
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, snap(left + right), snap(top + down), canvas.width / ratio, canvas.height / ratio);
  };
}

/** @param {Context} context @param {Point[]} points @param {string | CanvasGradient} colour */
export function fill(context, points, colour) {
  trace(context, points);
  context.fillStyle = colour;
  context.fill();
}

/** @param {Context} context @param {Point[]} points @param {string | CanvasGradient} colour @param {number} width */
export function stroke(context, points, colour, width) {
  trace(context, points);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

/** @param {Context} context @param {Point} centre @param {number} across @param {number} down Radii. @param {string} colour */
export function oval(context, [x, y], across, down, colour) {
  context.beginPath();
  context.ellipse(x, y, across, down, 0, 0, TURN);
  context.fillStyle = colour;
  context.fill();
}

/** @param {Context} context @param {Path2D} path @param {string | CanvasGradient} colour */
export function shape(context, path, colour) {
  context.fillStyle = colour;
  context.fill(path);
}

/**
 * A circle's line, or a part of it. Angles run clockwise from the right.
 * @param {Context} context @param {Point} centre @param {number} radius @param {string} colour @param {number} width
 */
export function ring(context, [x, y], radius, colour, width, from = 0, to = TURN) {
  context.beginPath();
  context.arc(x, y, radius, Math.min(from, to), Math.max(from, to));
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

/** Paints about another origin. @param {Context} context @param {Point} origin @param {number} angle Clockwise. @param {() => void} paint */
export function placed(context, [x, y], angle, paint, scale = 1) {
  context.save();
  context.translate(x, y);
  context.rotate(angle);
  context.scale(scale, scale);
  paint();
  context.restore();
}

/** @param {Point} centre @param {number} radius @param {number} angle Clockwise from the right. @returns {Point} */
export function polar([x, y], radius, angle) {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

/** A soft light or cloud. @param {Context} context @param {Point} centre @param {number} across @param {number} down @param {string} colour #rrggbbaa */
export function glow(context, [x, y], across, down, colour) {
  const gradient = context.createRadialGradient(0, 0, 0, 0, 0, 1);
  const opacity = parseInt(colour.slice(7), 16);
  for (const [at, share] of [[0, 1], [0.25, 0.7], [0.5, 0.3], [0.75, 0.07], [1, 0]]) {
    gradient.addColorStop(at, colour.slice(0, 7) + Math.round(opacity * share).toString(16).padStart(2, "0"));
  }
  context.save();
  context.transform(across, 0, 0, down, x, y);
  context.fillStyle = gradient;
  context.fillRect(-1, -1, 2, 2);
  context.restore();
}

/** Evenly spaced colours, from top to bottom. @param {Context} context @param {number} top @param {number} bottom @param {string[]} colours */
export function fade(context, top, bottom, colours) {
  const gradient = context.createLinearGradient(0, top, 0, bottom);
  colours.forEach((colour, index) => gradient.addColorStop(index / (colours.length - 1), colour));
  return gradient;
}

/** Evaluates a curve at even steps from 0 to 1. @template T @param {number} steps @param {(t: number) => T} curve */
export function sample(steps, curve) {
  return Array.from({ length: steps + 1 }, (_, step) => curve(step / steps));
}

/** Repeatable numbers from 0 to 1, so that a resize keeps the landscape (Park and Miller's generator). @param {number} seed */
export function scatter(seed) {
  let state = seed * 104729;
  return () => (state = (state * 16807) % 2147483647) / 2147483647;
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/** The remainder that is never negative. @param {number} value @param {number} period */
export function wrap(value, period) {
  return ((value % period) + period) % period;
}

/** @param {Context} context @param {Point[]} points */
function trace(context, points) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}
