/** The therapist's controls. Each command shows as sent, then as done or refused with the reason. */
import { announce, element } from "../page.js";

const NAMES = {
  stop: "Stop",
  pause: "Pause",
  resume: "Resume",
  set_level: "Set level",
  report: "Fatigue report",
  note: "Note",
  message: "Message",
  take_control: "Take control",
  hand_over: "Hand over",
};
const NO_ANSWER_MS = 5000;
const DONE_SHOWN_MS = 8000;

/** @param {(message: object) => boolean} send */
export function createControls(send) {
  let newest = { id: "", action: "" };
  let timer = 0;
  /** What the answer on show says, where that can go out of date. @type {"" | "unsent" | "refused"} */
  let failure = "";
  let lastPhase = "";

  /** @param {string} tone @param {string} text @param {[() => void, number]} [next] */
  function show(tone, text, next) {
    if (tone !== "waiting") newest.unanswered = undefined;
    failure = "";
    element("answer").className = `badge ${tone}`;
    announce("answer", `${NAMES[newest.action]}: ${text}`);
    clearTimeout(timer);
    if (next) timer = setTimeout(...next);
  }

  /** @param {"unsent" | "refused"} kind @param {string} text */
  function showFailure(kind, text) {
    show("danger", text);
    failure = kind;
  }

  /** @param {string} action @param {object} [details] @param {string} [unanswered] */
  function command(action, details, unanswered) {
    newest = { id: crypto.getRandomValues(new Uint32Array(3)).join("-"), action, unanswered };
    const silence = () => show("danger", "no answer from the rig. Call the person there.");
    if (send({ id: newest.id, action, ...details })) show("waiting", "sent", [silence, NO_ANSWER_MS]);
    else showFailure("unsent", "not sent. There is no connection; call the person at the rig.");
  }

  element("stop").disabled = element("note").disabled = false;
  for (const button of document.querySelectorAll("[data-action]")) {
    button.addEventListener("click", () => command(button.dataset.action));
  }
  element("level-form").addEventListener("submit", (event) => {
    event.preventDefault();
    command("set_level", { percent: element("percent").valueAsNumber });
  });
  element("words").addEventListener("submit", (event) => {
    event.preventDefault();
    const words = JSON.stringify([event.submitter.value, element("text").value]);
    if (newest.unanswered === words) return; // a double click
    command(event.submitter.value, { text: element("text").value }, words);
  });
  element("hand-over").addEventListener("submit", (event) => {
    event.preventDefault();
    command("hand_over", { to: Number(element("taker").value) || null });
  });

  return {
    /** @param {{id: string, outcome: string, reason: string}} answer */
    take({ id, outcome, reason }) {
      if (id !== newest.id) return;
      if (outcome === "done" && ["note", "message"].includes(newest.action)) element("words").reset();
      if (outcome === "done") show("good", "done", [() => announce("answer", ""), DONE_SHOWN_MS]);
      else if (outcome === "waiting") show("waiting", "waiting for a confirmation at the rig");
      else showFailure("refused", `refused. ${reason}`);
    },

    /** @param {Record<string, any>} status @param {boolean} steering Stop never depends on it. */
    enableFor({ phase, step, robot_halted }, steering) {
      if (failure === "unsent") showFailure("refused", "was not sent. The connection is back, so press it again.");
      if (failure === "refused" && phase !== lastPhase && (newest.action !== "stop" || phase === "ended")) announce("answer", "");
      lastPhase = phase;
      const underWay = steering && ["active", "break", "paused"].includes(phase);
      const preparing = steering && phase === "preparing" && !robot_halted;
      element("stop").disabled = phase === "ended";
      element("pause").disabled = !preparing && (!underWay || phase === "paused");
      element("resume").disabled = !underWay || phase !== "paused";
      element("message").disabled = !steering || (phase === "ended" && !step);
      for (const id of ["report", "percent", "set-level"]) element(id).disabled = !underWay;
    },
  };
}
