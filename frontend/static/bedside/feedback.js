/** A line above the buttons that says, for a moment, what became of a press. */
import { element } from "./elements.js";

/** The other actions change the screen, which says enough. @type {Record<string, string>} */
const DONE = {
  report: "Noted",
  recovered: "Noted",
  pain: "Noted. The robot is stopping.",
  stop: "Stopping",
  home: "The robot is moving. Keep clear.",
  release_support: "Releasing the arm support",
};
const SHOWN_MS = { done: 2500, refused: 6000 };

let timer = 0;

/** @param {import("./link.js").Answer} answer */
export function showAnswer({ action, outcome, reason }) {
  if (outcome === "refused" || (action === "pain" && reason)) show("refused", reason || "That is not possible just now.");
  else if (DONE[action]) show("done", DONE[action]);
}

export function showUnsent() {
  show("refused", "The robot did not answer. To stop, press the emergency stop.");
}

/** @param {"done" | "refused"} outcome @param {string} text */
function show(outcome, text) {
  const line = element("feedback");
  line.dataset.outcome = outcome;
  line.textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => line.replaceChildren(), SHOWN_MS[outcome]);
}
