/** The operator's panel. The bridge decides whether it is unlocked. It is never modal, so Stop stays within reach. */
import { element, mark, reveal, write } from "../elements.js";
import { isWorking, momentOf } from "../moment.js";
import { createOfferButton } from "../offer.js";
import { decisionFor } from "./decision.js";
import { createDial } from "./dial.js";
import { createPad } from "./pad.js";
import { showWorklist } from "./worklist.js";

/** @typedef {import("../link.js").View} View */

/** @param {import("../link.js").Send} send */
export function createOperatorPanel(send) {
  const pad = createPad(send);
  const showDial = createDial(send);
  const offerConfirm = createOfferButton("confirm");
  const offerRelease = createOfferButton("release-support");
  let padOpen = false;
  /** @type {import("./decision.js").Intent} */
  let intent = {};
  /** @type {?import("./decision.js").Decision} */
  let decision = null;

  /** @param {boolean} open */
  function turnPad(open) {
    padOpen = open;
    pad.clear();
  }

  /** @param {import("../link.js").Command} command */
  function decide(command) {
    intent = {};
    send(command);
  }

  element("unlock").addEventListener("click", () => turnPad(true));
  element("close-pad").addEventListener("click", () => turnPad(false));
  element("lock").addEventListener("click", () => send({ action: "lock" }));
  element("pause").addEventListener("click", () => send({ action: "pause" }));
  element("home").addEventListener("click", () => (intent = { home: true }));
  element("decline").addEventListener("click", () => {
    if (decision?.decline === "back") intent = {};
    else if (decision?.decline) decide(decision.decline);
  });

  /** @param {View} view */
  function showLock(view) {
    const locked = view.operator === null;
    if (padOpen && !locked) turnPad(false);
    mark("operator", "data-state", !locked ? "open" : padOpen ? "pad" : "locked");
    reveal("unlock", locked && !padOpen);
    write("unlock-label", needsOperator(view) ? "Operator needed" : "Operator");
    mark("unlock", "data-needed", String(needsOperator(view)));
    reveal("close-pad", padOpen);
    reveal("pad", padOpen);
    reveal("lock", !locked && view.has_pin);
    reveal("controls", !locked);
  }

  /** @param {View} view @param {string} check */
  function showDecision(view, check) {
    decision = view.operator && decisionFor(view, intent, check);
    const { label, command, text = "", unusual = false, decline } = decision ?? {};
    write("decision-text", text);
    offerConfirm(decision && { key: JSON.stringify(command), label, take: () => decide(command) });
    element("confirm").classList.toggle("primary", !unusual);
    reveal("decline", Boolean(decline));
  }

  /** @param {View} view */
  function showControls(view) {
    const { plans = null, homed = true, homing = false, dial = null } = view.operator ?? {};
    const choosing = plans !== null && decision === null;
    write("visit", plans || !view.participant ? "" : `${view.participant} · ${view.side} arm`);
    reveal("home", choosing && !homed && !homing);
    showWorklist(choosing && homed ? plans : null, (session) => (intent = { session }));
    showDial(dial);
    reveal("pause", isWorking(view) || view.phase === "break");
    const release = { key: "release", label: "Release arm support", take: () => send({ action: "release_support" }) };
    offerRelease(view.operator?.support ? release : null);
  }

  return {
    /** @param {View} view @param {import("../wording.js").Wording} wording */
    show(view, wording) {
      const focused = element("operator").contains(document.activeElement) ? document.activeElement : null;
      if (!view.operator) intent = {};
      reveal("operator", true);
      showLock(view);
      showDecision(view, wording.check);
      showControls(view);
      // A keyboard must not lose its place when the button under it goes.
      if (focused && !focused.checkVisibility()) element("operator").focus({ preventScroll: true });
    },
    refusePin: pad.refuse,
  };
}

/** @param {View} view */
function needsOperator(view) {
  return view.phase === "paused" || (view.request !== null && momentOf(view) !== "questions");
}
