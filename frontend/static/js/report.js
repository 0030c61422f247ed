/** Moves a report's progress bar, and shows the report once its job has ended. */
import { announce, element, write } from "./page.js";
import { pause } from "./refresh.js";

const PATIENCE_MS = 15_000;

let movedAt = performance.now();
for (let job = await look(); job?.pending !== false; job = await look()) {
  if (job && job.words !== element("stage").textContent) movedAt = performance.now();
  if (job) {
    write("stage", job.words);
    Object.assign(element("bar"), { max: job.parts + 1, value: job.done });
  }
  const unattended = job?.idle && performance.now() - movedAt > PATIENCE_MS;
  announce("stalled", job ? (unattended ? "No worker is on it: they are busy, or none is running." : "") : "The server does not answer.");
  await pause(700);
}
location.reload();

/** @returns {Promise<{pending: boolean, done?: number, parts?: number, words?: string, idle?: boolean} | null>} */
async function look() {
  try {
    const reply = await fetch(element("working").dataset.source, { headers: { "X-Unattended": "1" } });
    return reply.redirected || reply.status === 404 ? { pending: false } : await reply.json();
  } catch {
    return null;
  }
}
