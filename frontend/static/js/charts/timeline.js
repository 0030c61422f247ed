/** On one time axis: each muscle's median frequency over its baseline band, and the protocol's trends. */
import { clock, trimmed } from "../page.js";
import { axis, colour, literal, muscleStyle, plot } from "./theme.js";

/** @typedef {import("../session/history.js").History} History */
/** @typedef {import("../session/whatif.js").Course} Course */

const ROW_PX = 96;
const LEAST_PX = 420;
const TITLE_PX = 26;
const MANY = 60;
const TICK_PX = 70;
const TICK_STEPS_S = [10, 15, 30, 60, 120, 300, 600, 1800, 3600];

/**
 * @param {HTMLElement} target
 * @param {History} history
 * @param {{until_s: number, cursor_s?: number, courses?: Course[]}} view `courses` are drawn over the muscles.
 */
export function drawTimeline(target, history, { until_s, cursor_s, courses = [] }) {
  const rows = history.muscles.map((_, index) => muscleRow(history, index, until_s, courses[index]));
  if (history.robot) rows.push(...history.panel.trends.map((trend, index) => trendRow(history, trend, index === 0)));
  const height = Math.max(LEAST_PX, rows.length * ROW_PX + 36);
  const layout = { height, shapes: [], annotations: [], xaxis: timeAxis(until_s, target.clientWidth, `y${rows.length > 1 ? rows.length : ""}`) };
  const traces = rows.flatMap((row, index) => {
    const number = index ? index + 1 : "";
    const top = 1 - index / rows.length - TITLE_PX / height;
    layout[`yaxis${number}`] = axis(row.unit, { domain: [1 - (index + 1) / rows.length, top], nticks: 4, ...row.axis });
    layout.annotations.push(rowTitle(row.title, top));
    layout.shapes.push(...row.shapes(`y${number}`));
    return row.traces.map((trace) => ({ ...trace, yaxis: `y${number}` }));
  });
  if (cursor_s !== undefined) {
    const line = { color: colour("ink"), width: 1.5 };
    layout.shapes.push({ type: "line", x0: cursor_s, x1: cursor_s, yref: "paper", y0: 0, y1: 1, line });
  }
  plot(target, traces, layout);
}

/** @param {History} history @param {number} index @param {number} until_s @param {Course} [course] */
function muscleRow(history, index, until_s, course) {
  const windows = history.windows.map(({ t, muscles }) => ({ t, ...muscles[index] }));
  // A baseline can be taken again, and each band lasts until the next.
  const bands = windows.filter(({ lower_hz }, at) => lower_hz !== null && lower_hz !== windows[at - 1]?.lower_hz);
  const dashed = { color: colour("simulated"), width: 2, dash: "dash" };
  const limit = { x: course?.windows.map(({ t }) => t) ?? [], y: course?.windows.map(({ lower_hz }) => lower_hz) ?? [] };
  const tone = colour(muscleStyle(index).token);
  const frequencies = {
    x: windows.map((window) => window.t),
    y: windows.map((window) => window.mdf_hz),
    text: windows.map((window) => clock(window.t)),
    mode: modeFor(windows.map((window) => window.mdf_hz)),
    line: { color: tone, width: 2 },
    marker: { color: tone, size: windows.length > MANY ? 3 : 6 },
    hovertemplate: "%{text}  %{y:.1f} Hz<extra></extra>",
    cliponaxis: false,
  };
  return {
    title: history.muscles[index],
    unit: "Hz",
    axis: { range: padded([...frequencies.y, ...limit.y, ...bands.flatMap((band) => [band.lower_hz, band.upper_hz])].filter(Number.isFinite)) },
    traces: [frequencies, ...(course ? [{ ...limit, mode: "lines", line: dashed, hoverinfo: "skip" }] : [])],
    shapes: (y) => {
      const tall = { yref: `${y} domain`, y0: 0, y1: 1 };
      return [
        ...bands.map(({ t, lower_hz, upper_hz }, at) =>
          shade("good", { x0: at ? t : 0, x1: bands[at + 1]?.t ?? until_s, yref: y, y0: lower_hz, y1: upper_hz })),
        ...history.fatiguedSpans(index).map(([x0, x1]) => shade("warn", { x0, x1, ...tall })),
        ...(course?.fatigued_s ?? []).map(([x0, x1]) => ({ type: "rect", x0, x1: x1 ?? history.status.active_s, line: dashed, ...tall })),
      ];
    },
  };
}

