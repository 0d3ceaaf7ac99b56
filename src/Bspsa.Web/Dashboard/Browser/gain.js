/** @import { Paths, Status } from "./documents.js" */
import { byId, element, fill } from "./dom.js";
import { signed } from "./numbers.js";
import { Chart } from "./chart.js";

/** What the optimiser expects of its values, and how that has grown. */
export class GainCard {
  /** @type {Chart | undefined} */
  #chart;

  /** @param {Status} status */
  show({ gain, method }) {
    byId("gain-chart").hidden = gain === null || gain.low === gain.high;
    fill(byId("gain-figures"), element("h2", {}, "Expected gain"), ...gain === null ? [
      element("p", { class: "figure absent" }, "No estimate"),
      element("p", { class: "quiet" }, method === "adaptive"
        ? "There are too few pairs to tell."
        : `The ${method} method gives none. A verification measures the gain.`),
    ] : gain.low === gain.high ? [
      element("p", { class: "figure absent" }, "Nothing found"),
      element("p", { class: "quiet" }, "The games do not differ clearly from coin flips."),
    ] : [
      element("p", { class: "figure" },
        signed(gain.value), element("small", {}, ` Elo, 95%: ${signed(gain.low)} to ${signed(gain.high)}`)),
    ]);
  }

  /** @param {Paths} paths */
  draw({ pairs, gain }) {
    if (gain !== null) {
      this.#chart ??= new Chart(byId("gain-chart"));
      this.#chart.showPath(pairs, gain, 0, signed);
    }
  }
}
