/** A participant's measures over their visits, one small chart each. */
import { axis, colour, literal, onLookChange, plot } from "./charts/theme.js";
import { element } from "./page.js";

const DAY_MS = 86_400_000;
const charts = JSON.parse(element("progress-data").textContent);
const targets = element("progress").querySelectorAll("[role=img]");

function draw() {
  charts.forEach(({ unit, top, points }, index) => {
    const times = points.map(({ when }) => Date.parse(`${when.replace(" ", "T")}Z`));
    const margin_ms = Math.max(2 * DAY_MS, (times.at(-1) - times[0]) / 15);
    const range = [times[0] - margin_ms, times.at(-1) + margin_ms].map((time) => new Date(time).toISOString());
    const trace = {
      x: points.map(({ when }) => when),
      y: points.map(({ value }) => value),
      text: points.map(({ simulated }) => (simulated ? ", simulated" : "")),
      mode: "lines+markers",
      line: { color: colour("accent"), width: 2 },
      marker: {
        size: 9,
        symbol: points.map(({ simulated }) => (simulated ? "diamond" : "circle")),
        color: points.map(({ simulated }) => colour(simulated ? "simulated" : "accent")),
      },
      hovertemplate: "%{x|%e %b %Y}: %{y:.4~r}%{text}<extra></extra>",
      cliponaxis: false,
    };
    plot(targets[index], [trace], {
      height: 190,
      margin: { l: 56, r: 16, t: 12, b: 28 },
      xaxis: axis("", { type: "date", tickformat: "%e %b", nticks: 4, range }),
      yaxis: axis(literal(unit), top ? { range: [-0.3, top + 0.3], dtick: 1 } : { rangemode: "tozero", nticks: 5 }),
    });
  });
}

draw();
onLookChange(draw);
