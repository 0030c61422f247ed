/** The live view. */
import { ENVELOPE_S, drawEnvelopes } from "./charts/envelopes.js";
import { PATH_S, drawPath } from "./charts/path.js";
import { onLookChange } from "./charts/theme.js";
import { drawTimeline } from "./charts/timeline.js";
import { announce, element, write } from "./page.js";
import { createControls } from "./session/controls.js";
import { History } from "./session/history.js";
import { showLog } from "./session/log.js";
import { connect } from "./session/socket.js";
import { showTeam } from "./session/team.js";
import { showVitals } from "./session/vitals.js";

const ENVELOPE_HZ = 10;
const PATH_HZ = 20;
const STALE_S = 2;
/** The timeline is the dearest chart, so it is not drawn again for less than this share of its width. */
const TIMELINE_STEP = 1 / 200;
const PHASES = { preparing: "Preparing", waiting: "Waiting to start", active: "Exercising", paused: "Paused", ended: "Ended" };

const history = new History();
const link = connect(element("instrument").dataset.session, receive);
const controls = createControls(link.send);
let envelope = [];
let path = [];
let heardAt = performance.now();
let timelineShows = "";
let drawing = false;
let steering = false;
let started = false;

onLookChange(() => {
  timelineShows = "";
  drawSoon();
});
addEventListener("DOMContentLoaded", drawSoon); // Plotly runs after this script
setInterval(showAge, 500);

/** @param {Record<string, any>} message */
function receive(message) {
  if (message.type === "answer") controls.take(message);
  if (message.type === "alive") {
    steering = showTeam(message);
    controls.enableFor(history.status, steering);
    announce("caution", message.cautions.join(" "));
    announce("trouble", history.status.notice?.includes(message.trouble) ? "" : message.trouble);
  }
  if (message.type !== "snapshot" && message.type !== "update") return;
  history.take(message);
  element("simulated").hidden = !message.simulated;
  started = ["running", "ended"].includes(message.state);
  if (typeof message.age_s === "number") heardAt = performance.now() - 1000 * message.age_s;
  envelope = [...envelope, ...(message.telemetry?.envelope ?? [])].slice(-ENVELOPE_S * ENVELOPE_HZ);
  path = [...path, ...(message.telemetry?.path ?? [])].slice(-PATH_S * PATH_HZ);
  if (message.events.length) showLog(history.events);
  showStatus(history.status);
  drawSoon();
}

/** @param {Record<string, any>} status */
function showStatus(status) {
  const { phase, step, notice, robot_halted } = status;
  const limb = ["preparing", "waiting"].includes(phase) && status.limb === "baseline" ? "unjudged" : status.limb;
  showVitals(history, { ...status, limb }, phase === "break" ? `Break, ${Math.ceil(status.break_left_s)} s left` : PHASES[phase]);
  controls.enableFor(status, steering);
  const robot = phase === "ended" && robot_halted && history.forces ? " The robot is in its stop state." : "";
  const waiting = started ? "Waiting for a confirmation at the rig." : "The rig has not opened this session yet.";
  const text = phase === "waiting" ? waiting : `${notice}${robot}${step ? ` At the rig now: ${step}.` : ""}`.trim();
  write("notice-text", text);
  element("notice").hidden = !text;
  element("notice").className = `note ${status.pain || status.ended === "fault" ? "danger" : "waiting"}`;
  element("to-review").hidden = phase !== "ended";
}

function showAge() {
  const age_s = (performance.now() - heardAt) / 1000;
  const stale = link.signedOut || (age_s > STALE_S && started && history.status.phase !== "ended");
  const advice = link.signedOut ? "You are signed out, or no longer have access: reload the page." : "The rig carries on by itself.";
  element("instrument").classList.toggle("stale", stale);
  announce("stale", stale ? `This data is ${age_s.toFixed(0)} s old. ${advice}` : "");
}

/** Charts rest twice as long as they took to draw, so that a slow computer still answers Stop at once. */
function drawSoon() {
  if (drawing || !globalThis.Plotly) return;
  drawing = true;
  requestAnimationFrame(() => {
    const started = performance.now();
    const drawn = history.status;
    draw();
    setTimeout(() => {
      drawing = false;
      if (history.status !== drawn) drawSoon();
    }, 2 * (performance.now() - started));
  });
}

function draw() {
  const { active_s, phase } = history.status;
  const until_s = Math.max(120, 30 * Math.ceil(active_s / 30 + 0.2));
  const step = Math.floor(active_s / Math.max(1, until_s * TIMELINE_STEP));
  const shows = [step, until_s, phase, history.events.length, history.windows.length, history.muscles.length].join();
  if (shows !== timelineShows) {
    timelineShows = shows;
    drawTimeline(element("timeline"), history, { until_s });
  }
  drawEnvelopes(element("envelopes"), history, envelope, ENVELOPE_HZ);
  drawPath(element("path"), history, path, PATH_HZ);
}
