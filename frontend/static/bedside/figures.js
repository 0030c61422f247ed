/** The scene's own figure, the repetitions and the time. */
import { element, reveal, write } from "./elements.js";

/** @param {import("./link.js").View} view @param {import("./wording.js").Wording} wording */
export function showFigures(view, wording) {
  reveal("figures", view.phase !== "idle" && !view.step);
  showOwn(wording.figure(view));
  write("repetitions-name", wording.repetitions);
  write("repetitions", String(view.repetitions));
  write("time", clock(view.active_s));
}

/** @param {?import("./wording.js").Figure} figure */
function showOwn(figure) {
  const place = element("figures").firstElementChild;
  place.toggleAttribute("hidden", !figure);
  if (!figure) return;
  const [name, value, unit] = place.querySelectorAll("dt, span, small");
  if (value.id !== figure.id) [place.id, name.id, value.id, unit.id] = ["-figure", "-name", "", "-unit"].map((part) => figure.id + part);
  write(name.id, figure.name);
  write(value.id, figure.value);
  write(unit.id, figure.unit);
}

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
