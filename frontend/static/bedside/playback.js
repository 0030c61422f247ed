/** Turns 30 views a second into a view for any instant, by running slightly behind the rig. */

/** Two views' worth, so that one late view causes no stutter. */
const DELAY_MS = 70;
const KEPT = 8;

/** @typedef {import("./link.js").View} View */

export class Playback {
  /** @type {{at: number, view: View}[]} */
  #arrivals = [];

  /** @param {View} view @param {number} nowMs */
  add(view, nowMs) {
    this.#arrivals.push({ at: nowMs, view });
    if (this.#arrivals.length > KEPT) this.#arrivals.shift();
  }

  /**
   * The hand, the time and the scene are all of one instant, or a target would seem to run ahead of the hand.
   * @param {number} nowMs @param {string[]} flowing The scene's keys to interpolate. @returns {?View}
   */
  at(nowMs, flowing = []) {
    const then = nowMs - DELAY_MS;
    const latest = this.#arrivals.at(-1)?.view ?? null;
    const index = this.#arrivals.findIndex(({ at }) => at > then);
    if (index < 1) return latest;
    const [before, after] = [this.#arrivals[index - 1], this.#arrivals[index]];
    const [from, to] = [before.view, after.view];
    if (from.protocol !== latest.protocol) return latest;
    const share = (then - before.at) / (after.at - before.at);
    const scene = { ...from.scene };
    for (const key of flowing) scene[key] = blend(from.scene[key], to.scene[key], share);
    return { ...latest, scene, hand: blend(from.hand, to.hand, share), active_s: blend(from.active_s, to.active_s, share) };
  }
}

/** Of numbers, or lists of them. With either missing, it is the first. @param {any} from @param {any} to @param {number} share */
function blend(from, to, share) {
  if (Array.isArray(from) && Array.isArray(to)) return from.map((value, axis) => blend(value, to[axis], share));
  return typeof from === "number" && typeof to === "number" ? from + share * (to - from) : from;
}
