/** @import { Influence, Parameter } from "./documents.js" */
/** @import { Content } from "./dom.js" */
import { element } from "./dom.js";
import { rangeGauge } from "./gauges.js";
import { named, scaled, signed } from "./numbers.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} help
 * @property {string} style
 * @property {(parameter: Parameter) => Content} cell
 * @property {(parameter: Parameter) => number | string | null} key What it sorts by; null where a method cannot tell.
 */

/** From the least in need of attention to the most. @type {Record<Influence, string>} */
const tones = { flat: "quiet", unclear: "quiet", matters: "good", at_min: "warn", at_max: "warn" };

/** @type {Column[]} */
export const columns = [
  { title: "Parameter", help: "Its name", style: "name", key: p => p.name, cell: p => p.name },
  { title: "Start", help: "Its value before", style: "quiet", key: p => p.start, cell: p => named(p, p.start) },
  { title: "Value", help: "As it is exported", style: "strong", key: p => p.shipped, cell: p => named(p, p.shipped) },
  {
    title: "95% interval",
    help: "Where the optimum lies. Sorts by its share of the range",
    style: "",
    key: p => p.low === null || p.high === null ? null : (p.high - p.low) / (p.max - p.min),
    cell: p => p.low !== null && p.high !== null && interval(scaled(p, p.low), scaled(p, p.high)),
  },
  {
    title: "Move in range",
    help: "From the start to the value, between the bounds. Sorts by its share of the range",
    style: "range",
    key: p => Math.abs(p.value - p.start) / (p.max - p.min),
    cell: p => element("div", {},
      element("span", {}, named(p, p.min)), rangeGauge(p), element("span", {}, named(p, p.max))),
  },
  {
    title: "Elo worth",
    help: "What moving it from its start to its value gains",
    style: "strong",
    key: p => p.elo?.value ?? null,
    cell: p => p.elo && signed(p.elo.value),
  },
  {
    title: "Elo, 95%",
    help: "The interval of its Elo worth. Sorts by the lower end",
    style: "quiet",
    key: p => p.elo?.low ?? null,
    cell: p => p.elo !== null && p.elo.low < p.elo.high && interval(signed(p.elo.low), signed(p.elo.high)),
  },
  {
    title: "Effect",
    help: "Whether the games show that it matters. Widen a range that it is pressed against",
    style: "words",
    key: p => p.influence && Object.keys(tones).indexOf(p.influence),
    cell: p => p.influence && element("span", { class: tones[p.influence] }, p.label),
  },
];

/** Both ends line up down the column. @param {string} low @param {string} high */
function interval(low, high) {
  return element("span", {}, `${low} to `, element("span", { class: "end" }, high));
}
