/** @import { Faults } from "./documents.js" */
import { element } from "./dom.js";
import { count } from "./numbers.js";

/** @type {[keyof Faults, string][]} */
export const faultKinds = [
  ["crashes", "Crashes"],
  ["time_losses", "Time losses"],
  ["hangs", "Hangs"],
  ["illegal_moves", "Illegal moves"],
  ["bad_answers", "Bad answers"],
];

/** Null if there were none. @param {Faults} faults */
export function faultLine(faults) {
  const counts = faultKinds
    .filter(([kind]) => faults[kind] > 0)
    .map(([kind, name]) => `${name.toLowerCase()} ${count(faults[kind])}`);
  return counts.length === 0 ? null : element("p", { class: "warn" }, `Faults: ${counts.join(", ")}`);
}
