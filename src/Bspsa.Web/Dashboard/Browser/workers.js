/** @import { Status, TuneWorker } from "./documents.js" */
import { element } from "./dom.js";
import { faultKinds } from "./faults.js";
import { count, fixed } from "./numbers.js";
import { speed } from "./progress.js";

/** @param {Status} status */
export function workers(status) {
  if (status.workers.length === 0) {
    return [];
  }
  const titles = ["Playing", "Pairs", "Speed", "Clock", ...faultKinds.map(([, title]) => title)];
  return [
    element("div", { class: "section-head" }, element("h2", {}, "Workers")),
    element("div", { class: "card scroller", tabindex: "0", role: "region", "aria-label": "Table of workers" },
      element("table", {},
        element("thead", {}, element("tr", {},
          element("th", { scope: "col", class: "name" }, "Worker"),
          element("th", { scope: "col", class: "words" }, "State"),
          ...titles.map(title => element("th", { scope: "col" }, title)))),
        element("tbody", {}, ...status.workers.map(worker => row(status, worker))))),
  ];
}

/** @param {Status} status @param {TuneWorker} worker */
function row(status, worker) {
  const isOut = worker.state === "refused" || worker.state === "failed";
  return element("tr", {},
    element("th", { scope: "row", class: "name" }, worker.name),
    element("td", { class: isOut ? "words bad" : "words" },
      worker.state,
      worker.tune !== status.name && " (verification)",
      worker.reason && element("p", { class: "reason" }, worker.reason)),
    element("td", {}, count(worker.playing)),
    element("td", {}, count(worker.pairs)),
    element("td", {}, worker.pairs_per_second === null ? "–" : speed(status, worker.pairs_per_second)),
    element("td", {}, worker.clock_scale > 0 ? `×${fixed(worker.clock_scale, 2)}` : "–"),
    ...faultKinds.map(([kind]) =>
      element("td", { class: worker.faults[kind] > 0 ? "warn" : "quiet" }, count(worker.faults[kind]))));
}
