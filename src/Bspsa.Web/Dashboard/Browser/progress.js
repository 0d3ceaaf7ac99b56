/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";
import { progressBar } from "./gauges.js";
import { count, counted, duration, significant } from "./numbers.js";

/** @param {Status} status */
export function stateBadge({ state, verification }) {
  const isVerifying = state === "finished" && verification?.state === "running";
  return element("span", { class: `badge ${isVerifying ? "running" : state}` }, isVerifying ? "verifying" : state);
}

/** A judge plays no games, so its speed is in pairs. @param {Status} status @param {number} pairsPerSecond */
export function speed(status, pairsPerSecond) {
  return status.player === "judge"
    ? `${significant(pairsPerSecond)} pairs/s`
    : `${significant(2 * pairsPerSecond)} games/s`;
}

/** @param {Status} status */
export function progress(status) {
  const { pairs, pairs_per_second: rate, seconds_left: left } = status;
  if (pairs.total === 0) {
    return null;
  }
  if (status.match?.sprt) {
    // A sequential test's budget is only a cap.
    const pace = rate === null || left === null ? "" : ` · ${speed(status, rate)} · about ${duration(left)} left`;
    return element("p", { class: "quiet" }, `${counted(pairs.done, "pair")}${pace}`);
  }
  const share = Math.floor(100 * pairs.done / Math.max(1, pairs.total));
  return element("div", { class: `progress ${status.state}` },
    progressBar(pairs, "Pairs played"),
    element("p", { class: "spread quiet" },
      element("span", {}, `${count(pairs.done)} of ${counted(pairs.total, "pair")} · ${share}%`),
      rate !== null && left !== null && element("span", {}, `${speed(status, rate)} · ${duration(left)} left`)));
}
