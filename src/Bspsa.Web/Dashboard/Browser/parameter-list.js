/** @import { Fold, Parameter } from "./documents.js" */
import { byId, fill } from "./dom.js";
import { count } from "./numbers.js";
import { ParameterTable } from "./parameter-table.js";

/** Fills a grid of 1, 2, 3 or 4 columns, and bounds what is fetched and drawn however many parameters there are. */
const pageSize = 24;

/** Filters, sorts and pages the parameters, for the table and the charts alike. */
export class ParameterList {
  #filter = /** @type {HTMLInputElement} */ (byId("filter"));
  #effect = /** @type {HTMLSelectElement} */ (byId("effect"));
  #table;
  #page = 0;
  #isUnfolded = false;

  /** @param {() => void} onChanged */
  constructor(onChanged) {
    const turnTo = (/** @type {number} */ page) => {
      this.#page = page;
      onChanged();
    };
    this.#table = new ParameterTable(() => turnTo(0));
    this.#filter.addEventListener("input", () => turnTo(0));
    this.#effect.addEventListener("change", () => turnTo(0));
    byId("unfold").addEventListener("click", () => {
      this.#isUnfolded = !this.#isUnfolded;
      turnTo(0);
    });
    byId("previous").addEventListener("click", () => turnTo(this.#page - 1));
    byId("next").addEventListener("click", () => turnTo(this.#page + 1));
  }

  reset() {
    [this.#filter.value, this.#effect.value, this.#page, this.#isUnfolded] = ["", "", 0, false];
  }

  /** @param {Parameter[]} all @param {Fold} fold @returns {number[]} The places of those on the page. */
  show(all, { leaders, rest }) {
    const isFiltered = this.#filter.value.trim() !== "" || this.#effect.value !== "";
    const isFolded = rest !== null && !this.#isUnfolded && !isFiltered;
    byId("fold").hidden = rest === null || isFiltered;
    fill(byId("rest"), isFolded && rest);
    fill(byId("unfold"), isFolded ? `Show all ${count(all.length)}` : "Show only those that earned most");
    const places = (isFolded ? leaders : [...all.keys()])
      .filter(place => this.#admits(all[place]))
      .sort((one, other) => this.#table.compare(all[one], all[other]));
    const lastPage = Math.max(0, Math.ceil(places.length / pageSize) - 1);
    this.#page = Math.min(Math.max(0, this.#page), lastPage);
    const first = this.#page * pageSize;
    const shown = places.slice(first, first + pageSize);

    this.#table.show(shown.map(place => all[place]), all);
    this.#effect.hidden = all.every(parameter => parameter.influence === null);
    byId("key-band").hidden = all.every(parameter => parameter.low === null);
    byId("pager").hidden = isFolded || shown.length === all.length;
    byId("previous").ariaDisabled = String(this.#page === 0);
    byId("next").ariaDisabled = String(this.#page === lastPage);
    fill(byId("shown"), shown.length === 0
      ? "No parameter matches."
      : `${count(first + 1)}–${count(first + shown.length)} of ${count(places.length)}`);
    return shown;
  }

  /** @param {Parameter} parameter */
  #admits({ name, influence }) {
    return name.toLowerCase().includes(this.#filter.value.trim().toLowerCase())
      && (this.#effect.value === "" || this.#effect.value.split(" ").includes(influence ?? ""));
  }
}
