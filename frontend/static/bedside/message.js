/** The large message for each moment. No wording here may hint at the study arm, the level or the detector. */
import { mark, reveal, write } from "./elements.js";
import { isWorking, momentOf } from "./moment.js";

/** @typedef {{icon: string, tone?: "good" | "warn", title: string, text: string, instructs?: boolean}} Message */

const INVITATION_S = 6;

/** @type {Record<string, Message>} */
const PHASES = {
  idle: { icon: "waves", title: "Welcome", text: "Make yourself comfortable. The operator will set up your visit." },
  break: { icon: "waves", title: "Time for a rest", text: "Let your arm relax." },
  paused: { icon: "pause", tone: "warn", title: "Paused", text: "Rest your arm. The operator will help you carry on." },
  ended: { icon: "check", title: "The exercise has ended", text: "Thank you. You can rest now." },
};

/** @type {Message} */
const LONG_REST = { icon: "waves", title: "A longer rest", text: "When your arm feels fresh again, press “I've recovered”." };

/** @type {Message} */
const WELL_DONE = { icon: "check", tone: "good", title: "Well done", text: "That was good work. You can rest now." };

/** @type {Record<string, Message>} */
const ENDINGS = {
  completed: WELL_DONE,
  time_limit: WELL_DONE,
  fatigue_reports: WELL_DONE,
  stopped: { icon: "stop", title: "We have stopped", text: "It is always fine to stop. Tell us if anything hurts." },
  fault: { icon: "warning", tone: "warn", title: "We had to stop", text: "You did nothing wrong. Please wait for the operator." },
};

/** @param {import("./link.js").View} view @param {import("./wording.js").Wording} wording */
export function showMessage(view, wording) {
  const message = messageFor(view, wording);
  reveal("message", Boolean(message));
  if (!message) return;
  mark("message", "data-tone", message.tone ?? "calm");
  mark("message", "data-instructs", String(message.instructs ?? false));
  mark("message-icon", "href", `#icon-${message.icon}`);
  write("message-title", message.title);
  write("message-text", message.text);
  write("notice", view.notice);
  write("summary", footnoteFor(view, wording));
}

/** @param {import("./link.js").View} view Of a session that has ended. */
export function endingOf({ ended }) {
  return ENDINGS[ended] ?? PHASES.ended;
}

/**
 * @param {import("./link.js").View} view
 * @param {import("./wording.js").Wording} wording
 * @returns {?Message}
 */
function messageFor(view, wording) {
  const { step } = view;
  const own = wording.stages[step?.stage];
  const instruction = isWorking(view) && wording.instruction(view);
  if (instruction) return { icon: "waves", instructs: true, ...instruction };
  switch (momentOf(view)) {
    case "electrodes":
    case "questions":
      return null;
    case "idle":
      return view.trouble ? { ...PHASES.idle, text: "Please keep clear of the robot while we get it ready." } : PHASES.idle;
    case "ready":
      return { icon: "clock", title: own?.title ?? step.title, text: own?.ready ?? wording.waiting };
    case "waiting":
      return { icon: "clock", title: "Ready when you are", text: wording.waiting };
    case "moving":
      return { icon: "waves", title: own?.moving ?? wording.invitation, text: "" };
    case "rest":
      return step.until_recovered ? LONG_REST : PHASES.break;
    case "active":
      return view.active_s < INVITATION_S ? { icon: "waves", title: wording.invitation, text: "" } : null;
    case "ended":
      return endingOf(view);
    default:
      return PHASES[view.phase];
  }
}

/** @param {import("./link.js").View} view @param {import("./wording.js").Wording} wording */
function footnoteFor(view, wording) {
  if (view.phase === "break") return wording.next(view);
  return view.phase === "ended" && view.repetitions > 0 ? wording.summary(view) : "";
}
