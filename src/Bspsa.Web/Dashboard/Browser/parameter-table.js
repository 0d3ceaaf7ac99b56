/** @import { Parameter } from "./documents.js" */
/** @import { Column } from "./columns.js" */
import { columns } from "./columns.js";
import { button, byId, element, fill } from "./dom.js";

const names = new Intl.Collator("en", { numeric: true });

/** The table, and the order that its headings choose. */
export class ParameterTable {
  /** Null for the order of the parameter file. @type {{ column: Column, sign: number } | null} */
  #order = null;
  #headings;

  /** @param {() => void} onSorted */
  constructor(onSorted) {
    this.#headings = columns.map(column => element("th", { scope: "col", class: column.style, title: column.help },
      button(column.title, () => {
        this.#turn(column);
        onSorted();
      })));
    byId("columns").append(...this.#headings);
  }

  /** @param {Parameter} one @param {Parameter} other */
  compare(one, other) {
    if (this.#order === null) {
      return 0;
    }
    const [a, b] = [one, other].map(this.#order.column.key);
    return this.#order.sign * (typeof a === "string" ? names.compare(a, String(b)) : Number(a) - Number(b));
  }

  /** Columns that the method leaves empty are left out. @param {Parameter[]} shown @param {Parameter[]} all */
  show(shown, all) {
    const used = columns.filter(column => all.some(parameter => column.key(parameter) !== null));
    const direction = this.#order?.sign === 1 ? "ascending" : "descending";
    columns.forEach((column, i) => {
      this.#headings[i].hidden = !used.includes(column);
      this.#headings[i].ariaSort = this.#order?.column === column ? direction : null;
    });
    fill(byId("rows"), ...shown.map(parameter => element("tr", {}, ...used.map((column, i) => i === 0
      ? element("th", { class: column.style, scope: "row" }, column.cell(parameter))
      : element("td", { class: column.style }, column.cell(parameter))))));
  }

  /** Largest first (or A first), then the reverse, then the file's order. @param {Column} column */
  #turn(column) {
    const first = column === columns[0] ? 1 : -1;
    this.#order = this.#order?.column !== column ? { column, sign: first }
      : this.#order.sign === first ? { column, sign: -first }
      : null;
  }
}
