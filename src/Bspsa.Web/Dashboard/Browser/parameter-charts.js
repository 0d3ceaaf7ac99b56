/** @import { Parameter, Paths } from "./documents.js" */
import { byId, element, fill } from "./dom.js";
import { named, scaled } from "./numbers.js";
import { Chart } from "./chart.js";

/** A small chart for each parameter on the page. Turning the page reuses them. */
export class ParameterCharts {
  /** @type {{ figure: HTMLElement, caption: HTMLElement, chart: Chart }[]} */
  #cells = [];

  #kind = /** @type {HTMLSelectElement} */ (byId("chart-kind"));
  /** @type {[Parameter[], Paths] | undefined} */
  #drawn;

  constructor() {
    this.#kind.addEventListener("change", () => this.#drawn && this.draw(...this.#drawn));
  }

  /** @param {Parameter[]} parameters @param {Paths} paths In the same order. */
  draw(parameters, paths) {
    this.#drawn = [parameters, paths];
    this.#kind.hidden = paths.parameters.every(series => series.curve === null);
    fill(byId("key-line"), !this.#kind.hidden && this.#kind.value === "curve" ? "Elo" : "value");
    for (const { figure, chart } of this.#cells.splice(parameters.length)) {
      chart.destroy();
      figure.remove();
    }

    // Every frame is laid out before any is measured.
    const added = parameters.slice(this.#cells.length).map(() => {
      const [caption, frame] = [element("figcaption", { class: "spread" }), element("div", { class: "chart" })];
      const figure = byId("charts").appendChild(element("figure", { class: "card" }, caption, frame));
      return { figure, caption, frame };
    });
    this.#cells.push(...added.map(cell => ({ ...cell, chart: new Chart(cell.frame) })));

    parameters.forEach((parameter, i) => {
      const { caption, chart } = this.#cells[i];
      fill(caption,
        element("span", { class: "label", title: [parameter.name, ...parameter.sites].join(" ") }, parameter.name),
        element("span", { class: "quiet" },
          `${named(parameter, parameter.start)} → `, element("b", {}, named(parameter, parameter.shipped))));
      const [series, format] = [paths.parameters[i], (/** @type {number} */ value) => scaled(parameter, value)];
      if (series.curve !== null && this.#kind.value === "curve") {
        chart.showCurve(parameter.name, series.curve, parameter.start, format);
      } else {
        chart.showPath(paths.pairs, series, parameter.start, format);
      }
    });
  }
}
