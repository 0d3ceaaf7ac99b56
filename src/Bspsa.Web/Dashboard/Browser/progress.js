/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";
import { progressBar } from "./gauges.js";
import { stepOf } from "./improvement.js";
import { count, counted, duration, significant } from "./numbers.js";

const secondsPerHour = 3600;

/** That of a sequential test which is given none. */
const usualCap = 1_000_000;

/** Its clock, and its priority unless that is the usual one. @param {Status} status */
export function terms({ limit, then, priority, improvement }) {
  const clock = improvement?.limits.test ?? limit;
  return [clock && then ? `${clock}, then ${then}` : clock, priority > 1 && `priority ${priority}`];
}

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
  const { pairs } = status;
  if (pairs.total === 0) {
    return null;
  }
  if (status.match?.sprt) {
    // A sequential test's budget is only a cap.
    const cap = pairs.total === usualCap ? "" : ` of at most ${count(pairs.total)}`;
    const rest = paceOf(status, "about ");
    return element("p", { class: "quiet" }, `${counted(pairs.done, "pair")}${cap}`, rest && " · ", rest);
  }
  const { spent, words } = status.hours === null ? ofPairs(status) : ofTime(status, status.hours);
  return element("div", { class: `progress ${status.state}` },
    progressBar(spent, "Budget spent"),
    element("p", { class: "spread quiet" }, element("span", {}, words), paceOf(status, "")));
}

/** @param {Status} status @param {string} hedge */
function paceOf(status, hedge) {
  const { pairs_per_second: rate, seconds_left: left } = status;
  if (status.is_unattended) {
    return element("span", { class: "warn" }, "No machine is playing this");
  }
  return rate !== null && left !== null
    && element("span", {}, `${speed(status, rate)} · ${hedge}${duration(left)} left`);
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
