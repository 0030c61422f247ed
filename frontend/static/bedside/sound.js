/** When to make which sound, and the button that turns it all off. */
import { element, mark, write } from "./elements.js";
import { chime, startAmbience } from "./instruments.js";
import { isWorking, momentOf } from "./moment.js";

/** @typedef {import("./link.js").View} View */
/**
 * @typedef {object} Sounds A scene's own.
 * @property {import("./instruments.js").Ambience} [ambience]
 * @property {(before: View, after: View) => string | undefined} [cue] Names a tune that the bridge does not ask for.
 */

/** Told apart by shape as well as pitch: rising, falling, low and repeated. */
const TUNES = {
  start: { hz: [392, 523, 659], gap_s: 0.16, ring_s: 0.9, volume: 0.22 },
  rest: { hz: [659, 494], gap_s: 0.42, ring_s: 1.6, volume: 0.2 },
  stop: { hz: [262, 262, 196], gap_s: 0.2, ring_s: 0.6, volume: 0.3 },
  finish: { hz: [392, 494, 587, 784], gap_s: 0.24, ring_s: 2, volume: 0.17 },
  silence: { hz: [740, 554, 740, 554], gap_s: 0.2, ring_s: 0.35, volume: 0.25 },
  message: { hz: [784, 988], gap_s: 0.14, ring_s: 0.7, volume: 0.15 },
  beat: { hz: [587], gap_s: 0, ring_s: 0.22, volume: 0.2 },
  offbeat: { hz: [440], gap_s: 0, ring_s: 0.16, volume: 0.1 },
  go: { hz: [523, 784], gap_s: 0.12, ring_s: 0.6, volume: 0.22 },
  done: { hz: [784, 523], gap_s: 0.2, ring_s: 0.9, volume: 0.18 },
  beep: { hz: [880], gap_s: 0, ring_s: 0.55, volume: 0.25 },
  hit: { hz: [1047], gap_s: 0, ring_s: 0.25, volume: 0.1 },
  late: { hz: [330, 311], gap_s: 0.11, ring_s: 0.3, volume: 0.28 },
};
const TUNE_OF_MOMENT = { active: TUNES.start, moving: TUNES.start, break: TUNES.rest, rest: TUNES.rest, paused: TUNES.stop };
const CUT_SHORT = new Set(["stopped", "fault"]);

export function createSound() {
  /** @type {?AudioContext} */
  let audio = null;
  /** @type {Sounds["ambience"]} */
  let ambience;
  /** @type {ReturnType<typeof startAmbience> | undefined} */
  let playing;
  /** @type {?View} */
  let previous = null;
  let on = false;
  let stir = 0;

  /** @param {boolean} wanted */
  function turn(wanted) {
    on = wanted;
    audio ??= new AudioContext();
    if (on) audio.resume();
    else audio.suspend();
    write("sound-label", on ? "Sound on" : "Sound off");
    mark("sound-icon", "href", on ? "#icon-sound" : "#icon-mute");
  }

  /** A browser allows sound only after a gesture, and Escape is not one. @param {Event} event */
  function onGesture(event) {
    if (audio || navigator.userActivation?.isActive === false) return;
    const pressesSwitch = event.type === "keydown" && event.target === element("sound") && [" ", "Enter"].includes(event.key);
    if (!pressesSwitch) turn(true);
  }

  /** @param {import("./instruments.js").Tune} [tune] */
  function play(tune) {
    if (on && tune) chime(audio, tune);
  }

  /** @param {Sounds["ambience"]} wanted */
  function surround(wanted) {
    if (wanted === ambience) return;
    ambience = wanted;
    playing?.stop();
    playing = wanted && startAmbience(audio, wanted);
  }

  element("sound").addEventListener("click", () => turn(!on));
  addEventListener("click", onGesture);
  addEventListener("keydown", onGesture);

  return {
    /** @param {number} latest How hard the scene is being stirred, 0 to 1. */
    follow(latest) {
      stir = latest;
    },
    /** @param {View} view @param {Sounds} sounds */
    hear(view, sounds) {
      if (on) surround(sounds.ambience);
      if (on) playing?.stir(isWorking(view) ? stir : 0);
      if (previous) play(tuneBetween(previous, view) ?? TUNES[sounds.cue?.(previous, view)]);
      previous = view;
    },
    warn() {
      if (on) playing?.stir(0);
      play(TUNES.silence);
    },
  };
}

/** One at a time, the most pressing. @param {View} before @param {View} after */
function tuneBetween(before, after) {
  if (after.ended && !before.ended) return CUT_SHORT.has(after.ended) ? TUNES.stop : TUNES.finish;
  const { cue } = after.scene;
  if (after.phase !== "paused" && cue?.count && cue.count !== before.scene.cue?.count) return TUNES[cue.sound];
  if (momentOf(after) !== momentOf(before)) return TUNE_OF_MOMENT[momentOf(after)];
  if (after.message && after.message !== before.message) return TUNES.message;
}