/**
 * @param {History} history
 * @param {import("../session/history.js").Panel["trends"][0]} trend
 * @param {boolean} marked Whether reports and commands are marked on it.
 */
function trendRow(history, { kind, key, title, unit, stepped }, marked) {
  const events = history.ofKind(kind).filter(({ data }) => typeof data[key] === "number");
  const points = stepped && events.length ? [...events, { ...events.at(-1), t: history.status.active_s }] : events;
  const values = points.map(({ data }) => data[key]);
  const [least, most] = values.length ? [Math.min(...values, stepped ? 0 : Infinity), Math.max(...values)] : [0, 1];
  const span = Math.max(most - least, Math.abs(most) / 10) || 1;
  const [bottom, top] = [stepped ? least : least - 0.1 * span, most + 0.3 * span];
  const drawn = stepped ? points : withBreaks(points);
  const y = drawn.map((point) => point?.data[key] ?? null);
  const inWords = ({ t, data }) => `${clock(t)}  ${Number(data[key].toPrecision(3))} ${unit}${data.percent ? `, ${trimmed(data.percent)}%` : ""}`;
  const course = {
    x: drawn.map((point) => point?.t ?? null),
    y,
    text: drawn.map((point) => point && inWords(point)),
    mode: stepped ? "lines" : modeFor(y),
    line: { color: colour("ink"), width: stepped ? 2 : 1.5, shape: stepped ? "hv" : "linear" },
    marker: { size: points.length > MANY ? 3 : 6 },
    fill: stepped ? "tozeroy" : "none",
    fillcolor: colour("ink", 0.07),
    hoverinfo: "text",
  };
  const marks = (events, symbol, token, label) => ({
    x: events.map((event) => event.t),
    y: events.map(() => top - 0.1 * span),
    text: events.map((event) => literal(`${clock(event.t)}  ${label(event)}`)),
    mode: "markers",
    marker: { symbol, size: 10, color: colour(token) },
    hoverinfo: "text",
    cliponaxis: false,
  });
  const commands = history.ofKind("command").filter(({ data }) => data.source === "therapist" && data.outcome === "done");
  const marking = [
    marks(history.ofKind("reported"), "triangle-down", "warn", (event) => event.text),
    marks(commands, "diamond", "ink", ({ data }) => `${data.action.replace("_", " ")}, by ${data.by}`),
  ];
  return { title, unit, axis: { range: [bottom, top] }, traces: [course, ...(marked ? marking : [])], shapes: () => [] };
}

/** @param {number} until_s @param {number} width_px @param {string} anchor */
function timeAxis(until_s, width_px, anchor) {
  const step_s = TICK_STEPS_S.find((step) => until_s / step <= Math.min(10, width_px / TICK_PX)) ?? TICK_STEPS_S.at(-1);
  const tickvals = Array.from({ length: Math.floor(until_s / step_s) + 1 }, (_, index) => index * step_s);
  return axis("Active time (min:s)", { range: [0, until_s], tickvals, ticktext: tickvals.map(clock), anchor });
}

/** Each marker is an element. Many are drawn only if a point between two gaps would not show otherwise. @param {(?number)[]} values */
function modeFor(values) {
  const known = (at) => Number.isFinite(values[at]);
  const alone = values.some((_, at) => known(at) && !known(at - 1) && !known(at + 1));
  return values.length > MANY && !alone ? "lines" : "lines+markers";
}

/** @param {number[]} frequencies_hz */
const padded = (frequencies_hz) =>
  frequencies_hz.length ? [Math.min(...frequencies_hz) - 3, Math.max(...frequencies_hz) + 3] : [60, 90];

/** @param {string} token @param {object} place */
const shade = (token, place) => ({ type: "rect", layer: "below", fillcolor: colour(token, 0.16), line: { width: 0 }, ...place });

/** @param {string} title @param {number} y */
const rowTitle = (title, y) => ({
  text: `<b>${literal(title)}</b>`,
  xref: "paper", x: 0, xanchor: "left",
  yref: "paper", y, yanchor: "bottom",
  showarrow: false,
  borderpad: 0,
  font: { color: colour("ink") },
});

/** A null where points are five times further apart than usual: a line there would look like data. @param {{t: number}[]} points */
function withBreaks(points) {
  const steps = points.slice(1).map(({ t }, index) => t - points[index].t);
  const usual = [...steps].sort((first, second) => first - second)[steps.length >> 1];
  return points.flatMap((point, index) => (usual && steps[index - 1] > 5 * usual ? [null, point] : [point]));
}
