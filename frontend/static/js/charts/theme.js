/** What all charts share: the page's colours, and a calm layout. */

const dark = matchMedia("(prefers-color-scheme: dark)");
/** @type {Map<string, string[]>} */
const resolved = new Map();
dark.addEventListener("change", () => resolved.clear());

/** @type {WeakMap<HTMLElement, string>} */
const frames = new WeakMap();
const LINES_ONLY = { transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

/** Muscles differ by dash as well as colour. */
const MUSCLE_TOKENS = ["accent", "simulated", "muted", "good", "danger"];
const MUSCLE_DASHES = ["", "6 2", "2 2", "8 2 2 2"];

/** A design token as Plotly can read it. @param {string} token */
export function colour(token, alpha = 1) {
  if (!resolved.has(token)) {
    const probe = document.body.appendChild(document.createElement("span"));
    probe.style.color = `var(--${token})`;
    resolved.set(token, getComputedStyle(probe).color.match(/[\d.]+/g).slice(0, 3));
    probe.remove();
  }
  return `rgba(${resolved.get(token)},${alpha})`;
}

/** @param {number} index */
export const muscleStyle = (index) => ({
  token: MUSCLE_TOKENS[index % MUSCLE_TOKENS.length],
  dashes: MUSCLE_DASHES[index % MUSCLE_DASHES.length],
});

/** Plotly reads tags and links in its texts. @param {string} text */
export const literal = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** @param {string} title @param {object} [more] */
export const axis = (title, more) => ({
  title: { text: title, standoff: 6 },
  gridcolor: colour("line", 0.6),
  ticklabelstandoff: 5,
  zeroline: false,
  fixedrange: true,
  ...more,
});

/** @param {HTMLElement} target @param {object[]} traces @param {object} layout */
export function plot(target, traces, layout, { still = false } = {}) {
  const shared = {
    width: target.clientWidth,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: colour("muted") },
    hoverlabel: { bgcolor: colour("card"), bordercolor: colour("edge"), font: { color: colour("ink") } },
    margin: { l: 56, r: 16, t: 8, b: 42 },
    showlegend: false,
  };
  const frame = still ? JSON.stringify([shared, layout, traces.length]) : "";
  if (frame && frames.get(target) === frame) Plotly.animate(target, { data: traces }, LINES_ONLY);
  else Plotly.react(target, traces, { ...shared, ...layout }, { displayModeBar: false, staticPlot: still });
  frames.set(target, frame);
}

/** Calls `redraw` when the theme or the window's size changes. @param {() => void} redraw */
export function onLookChange(redraw) {
  dark.addEventListener("change", redraw);
  addEventListener("resize", redraw);
}
