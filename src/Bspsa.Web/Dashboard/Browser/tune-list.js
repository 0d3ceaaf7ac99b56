/** @import { Status } from "./documents.js" */
import { read } from "./api.js";
import { button, element, fill, prose } from "./dom.js";
import { briefly } from "./improvement.js";
import { fixed, moment, signed } from "./numbers.js";
import { kindOf, progress, stateBadge, terms } from "./progress.js";
import { eloOf, verdictOf, verifiedAt } from "./verification.js";

const pageLength = 25;
const states = ["running", "building", "queued", "paused", "finished", "passed", "failed", "cancelled"];

/** @param {string} name */
export const addressOf = name => `#${new URLSearchParams({ tune: name })}`;

/** Every tune and test, a page at a time: those under way, and then the newest. */
export class TuneList {
  #page = 0;
  #text = element("input", { type: "search", placeholder: "Filter", "aria-label": "Filter the list" });
  #state = element("select", { "aria-label": "Filter by state" },
    element("option", { value: "" }, "Any state"), ...states.map(state => element("option", {}, state)));
  #entries = element("div");
  #newer = button("Newer", () => this.#turn(this.#page - 1));
  #older = button("Older", () => this.#turn(this.#page + 1));
  #onChanged;
  root = element("section", { id: "overview", hidden: "" },
    element("div", { class: "title-row" },
      element("h1", {}, "Tests and tunes"), element("div", { class: "filters" }, this.#text, this.#state)),
    this.#entries,
    element("nav", { class: "buttons remark", "aria-label": "Pages of the list" }, this.#newer, this.#older));

  /** @param {() => void} onChanged */
  constructor(onChanged) {
    this.#onChanged = onChanged;
    [this.#text, this.#state].forEach(field => field.addEventListener("input", () => this.#turn(0)));
  }

  /**
   * The address has the filter and the page, so that a reload or a step back keeps them. One more than is shown says
   * whether there is another page.
   * @param {URLSearchParams} address
   * @returns {Promise<Status[]>}
   */
  read(address) {
    this.#page = Math.max(0, Number.parseInt(address.get("page") ?? "") || 0);
    this.#state.value = address.get("state") ?? "";
    if (this.#text.value !== (address.get("filter") ?? "")) {
      this.#text.value = address.get("filter") ?? "";
    }
    const skip = `${this.#page * pageLength}`;
    const count = `${pageLength + 1}`;
    const query = new URLSearchParams({ filter: this.#text.value.trim(), state: this.#state.value, skip, count });
    return read(`api/tunes?brief&${query}`);
  }

  /** @param {Status[]} tunes */
  show(tunes) {
    [this.#newer.hidden, this.#older.hidden] = [this.#page === 0, tunes.length <= pageLength];
    const advice = "There are no tunes yet. Improve, New test and New tune each start one.";
    fill(this.#entries, tunes.length > 0
      ? element("ul", { class: "entries" }, ...tunes.slice(0, pageLength).map(entry))
      : element("p", { class: "quiet" }, ...prose(this.#text.value || this.#state.value ? "None fits." : advice)));
  }

  /** @param {number} page */
  #turn(page) {
    const choices = { filter: this.#text.value, state: this.#state.value, page: page === 0 ? "" : `${page}` };
    const query = new URLSearchParams(Object.entries(choices).filter(([, value]) => value !== ""));
    history.replaceState(null, "", query.size === 0 ? "#all" : `#all&${query}`);
    scrollTo(0, 0);
    this.#onChanged();
  }
}

/** @param {Status} tune */
function entry(tune) {
  const facts = [kindOf(tune), ...terms(tune), tune.created && moment(tune.created)].filter(Boolean).join(" · ");
  return element("li", { class: "card" },
    element("div", { class: "entry" },
      element("a", { href: addressOf(tune.name) }, tune.name),
      stateBadge(tune),
      element("span", { class: "quiet" }, facts),
      outcome(tune)),
    tune.source?.subject ? element("p", { class: "subject" }, tune.source.subject) : null,
    progress(tune),
    tune.reason && element("p", { class: "bad" }, ...prose(tune.reason.split("\n")[0].replace(/ [^.]*:$/, ""))));
}

/** What was measured, or else what is expected. @param {Status} tune */
function outcome(tune) {
  if (tune.improvement !== null) {
    return briefly(tune.improvement);
  }
  const [match, gain] = [tune.verification ?? tune.match, tune.gain];
  const elo = match && eloOf(match);
  if (match === null || elo === null || verifiedAt(tune) !== null) {
    return gain && element("span", { class: "outcome" },
      gain.low === gain.high ? "Nothing found" : `${signed(gain.value)} Elo expected`);
  }
  const { word, tone } = verdictOf(match);
  return element("span", { class: `outcome ${tone}` },
    match.verdict !== "pending" && `${word}: `,
    `${elo.figure}${elo.unit}`,
    match.sprt && `, LLR ${fixed(match.sprt.llr, 2)}`,
    match.warnings.length > 0 && element("span", { class: "warn" }, ", in doubt"));
}
