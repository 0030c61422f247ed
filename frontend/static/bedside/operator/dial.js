/** The value that the operator adjusts while the patient moves. It shows what the rig has, never what was asked. */
import { element, reveal, write } from "../elements.js";

/** @param {import("../link.js").Send} send @returns {(dial: ?import("../link.js").Dial) => void} */
export function createDial(send) {
  const buttons = [...element("dial").querySelectorAll("button")];
  /** @type {?import("../link.js").Dial} */
  let dial = null;

  const decimals = () => String(dial.step).split(".")[1]?.length ?? 0;
  /** @param {number} value */
  const rounded = (value) => Number(value.toFixed(decimals()));
  /** @param {HTMLButtonElement} button */
  const changeBy = (button) => rounded(Number(button.dataset.steps) * dial.step);
  /** @param {HTMLButtonElement} button */
  const valueAfter = (button) => Math.min(Math.max(dial.value + changeBy(button), dial.least), dial.most);

  for (const button of buttons) {
    button.addEventListener("click", () => dial && send({ action: "adjust", value: valueAfter(button) }));
  }

  return (latest) => {
    dial = latest;
    reveal("dial", dial !== null);
    if (!dial) return;
    write("dial-title", dial.title);
    write("dial-value", rounded(dial.value).toFixed(decimals()).replace("-", "−"));
    write("dial-unit", dial.unit);
    write("dial-limit", dial.value >= dial.most ? "That is the highest allowed." : "");
    for (const button of buttons) {
      write(button.id, `${changeBy(button) < 0 ? "−" : "+"}${Math.abs(changeBy(button))}`);
      button.ariaDisabled = String(valueAfter(button) === dial.value);
    }
  };
}
