/** The review of a finished session: the live view's charts, at any moment chosen with the scrubber. */
import { ENVELOPE_S, drawEnvelopes } from "./charts/envelopes.js";
import { PATH_S, drawPath } from "./charts/path.js";
import { onLookChange } from "./charts/theme.js";
import { drawTimeline } from "./charts/timeline.js";
import { clock, element } from "./page.js";
import { pause, refresh } from "./refresh.js";
import { History } from "./session/history.js";
import { showLog } from "./session/log.js";
import { showVitals } from "./session/vitals.js";
import { offerWhatIf } from "./session/whatif.js";

const history = new History();
const scrubber = element("scrubber");
let overview = { envelope: [], envelope_hz: 10, path: [], path_hz: 10 };
let courses = [];
let frame = 0;

const isPending = () => element("outcomes").querySelector("[data-pending]") !== null;

await new Promise((resume) => addEventListener("DOMContentLoaded", resume)); // Plotly runs after this script
await load();
scrubber.addEventListener("input", showSoon);
onLookChange(showSoon);
offerWhatIf(history, (found) => {
  courses = found;
  showSoon();
});
if (isPending()) {
  while (isPending()) await pause(1000).then(() => refresh(element("outcomes")));
  await load();
  while (!(await refresh(element("analysis")))) await pause(2000);
}

async function load() {
  const data = await (await fetch(element("instrument").dataset.source)).json();
  history.take(data);
  overview = data.overview ?? overview;
  scrubber.max = Math.ceil(history.status.active_s);
  scrubber.value = scrubber.max;
  show();
}

function showSoon() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(show);
}

function show() {
  const end_s = history.status.active_s;
  const t = Math.min(scrubber.valueAsNumber, end_s);
  const before = (points, rate_hz, span_s) => points.slice(Math.max(0, (t - span_s) * rate_hz), t * rate_hz);
  scrubber.setAttribute("aria-valuetext", clock(t));
  showVitals(history, end_s ? momentAt(t) : { ...momentAt(t), limb: "unjudged" }, `of ${clock(end_s)}`);
  showLog(history.events, t);
  drawTimeline(element("timeline"), history, { until_s: Math.max(end_s, 10), cursor_s: t, courses });
  drawEnvelopes(element("envelopes"), history, before(overview.envelope, overview.envelope_hz, ENVELOPE_S), overview.envelope_hz);
  drawPath(element("path"), history, before(overview.path, overview.path_hz, PATH_S), overview.path_hz);
}

/** @param {number} t */
function momentAt(t) {
  const muscles = history.windowAt(t)?.muscles ?? [];
  const level = history.ofKind("level", t).at(-1)?.data;
  const support = history.events.findLast((event) => event.t <= t && ["support_on", "support_off"].includes(event.kind));
  const newest = (key) => history.events.findLast((event) => event.t <= t && typeof event.data[key] === "number")?.data[key];
  const unusable = muscles.length > 0 && muscles.every((muscle) => muscle.quality !== "good");
  const worst = ["fatigued", "fresh"].find((state) => muscles.some((muscle) => muscle.state === state));
  return {
    limb: unusable ? "no_signal" : (worst ?? "baseline"),
    gauges: Object.fromEntries(history.panel.gauges.map(({ key }) => [key, newest(key)])),
    level_percent: level?.percent ?? null,
    support_n: support?.data.support_n ?? 0,
    active_s: t,
    repetitions: history.ofKind(history.panel.repetition_kind, t).length,
    quality: muscles.map((muscle) => muscle.quality),
  };
}
