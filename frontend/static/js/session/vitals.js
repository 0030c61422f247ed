/** The large figures, and each muscle's quality badge. */
import { muscleStyle } from "../charts/theme.js";
import { clock, element, make, trimmed, write } from "../page.js";

const LIMB = {
  unjudged: ["Not started", "off", "It is judged once the exercise begins"],
  baseline: ["Baseline", "waiting", "Collecting each muscle's fresh spectrum"],
  fresh: ["Fresh", "good", ""],
  fatigued: ["Fatigued", "warn", ""],
  no_signal: ["No signal", "danger", "Check the electrodes and the amplifier"],
};
const QUALITY = { good: "Good", gap: "Gaps", flat: "Flat", clipped: "Clipped", hum: "Mains hum" };

/**
 * @param {import("./history.js").History} history
 * @param {{limb: string, gauges?: Record<string, number>, level_percent: ?number, support_n: number, active_s: number,
 *   repetitions: number, quality: string[]}} now
 * @param {string} phase In words.
 */
export function showVitals(history, now, phase) {
  const [word, tone, detail] = LIMB[now.limb];
  const states = history.windowAt(now.active_s)?.muscles ?? [];
  element("limb").className = `card ${tone}`;
  write("limb-word", word);
  write("limb-detail", detail || graded(history.muscles, states));
  for (const { key, decimals } of history.panel.gauges) {
    const value = now.gauges?.[key] ?? now[key];
    document.querySelector(`[data-gauge="${key}"]`).textContent = value?.toFixed(decimals).replace(/^-(?=.*[1-9])/, "−").replace("-", "") ?? "–";
  }
  const support = now.support_n >= 0.5 ? ` · ${now.support_n.toFixed(0)} N support` : "";
  write("level", now.level_percent === null || !history.panel.level ? "" : `Level ${trimmed(now.level_percent)}${history.panel.level}${support}`);
  write("time", clock(now.active_s));
  write("phase", phase);
  write("repetitions", String(now.repetitions));
  write("pace", now.active_s >= 20 ? `${((60 * now.repetitions) / now.active_s).toFixed(1)} a minute` : "");
  element("replayed").hidden = history.signal?.origin !== "replayed";
  showQuality(history.muscles, now.quality);
}

/**
 * The detector's graded value, for the flagged muscles or else for the one that has fallen most.
 * @param {string[]} names @param {import("./history.js").MuscleWindow[]} states
 */
function graded(names, states) {
  const judged = states.map((state, index) => ({ ...state, name: names[index] })).filter(({ drop_percent }) => drop_percent !== null);
  judged.sort((first, second) => second.drop_percent - first.drop_percent);
  const tired = judged.filter(({ state }) => state === "fatigued");
  const inWords = ({ name, drop_percent }) => `${name} ${Math.abs(drop_percent).toFixed(1)}% ${drop_percent < 0 ? "over" : "under"} baseline`;
  return (tired.length ? tired : judged.slice(0, 1)).map(inWords).join(" · ");
}

/** @param {string[]} muscles @param {string[]} quality */
function showQuality(muscles, quality) {
  const list = element("quality");
  const shown = JSON.stringify([muscles, quality]);
  if (list.dataset.shown === shown) return;
  list.dataset.shown = shown;
  const badge = (cause) => (cause ? make("span", `badge ${cause === "good" ? "good" : "danger"}`, QUALITY[cause]) : "");
  list.replaceChildren(...muscles.map((name, index) => make("li", "", swatch(index), name, badge(quality[index]))));
}

/** @param {number} index */
function swatch(index) {
  const { token, dashes } = muscleStyle(index);
  const [svg, line] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  line.setAttribute("d", "M0 2H22");
  Object.assign(line.style, { stroke: `var(--${token})`, strokeWidth: 2, strokeDasharray: dashes });
  svg.setAttribute("aria-hidden", "true");
  svg.append(line);
  return svg;
}
