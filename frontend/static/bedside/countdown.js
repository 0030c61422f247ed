/** The time left in a rest, a break or a timed task. */
import { mark, reveal, write } from "./elements.js";
import { clock } from "./figures.js";
import { isWorking } from "./moment.js";

/** @param {import("./link.js").View} view @param {import("./wording.js").Wording} wording */
export function showCountdown(view, wording) {
  const { phase, step } = view;
  const resting_s = phase === "break" ? view.break_left_s : step?.left_s;
  const left_s = (isWorking(view) ? wording.left_s(view) : resting_s) ?? null;
  reveal("countdown", left_s !== null);
  if (left_s === null) return;
  const whole = Math.max(0, Math.ceil(left_s));
  write("time-left", whole < 60 ? String(whole) : clock(whole));
  write("time-left-unit", whole >= 60 ? "to go" : `${whole === 1 ? "second" : "seconds"} to go`);
  reveal("rested", Boolean(step?.duration_s));
  if (step?.duration_s) mark("rested", "value", (1 - left_s / step.duration_s).toFixed(3));
}
