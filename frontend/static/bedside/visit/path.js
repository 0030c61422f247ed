/** Where the patient is in their visit. */
import { copyOf, fill, reveal } from "../elements.js";

/** @param {import("../link.js").View} view @param {import("../wording.js").Wording} wording */
export function showPath({ step }, wording) {
  const own = Object.entries(wording.stages).map(([stage, { name }]) => [stage, name]);
  if (!wording.stages.before) own.unshift(["before", "Questions"]);
  const stages = [["electrodes", "Sensors"], ...own, ["", "Exercise"], ["after", "Questions"]];
  const now = stages.findIndex(([stage]) => stage === step?.stage);
  reveal("path", now >= 0);
  fill("path", stages.map(([, name], index) => ({ name, done: index < now, current: index === now })), buildStage);
}

/** @param {{name: string, done: boolean, current: boolean}} stage */
function buildStage({ name, done, current }) {
  const item = copyOf("path-stage");
  item.querySelector("span").textContent = name;
  item.querySelector("use").setAttribute("href", done ? "#icon-check" : current ? "#icon-here" : "#icon-ahead");
  item.classList.toggle("done", done);
  if (current) item.ariaCurrent = "step";
  return item;
}
