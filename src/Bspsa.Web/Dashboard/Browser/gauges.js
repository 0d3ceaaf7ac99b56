/** @import { PairCount, Parameter, Sprt } from "./documents.js" */
import { element, shape } from "./dom.js";

/** @param {PairCount} pairs @param {string} label */
export function progressBar(pairs, label) {
  return element("progress", { value: `${pairs.done}`, max: `${Math.max(1, pairs.total)}`, "aria-label": label });
}

/** Where the start, the value and its interval lie between the bounds. @param {Parameter} parameter */
export function rangeGauge({ min, max, start, value, low, high }) {
  const at = scale(min, max);
  return gauge(
    low !== null && high !== null ? stretch("band", at(low), at(high)) : null,
    tick(at(start)),
    shape("circle", { cx: at(value), cy: "50%", r: "3.5" }));
}

/** How far a sequential test has gone from its middle, towards failing or passing. @param {Sprt} sprt */
export function sprtGauge({ llr, limit, pass_limit }) {
  const at = scale(-limit, pass_limit);
  return gauge(stretch(llr < 0 ? "bad" : "good", at(0), at(llr)), tick(at(0)));
}

/** @param {number} least @param {number} most */
function scale(least, most) {
  return (/** @type {number} */ value) =>
    `${(100 * Math.min(1, Math.max(0, (value - least) / (most - least)))).toFixed(1)}%`;
}

/** The figures stand beside it in words. @param {(Element | null)[]} marks */
function gauge(...marks) {
  return shape("svg", { class: "gauge", "aria-hidden": "true" }, stretch("track", "0", "100%"), ...marks);
}

/** @param {string} kind @param {string} x1 @param {string} x2 */
function stretch(kind, x1, x2) {
  return shape("line", { class: kind, x1, x2, y1: "50%", y2: "50%" });
}

/** @param {string} x */
function tick(x) {
  return shape("line", { class: "tick", x1: x, x2: x, y1: "0", y2: "100%" });
}
