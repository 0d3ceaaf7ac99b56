/** @import { Match, Status } from "./documents.js" */
/** @import { Content } from "./dom.js" */
import { commitBlock } from "./commit-block.js";
import { element, sentence } from "./dom.js";
import { faultLine } from "./faults.js";
import { progressBar, sprtGauge } from "./gauges.js";
import { count, counted, fixed, plain, signed } from "./numbers.js";

/** @param {Match} match @returns {{ word: string, tone: string, advice: string }} */
export function verdictOf({ verdict, sprt, state, block }) {
  const [plus, minus] = block === null
    ? ["The tuned values", "the start values"] : ["The new engine's changes", "the base"];
  if (verdict === "pending") {
    const word = state === "running" ? "In progress" : `Test ${state}`;
    return { word, tone: state === "failed" ? "bad" : "quiet", advice: "There is no verdict yet." };
  }
  if (verdict === "passed" && sprt !== null && sprt.elo0 < 0) {
    const advice = `${plus} lose less than ${-sprt.elo0} normalised Elo.`;
    return { word: "No regression", tone: "good", advice };
  }
  if (verdict === "passed" || verdict === "stronger") {
    return { word: "Stronger", tone: "good", advice: `${plus} beat ${minus}.` };
  }
  if (verdict === "failed" && sprt !== null) {
    const advice = `${plus} do not gain ${plain(sprt.elo1)} normalised Elo. Keep ${minus}.`;
    return { word: "Not passed", tone: "bad", advice };
  }
  return verdict === "weaker"
    ? { word: "Weaker", tone: "bad", advice: `${plus} are weaker. Keep ${minus}.` }
    : { word: "Inconclusive", tone: "warn", advice: "These games cannot tell. Play more." };
}

/** Fewer pairs say too little of their own spread for a likelihood. */
const leastPairsForLos = 10;

/** Its figure, and what follows that, or null if there are too few games. @param {Match} match */
export function eloOf(match) {
  if (match.is_measured) {
    return { figure: signed(match.elo), unit: ` ± ${fixed(match.elo95, 1)} Elo` };
  }
  if (match.elo_at_least !== null) {
    return { figure: `at least ${signed(match.elo_at_least)}`, unit: " Elo" };
  }
  return match.elo_at_most === null ? null : { figure: `at most ${signed(match.elo_at_most)}`, unit: " Elo" };
}

/** The answer to "is it stronger?". @param {Status} status */
export function verification(status) {
  const match = status.verification ?? status.match;
  if (status.commit_test !== null && (match === null || verifiedAt(status) !== null)) {
    const { name } = status.commit_test;
    const link = element("a", { href: `#${new URLSearchParams({ tune: name })}` }, name);
    const origin = element("p", {}, "This is the test of its commit, ", link, ".");
    return matchCard(status.commit_test, "Verification", origin);
  }
  if (match === null) {
    return [
      element("h2", {}, "Verification"),
      element("p", { class: "figure absent" }, "Not verified"),
      element("p", { class: "quiet" }, "A verification plays the tuned values against the start values."),
    ];
  }
  return matchCard(match, match.block === null ? "Verification" : "Test", staleness(status));
}

/** @param {Match} match @param {string} title @param {Content} [caution] */
export function matchCard(match, title, caution = null) {
  const { word, tone, advice } = verdictOf(match);
  const elo = eloOf(match);
  return [
    element("div", { class: "spread" },
      element("h2", {}, title),
      element("span", { class: `badge ${tone}` }, word)),
    elo === null
      ? element("p", { class: "figure absent" }, "Too few games")
      : element("p", { class: `figure ${tone === "quiet" ? "" : tone}` }, elo.figure, element("small", {}, elo.unit)),
    element("p", {}, advice),
    ...match.warnings.map(doubt => element("p", { class: "warn" }, sentence(`this is in doubt: ${doubt}`))),
    match.block !== null && commitBlock(match.block),
    caution,
    faultLine(match.faults),
    element("div", { class: "foot" },
      ...course(match),
      element("dl", {},
        ...match.pairs.done < leastPairsForLos ? [] : fact("LOS", `${fixed(100 * match.los, 1)}%`),
        ...fact("Pairs", `${count(match.pairs.done)}${match.sprt === null ? ` of ${count(match.pairs.total)}` : ""}`),
        ...fact("Pentanomial", match.pentanomial.join(", ")))),
  ];
}

/** A tune can go on after it is verified. Its verification is named NAME@PAIRS. @param {Status} status */
export function verifiedAt(status) {
  const pairs = Number(/@(\d+)/.exec(status.verification?.name ?? "")?.[1] ?? status.pairs.done);
  return pairs === status.pairs.done ? null : pairs;
}

/** @param {Status} status */
function staleness(status) {
  const pairs = verifiedAt(status);
  return pairs !== null && element("p", { class: "warn" },
    `This tested the values after ${counted(pairs, "pair")}; the tune has moved on.`);
}

/** @param {Match} match */
function course({ sprt, pairs, block }) {
  return sprt === null ? [progressBar(pairs, "Pairs of the verification")] : [
    sprtGauge(sprt),
    element("p", { class: "spread quiet scale" },
      element("span", {}, fixed(-sprt.limit, 2)),
      element("span", {}, `LLR ${fixed(sprt.llr, 2)} for [${plain(sprt.elo0)}, ${plain(sprt.elo1)}]`),
      element("span", {}, fixed(sprt.pass_limit, 2))),
    block === null && sprt.note && element("p", { class: "quiet" }, sentence(sprt.note)),
  ];
}

/** @param {string} name @param {string} value */
function fact(name, value) {
  return [element("dt", {}, name), element("dd", {}, value)];
}
