/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";
import { significant } from "./numbers.js";

/** What a calibration has found. @param {Status} status */
export function calibration(status) {
  if (status.calibration.length === 0) {
    return [];
  }
  const titles = ["Distance that costs 100 Elo", "95% interval", "Distance to the optimum", "95% interval"];
  return [
    element("div", { class: "section-head" }, element("h2", {}, "Calibration")),
    element("div", { class: "card scroller", tabindex: "0", role: "region", "aria-label": "Table of the calibration" },
      element("table", {},
        element("thead", {}, element("tr", {},
          element("th", { scope: "col", class: "name" }, "Parameter"),
          ...titles.map(title => element("th", { scope: "col" }, title)),
          element("th", { scope: "col", class: "words" }, "Evidence"))),
        element("tbody", {}, ...status.calibration.map(found => element("tr", {},
          element("th", { scope: "row", class: "name" }, found.name),
          ...figures(found.elo100),
          ...figures(found.delta_theta),
          element("td", { class: found.conclusive ? "words good" : "words quiet" },
            found.conclusive ? "measured" : "too few games to tell")))))),
  ];
}

/** @param {(number | null)[]} estimate */
function figures(estimate) {
  const [value, low, high] = estimate.map(size => size === null ? "∞" : significant(size));
  return [element("td", { class: "strong" }, value), element("td", { class: "quiet" }, `${low} to ${high}`)];
}
