/** Draws each `exhibit-plot` as it comes into view, whenever it was put on the page. The server describes the plots. */
import { colour, onLookChange } from "./theme.js";

const PLOTLY = new URL("../../plotly/plotly.min.js", import.meta.url);
const TOKEN = /^--([a-z-]+)\/([\d.]+)$/;
/** Dragging zooms with a mouse. With a finger it scrolls the page. */
const dragmode = matchMedia("(pointer: fine)").matches && "zoom";

/** @type {Promise<unknown> | undefined} */
let loading;

/** Plotly is large, so a page without it fetches it only when there is something to draw. */
function plotly() {
  loading ??= globalThis.Plotly ? Promise.resolve() : new Promise((onload) => {
    document.head.append(Object.assign(document.createElement("script"), { src: PLOTLY, onload }));
  });
  return loading;
}

/** @param {string} key @param {unknown} value */
function themed(key, value) {
  const token = key.endsWith("color") && TOKEN.exec(value);
  return token ? colour(token[1], Number(token[2])) : value;
}

/** @param {HTMLElement} target */
async function draw(target) {
  await plotly();
  if (!target.isConnected) return;
  const { data, layout } = JSON.parse(target.dataset.plot, themed);
  const size = { width: target.clientWidth, height: target.clientHeight };
  Plotly.react(target, data, { ...layout, ...size, dragmode }, { displayModeBar: false, showTips: false });
}

const awaited = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      awaited.unobserve(target);
      draw(target);
    }
  },
  { rootMargin: "300px" },
);

const plots = () => document.querySelectorAll("exhibit-plot");

customElements.define(
  "exhibit-plot",
  class extends HTMLElement {
    connectedCallback() {
      awaited.observe(this);
    }

    disconnectedCallback() {
      awaited.unobserve(this);
      globalThis.Plotly?.purge(this);
    }
  },
);
onLookChange(() => plots().forEach((target) => awaited.observe(target)));
addEventListener("beforeprint", () => plots().forEach(draw));
