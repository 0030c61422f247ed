/** Each muscle's recent activity. */
import { axis, colour, literal, muscleStyle, plot } from "./theme.js";

export const ENVELOPE_S = 20;

/**
 * @param {HTMLElement} target
 * @param {import("../session/history.js").History} history
 * @param {number[][]} points Oldest first, each with one value a muscle.
 * @param {number} rate_hz
 */
export function drawEnvelopes(target, history, points, rate_hz) {
  const x = points.map((_, index) => (index + 1 - points.length) / rate_hz);
  const traces = history.muscles.map((_, index) => {
    const { token, dashes } = muscleStyle(index);
    const dash = dashes ? dashes.replace(/ |$/g, "px,").slice(0, -1) : "solid";
    return { x, y: points.map((point) => point[index]), mode: "lines", line: { color: colour(token), width: 1.5, dash } };
  });
  const layout = {
    height: 170,
    xaxis: axis("Time (s)", { range: [-ENVELOPE_S, 0] }),
    yaxis: axis(literal(`RMS (${history.signal?.unit ?? "as recorded"})`), { range: [0, ceiling(Math.max(0, ...points.flat()))], nticks: 4 }),
  };
  plot(target, traces, layout, { still: true });
}

/** A round number, so that the axis does not twitch with each burst. @param {number} most */
function ceiling(most) {
  const decade = 10 ** Math.floor(Math.log10(most || 1));
  return decade * ([1, 1.5, 2, 3, 5, 7].find((step) => step * decade > most) ?? 10);
}
