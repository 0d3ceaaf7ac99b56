/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";
import { fixed, signed } from "./numbers.js";
import { progress, stateBadge } from "./progress.js";
import { verdictOf, verifiedAt } from "./verification.js";

/** @param {string} name */
export const addressOf = name => `#${new URLSearchParams({ tune: name })}`;

/** @param {Status[]} tunes */
export function tuneList(tunes) {
  return tunes.length === 0 ? [
    element("h1", {}, "There are no tunes yet"),
    element("p", { class: "quiet" },
      element("code", {}, "bspsa submit FILE"), " starts one, and it appears here."),
  ] : [element("h1", {}, "Tunes"), element("ul", {}, ...tunes.map(entry))];
}

/** @param {string} name */
export function missingTune(name) {
  return [
    element("h1", {}, `There is no tune “${name}” yet`),
    element("p", { class: "quiet" }, "It will appear here when it starts."),
  ];
}

/** @param {Status} tune */
function entry(tune) {
  return element("li", { class: "card" },
    element("div", { class: "entry" },
      element("a", { href: addressOf(tune.name) }, tune.name),
      stateBadge(tune),
      element("span", { class: "quiet" }, tune.method),
      outcome(tune)),
    progress(tune),
    tune.reason && element("p", { class: "reason bad" }, tune.reason));
}

/** What was measured, or else what is expected. @param {Status} tune */
function outcome(tune) {
  const [match, gain] = [tune.verification ?? tune.match, tune.gain];
  if (match === null || match.verdict === "pending" || verifiedAt(tune) !== null) {
    return gain && element("span", { class: "outcome" }, `${signed(gain.value)} Elo expected`);
  }
  const { word, tone } = verdictOf(match);
  return element("span", { class: `outcome ${tone}` }, `${word}: ${signed(match.elo)} ± ${fixed(match.elo95, 1)} Elo`);
}
