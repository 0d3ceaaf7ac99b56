/** @import { Machine, Status, TuneWorker } from "./documents.js" */
import { element, prose } from "./dom.js";
import { faultLine } from "./faults.js";
import { counted, fixed, moment, significant } from "./numbers.js";

/** The machines that work on one tune. @param {Status} status */
export function workers(status) {
  return status.workers.length === 0 ? [] : [
    element("div", { class: "section-head" }, element("h2", {}, "Workers")),
    element("ul", { class: "card parts" }, ...status.workers.map(worker =>
      part(worker, element("b", {}, worker.name, worker.tune !== status.name && ` (${partOf(worker.tune)})`)))),
  ];
}

/** @param {Machine[]} all @param {(name: string) => string} addressOf */
export function machines(all, addressOf) {
  const advice = "No machine has joined since this coordinator became active. `bspsa worker` adds one.";
  return [
    element("h1", {}, "Machines"),
    all.length === 0 && element("p", { class: "quiet" }, ...prose(advice)),
    element("ul", { class: "entries" }, ...all.map(machine => element("li", { class: "card" },
      element("div", { class: "entry" },
        element("h2", {}, machine.name),
        element("span", { class: `badge ${machine.state}` }, machine.state),
        machine.invite && element("span", { class: "quiet" }, `invite ${machine.invite}`),
        element("span", { class: "outcome quiet" }, `Last seen ${moment(machine.last_seen)}`)),
      element("ul", { class: "parts" }, ...machine.tunes.map(worker =>
        part(worker, element("a", { href: addressOf(worker.tune.split("@")[0]) },
          worker.tune.replace(/@.*/, `’s ${partOf(worker.tune)}`))))),
      element("p", { class: "quiet" }, `${counted(machine.pairs, "pair")} played since it joined.`),
      faultLine(machine.faults) ?? element("p", { class: "quiet" }, "No faults.")))),
  ];
}

/** What a name with an @ is of its tune. @param {string} name */
function partOf(name) {
  return /:(test|long)$/.test(name) ? "test" : "verification";
}

/** One machine's part in one tune. @param {TuneWorker} worker @param {Node} title */
function part(worker, title) {
  const facts = [
    worker.build?.text ?? worker.state,
    `${counted(worker.playing, "pair")} in play`,
    `${counted(worker.pairs, "pair")} played`,
    worker.pairs_per_second !== null && `${significant(worker.pairs_per_second)} pairs/s`,
    worker.clock_scale > 0 && worker.clock_scale !== 1 && `clocks ×${fixed(worker.clock_scale, 2)}`,
  ];
  return element("li", {},
    element("p", { class: "entry" }, title, element("span", { class: "quiet" }, facts.filter(Boolean).join(" · "))),
    worker.reason && element("p", { class: "reason bad" }, ...prose(worker.reason)),
    faultLine(worker.faults));
}
