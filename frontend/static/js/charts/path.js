/** The recent movement: the hand's path from the side or from above, or a joint's angle over time. */
import { axis, colour, plot } from "./theme.js";

export const PATH_S = 10;

/**
 * @param {?HTMLElement} target
 * @param {import("../session/history.js").History} history
 * @param {number[][]} positions_m Oldest first.
 * @param {number} rate_hz
 */
export function drawPath(target, { panel, signal }, positions_m, rate_hz) {
  if (!target || !panel.path) return;
  const along = (index, scale) => positions_m.map((position) => scale * position[index]);
  const spanning = (title, values, least) => [values, axis(title, { range: around(values, least), nticks: 5 })];
  const [[x, xaxis], [y, yaxis]] = {
    side: () => [spanning("Forward (cm)", along(0, 100), 20), spanning("Up (cm)", along(2, 100), 10)],
    above: () => [spanning("To the right (cm)", along(1, -100), 20), spanning("Forward (cm)", along(0, 100), 10)],
    angle: () => [
      [positions_m.map((_, index) => (index + 1 - positions_m.length) / rate_hz), axis("Time (s)", { range: [-PATH_S, 0] })],
      spanning("Flexion (°)", along(0, 180 / Math.PI / (signal?.lever_m ?? 1)), 50),
    ],
  }[panel.path]();
  const traces = [
    { x, y, mode: "lines", line: { color: colour("accent", 0.6), width: 2 } },
    { x: x.slice(-1), y: y.slice(-1), mode: "markers", marker: { color: colour("accent"), size: 11 }, cliponaxis: false },
  ];
  plot(target, traces, { height: 190, xaxis, yaxis }, { still: true });
}

/** In steps of 10, so that the axes do not twitch with each movement. @param {number[]} values @param {number} least */
function around(values, least) {
  if (!values.length) return [-least, least];
  return [10 * Math.floor(Math.min(...values) / 10 - 0.01), 10 * Math.ceil(Math.max(...values) / 10 + 0.01)];
}
