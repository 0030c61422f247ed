/**
 * The canvas: loads the protocol's scene, sizes it, mirrors it and draws it every frame.
 *
 * A protocol's scene is `scenes/<protocol>.js`. It exports `createScene()`, its `sounds` (see sound.js) and whatever
 * `wording` it has of its own (see wording.js). It draws for the right arm, and so draws no words.
 */
import { element } from "./elements.js";
import { Playback } from "./playback.js";
import { Room } from "./room.js";
import { PLAIN_WORDING } from "./wording.js";

/** @typedef {import("./link.js").View} View */
/** @typedef {{width: number, height: number, ratio: number, dark: boolean}} Surface CSS pixels, and device pixels to each. */
/**
 * @typedef {object} Frame
 * @property {?View} view Null until the rig is first heard.
 * @property {number} step_s Time since the last frame.
 * @property {boolean} still The patient prefers reduced motion: move only the hand and what it must follow.
 */
/**
 * @typedef {object} Scene
 * @property {(surface: Surface) => void} prepare Paints what can be cached; called again when size or theme changes.
 * @property {(context: CanvasRenderingContext2D, frame: Frame) => number} draw Covers the whole canvas, in CSS pixels.
 *   Returns the stir, 0 to 1, for the sound.
 * @property {Subject} [subject]
 * @property {string[]} [flowing] The keys of `view.scene` that move on smoothly, and so are kept in step with the hand.
 */
/**
 * @typedef {object} Subject What the patient must see. It is drawn last, scaled to fit between the page's cards.
 * @property {number} width In units of its own.
 * @property {number} height
 * @property {boolean} [floats] Otherwise it stands as low as it can.
 * @property {(context: CanvasRenderingContext2D, frame: Frame) => void} draw
 */

const WELCOME_SCENE = "rowing";
const MAX_RATIO = 2;
const MAX_STEP_S = 0.1;

/** @param {(stir: number) => void} onStir */
export function createStage(onStir) {
  const canvas = /** @type {HTMLCanvasElement} */ (element("scene"));
  const context = canvas.getContext("2d", { alpha: false });
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  const playback = new Playback();
  /** @type {?Scene} */
  let scene = null;
  let room = new Room();
  let wording = PLAIN_WORDING;
  /** @type {import("./sound.js").Sounds} */
  let sounds = {};
  let protocol = "";
  let preparedFor = "";
  let lastMs = 0;

  /** @param {string} name */
  async function load(name) {
    if (name === protocol) return;
    protocol = name;
    const module = await import(`./scenes/${encodeURIComponent(name)}.js`).catch(console.error);
    if (name !== protocol) return;
    scene = module?.createScene() ?? null;
    room = new Room();
    wording = { ...PLAIN_WORDING, ...module?.wording };
    sounds = module?.sounds ?? {};
    preparedFor = "";
    canvas.hidden = !scene;
    canvas.dataset.scene = scene ? name : "";
  }

  /** @returns {Surface} */
  function prepare() {
    const ratio = Math.min(devicePixelRatio, MAX_RATIO);
    const surface = { width: innerWidth, height: innerHeight, ratio, dark: dark.matches };
    const key = Object.values(surface).join();
    if (key !== preparedFor) {
      preparedFor = key;
      canvas.width = Math.round(surface.width * ratio);
      canvas.height = Math.round(surface.height * ratio);
      scene.prepare(surface);
    }
    return surface;
  }

  /** @param {number} nowMs */
  function drawFrame(nowMs) {
    requestAnimationFrame(drawFrame);
    const step_s = Math.min((nowMs - lastMs) / 1000, MAX_STEP_S);
    lastMs = nowMs;
    if (!scene || step_s <= 0) return;
    const { ratio } = prepare();
    const view = playback.at(nowMs, scene.flowing);
    if (view?.side === "left") context.setTransform(-ratio, 0, 0, ratio, canvas.width, 0);
    else context.setTransform(ratio, 0, 0, ratio, 0, 0);
    const frame = { view, step_s, still: still.matches };
    context.lineCap = context.lineJoin = "round";
    onStir(scene.draw(context, frame));
    if (!scene.subject) return;
    const { x, y, scale } = room.follow(scene.subject, frame);
    context.transform(scale, 0, 0, scale, x, y);
    scene.subject.draw(context, frame);
  }

  load(WELCOME_SCENE);
  requestAnimationFrame(drawFrame);

  return {
    /** @param {View} view */
    show(view) {
      playback.add(view, performance.now());
      load(view.protocol ?? WELCOME_SCENE);
    },
    wording: () => wording,
    sounds: () => sounds,
  };
}
