/** The one thing that the operator can confirm now. */
import { momentOf } from "../moment.js";
import { describe } from "./worklist.js";

/** @typedef {import("../link.js").View} View */
/** @typedef {import("../link.js").Command} Command */
/** @typedef {{home?: boolean, session?: string}} Intent What the operator has picked, and not yet confirmed. */
/**
 * @typedef {object} Decision
 * @property {string} label
 * @property {Command} command
 * @property {string} [text] What to know before confirming.
 * @property {boolean} [unusual] Possible, but not the expected way on.
 * @property {Command | "back"} [decline] What "Not now" does, where it is on offer.
 */

/**
 * @param {View} view Of an unlocked page. @param {Intent} intent @param {string} check What to check before a movement.
 * @returns {?Decision}
 */
export function decisionFor(view, intent, check) {
  if (view.operator.plans) return betweenVisits(view.operator, intent);
  if (view.request) {
    const command = { action: "confirm", request: view.request.id };
    return { label: view.request.text, command, ...adviceOn(view, check) };
  }
  if (view.phase !== "paused") return null;
  return { label: "Resume the exercise", command: { action: "resume" }, text: "Check that the patient is ready." };
}

/** @param {import("../link.js").Operator} operator @param {Intent} intent @returns {?Decision} */
function betweenVisits({ plans, homed }, intent) {
  if (intent.home && !homed) {
    const text = "The robot's arm will move by itself, to its end stops. Nobody may hold it or be within its reach.";
    return { label: "All clear: start homing", command: { action: "home" }, text, decline: "back" };
  }
  const plan = plans.find(({ session }) => session === intent.session);
  if (!plan) return null;
  return {
    label: `Open the visit of ${plan.participant}`,
    command: { action: "choose", session: plan.session },
    text: `${describe(plan)}\nCheck the participant's code. A visit can be opened only once.`.trim(),
    decline: "back",
  };
}

/** @param {View} view @param {string} check @returns {Partial<Decision>} */
function adviceOn(view, check) {
  switch (momentOf(view)) {
    case "electrodes": {
      const good = view.step.muscles.every(({ quality }) => quality === "good");
      return good ? {} : { label: "Carry on anyway", text: "Not every signal is good yet.", unusual: true };
    }
    case "questions":
      return { unusual: true };
    case "ready":
    case "waiting":
      return view.operator.dial ? {} : { text: check };
    case "moving":
    case "rest":
      return {};
    default:
      return { text: "The therapist asks for this.", decline: { action: "decline", request: view.request.id } };
  }
}
