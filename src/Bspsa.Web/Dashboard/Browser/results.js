/** @import { Status } from "./documents.js" */
import { element, shape } from "./dom.js";
import { faultLine } from "./faults.js";
import { count, fixed } from "./numbers.js";

const gameOutcomes = ["Loss, loss", "Loss, draw", "Even", "Win, draw", "Win, win"];
const judgeOutcomes = ["−2", "−1", "0", "+1", "+2"];

/** The pentanomial counts, and the faults. @param {Status} status */
export function results(status) {
  const most = Math.max(1, ...status.pentanomial);
  const outcomes = status.player === "judge" ? judgeOutcomes : gameOutcomes;
  const rows = status.pentanomial.map((pairs, i) => element("tr", {},
    element("th", { scope: "row" }, outcomes[i]),
    element("td", { class: "bar" }, shape("svg", { "aria-hidden": "true" },
      shape("rect", { width: `${(100 * pairs / most).toFixed(1)}%`, height: "100%", rx: "2" }))),
    element("td", {}, count(pairs)),
    element("td", { class: "quiet" }, `${fixed(100 * pairs / Math.max(1, status.pairs.done), 0)}%`)));
  return [
    element("h2", {}, "Pair results"),
    element("table", { class: "pentanomial" }, element("tbody", {}, ...rows)),
    element("div", { class: "foot" },
      element("p", { class: "quiet" }, status.method === "test"
        ? "For the new engine, against the base."
        : "For the first of the two sets of values in each pair."),
      faultLine(status.faults) ?? element("p", { class: "quiet" }, "No crashes, time losses or other faults.")),
  ];
}
