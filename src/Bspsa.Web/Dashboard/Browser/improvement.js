/** @import { Improvement, Match } from "./documents.js" */
import { element, prose } from "./dom.js";
import { signed } from "./numbers.js";
import { eloOf, matchCard } from "./verification.js";

const steps = {
  tuning: "Tuning",
  committing: "Building the commit",
  testing: "Testing",
  confirming: "Testing at the longer clock",
  done: "Done",
};

/** @param {Improvement} job */
export const stepOf = job => steps[job.step];

/** @param {Improvement} job */
function verdictOf(job) {
  if (job.verdict === "pending") {
    return { word: stepOf(job), tone: "quiet" };
  }
  return job.verdict === "passed" ? { word: "Passed", tone: "good" } : { word: "Nothing proved", tone: "warn" };
}

/** Its result in a few words, for the list. @param {Improvement} job */
export function briefly(job) {
  const { word, tone } = verdictOf(job);
  const elo = job.test && eloOf(job.test);
  return element("span", { class: `outcome ${tone}` }, word, elo && `: ${elo.figure}${elo.unit}`,
    [job.test, job.longer_test].some(test => test?.warnings.length) && ", in doubt");
}

/** Its plan or its outcome, its tests, and the lines of its commit. @param {Improvement} job */
export function improvement(job) {
  const { word, tone } = verdictOf(job);
  const isPending = job.verdict === "pending";
  return [
    element("div", { class: "card story" },
      element("div", { class: "spread" },
        element("h2", {}, isPending ? "The plan" : "The result"),
        element("span", { class: `badge ${tone}` }, word)),
      ...(isPending ? job.plan : job.outcome).map(sentence => element("p", {}, ...prose(sentence)))),
    job.test && element("div", { class: "cards" },
      testCard(job.test, `Test at ${job.limits.test}`),
      job.longer_test && testCard(job.longer_test, `Test at ${job.limits.longer_test}`)),
    job.lines.length > 0 && commit(job),
  ];
}

/** @param {Match} match @param {string} title */
function testCard(match, title) {
  return element("section", { class: "card", "aria-label": title }, ...matchCard(match, title));
}

/** @param {Improvement} job */
function commit({ lines, proved, unproved }) {
  return element("div", { class: "card story" },
    element("h2", {}, "The commit"),
    element("ul", { id: "diff", class: "parts" }, ...lines.map(line => element("li", {},
      element("p", { class: "spread quiet" },
        element("span", {}, `${line.path}:${line.number}`),
        element("span", {}, line.elo === null ? "best guess" : `${signed(line.elo)} Elo expected`)),
      element("del", {}, line.before.trim()),
      element("ins", {}, line.after.trim())))),
    ...proved.map(fact => element("p", { class: "quiet" }, ...prose(`Proved: ${fact}.`))),
    ...unproved.map(doubt => element("p", { class: "warn" }, ...prose(`Not proved: ${doubt}.`))));
}
