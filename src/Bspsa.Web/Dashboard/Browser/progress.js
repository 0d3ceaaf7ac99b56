/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";
import { progressBar } from "./gauges.js";
import { stepOf } from "./improvement.js";
import { count, counted, duration, significant } from "./numbers.js";

const secondsPerHour = 3600;

/** @param {Status} status */
export const kindOf = ({ improvement, method }) => improvement === null ? method : "improve";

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
  const pace = rate !== null && left !== null && element("span", {}, `${speed(status, rate)} · ${duration(left)} left`);
  const { spent, words } = status.hours === null ? ofPairs(status) : ofTime(status, status.hours);
  return element("div", { class: `progress ${status.state}` },
    progressBar(spent, "Budget spent"),
    element("p", { class: "spread quiet" }, element("span", {}, words), pace));
}

/** @param {Status} status */
function ofPairs({ pairs }) {
  const share = Math.floor(100 * pairs.done / Math.max(1, pairs.total));
  return { spent: pairs, words: `${count(pairs.done)} of ${counted(pairs.total, "pair")} · ${share}%` };
}

/** The pairs that a budget of time will hold are only a guess. @param {Status} status @param {number} hours */
function ofTime({ state, pairs, seconds_spent, improvement }, hours) {
  const seconds = improvement?.seconds_spent ?? seconds_spent ?? 0;
  const total = secondsPerHour * hours;
  const what = improvement === null ? counted(pairs.done, "pair") : stepOf(improvement);
  return {
    spent: { done: state === "finished" ? total : seconds, total },
    words: `${what} · ${duration(seconds)} of ${duration(total)}`,
  };
}
