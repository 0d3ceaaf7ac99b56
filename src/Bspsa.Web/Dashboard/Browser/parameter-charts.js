/** @import { Parameter, Paths } from "./documents.js" */
import { byId, element, fill } from "./dom.js";
import { plain, scaled } from "./numbers.js";
import { PathChart } from "./path-chart.js";

/** A small chart for each parameter on the page. Turning the page reuses them. */
export class ParameterCharts {
  /** @type {{ figure: HTMLElement, caption: HTMLElement, chart: PathChart }[]} */
  #cells = [];

  /** @param {Parameter[]} parameters @param {Paths} paths In the same order. */
  draw(parameters, paths) {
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
    this.#cells.push(...added.map(cell => ({ ...cell, chart: new PathChart(cell.frame) })));

    parameters.forEach((parameter, i) => {
      const { caption, chart } = this.#cells[i];
      fill(caption,
        element("span", { class: "label", title: parameter.name }, parameter.name),
        element("span", { class: "quiet" },
          `${plain(parameter.start)} → `, element("b", {}, plain(parameter.shipped))));
      chart.show(paths.pairs, paths.parameters[i], parameter.start, value => scaled(parameter, value));
    });
  }
}
