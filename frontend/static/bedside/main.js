/** The patient's screen: joins the link to the rig with everything that is seen, heard and pressed. */
import { listenToButtons, showButtonsSilent } from "./buttons.js";
import { showCountdown } from "./countdown.js";
import { mark, reveal } from "./elements.js";
import { showAnswer, showUnsent } from "./feedback.js";
import { showFigures } from "./figures.js";
import { offerFullScreen } from "./fullscreen.js";
import { openLink } from "./link.js";
import { showMessage } from "./message.js";
import { momentOf } from "./moment.js";
import { showNotices } from "./notices.js";
import { createOperatorPanel } from "./operator/panel.js";
import { createSound } from "./sound.js";
import { createStage } from "./stage.js";
import { showElectrodes } from "./visit/electrodes.js";
import { showPath } from "./visit/path.js";
import { createQuestionnaire } from "./visit/questionnaire.js";

const sound = createSound();
const stage = createStage(sound.follow);
const operator = createOperatorPanel(command);
const showQuestionnaire = createQuestionnaire(command);
const send = openLink({ onView: showView, onAnswer: hearAnswer, onSilence: showSilence });

listenToButtons(command);
offerFullScreen(() => command({ action: "stop" }));

/** @param {import("./link.js").Command} wanted */
function command(wanted) {
  if (!send(wanted)) showUnsent();
}

/** @param {import("./link.js").Answer} answer */
function hearAnswer(answer) {
  if (answer.action === "unlock" && answer.outcome === "refused") operator.refusePin(answer.reason);
  else showAnswer(answer);
}

/** @param {import("./link.js").View} view */
function showView(view) {
  mark("page", "data-moment", momentOf(view));
  mark("page", "data-side", view.side);
  reveal("simulated", view.simulated);
  reveal("offline", !view.online);
  stage.show(view);
  const wording = stage.wording();
  showFigures(view, wording);
  showPath(view, wording);
  showNotices(view);
  showMessage(view, wording);
  showCountdown(view, wording);
  showElectrodes(view);
  showQuestionnaire(view);
  operator.show(view, wording);
  sound.hear(view, stage.sounds());
}

/** @param {boolean} silent */
function showSilence(silent) {
  document.body.classList.toggle("silent", silent);
  reveal("silence", silent);
  showButtonsSilent(silent);
  if (silent) sound.warn();
}
