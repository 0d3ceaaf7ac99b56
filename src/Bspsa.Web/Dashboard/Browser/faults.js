/** @import { Faults, Status } from "./documents.js" */
import { element, prose } from "./dom.js";
import { count } from "./numbers.js";

/** @type {[keyof Faults, string][]} */
const faultKinds = [
  ["crashes", "Crashes"],
  ["time_losses", "Time losses"],
  ["hangs", "Hangs"],
  ["illegal_moves", "Illegal moves"],
  ["bad_answers", "Bad answers"],
  ["failed_builds", "Failed builds"],
];

/** Null if there were none. @param {Faults} faults */
export function faultLine(faults) {
  const counts = faultKinds
    .filter(([kind]) => faults[kind] > 0)
    .map(([kind, name]) => `${name.toLowerCase()} ${count(faults[kind])}`);
  return counts.length === 0 ? null : element("p", { class: "warn" }, `Faults: ${counts.join(", ")}`);
}

/** The warnings in the open, and the notes and the fault reports folded. @param {Status} status */
export function cautions({ warnings, notes, fault_reports, contributors, match, verification }) {
  const besideVerdict = (verification ?? match)?.warnings ?? [];
  /** @param {string} title @param {string} text */
  const folded = (title, text) =>
    element(
      "details", { class: "remark" }, element("summary", {}, title), element("p", { class: "reason" }, ...prose(text)));
  return [
    ...warnings.filter(warning => !besideVerdict.some(doubt => warning.endsWith(doubt))).map(warning =>
      element("p", { class: "remark warn" }, ...prose(warning[0].toUpperCase() + warning.slice(1)))),
    ...contributors.map(({ name, pairs, faulty_pairs, residual, stands_out }) => stands_out !== null
      && element("p", { class: "remark warn" }, `The ${stands_out} of ${name} stand out: `, stands_out === "faults"
        ? `${count(faulty_pairs)} of its ${count(pairs)} pairs had one.`
        : `a residual of ${residual.toFixed(1)} over ${count(pairs)} pairs.`)),
    notes.length > 0 && folded("Notes", notes.join("\n")),
    ...fault_reports.map(({ kind, pair, report }) =>
      folded(`The first ${kind.replace("_", " ")}, in pair ${count(pair)}`, report)),
  ];
}
