/** @import { Source, Status } from "./documents.js" */
import { button, byId, element, fill, sentence } from "./dom.js";
import { messageOf } from "./notices.js";

/** A button for each format. The text is shown too, for browsers that keep the clipboard shut. */
export class Exports {
  #text = /** @type {HTMLTextAreaElement} */ (byId("export-text"));
  #source;
  #name = "";
  #values = "";
  /** That of the text on show. @type {string | null} */
  #format = null;
  #turn = 0;

  /** @param {Source} source */
  constructor(source) {
    this.#source = source;
    byId("formats").append(...source.formats.map(format => button(format, () => this.#copy(format))));
  }

  /** The text on show must never be older than the figures above it. @param {Status} status */
  follow(status) {
    const values = JSON.stringify(status.parameters.map(parameter => parameter.shipped));
    const hasChanged = values !== this.#values;
    this.#values = values;
    if (status.name !== this.#name) {
      this.#name = status.name;
      this.#format = null;
      this.#turn++;
      this.#say("", "", null);
    } else if (hasChanged && this.#format !== null) {
      this.#renew(this.#format);
    }
  }

  /** @param {string} format */
  async #renew(format) {
    const answer = await this.#fetch(format);
    if (answer !== null) {
      this.#say("warn", "The values have changed since you copied them. These are the present ones.", answer.text);
    }
  }

  /** @param {string} format */
  async #copy(format) {
    const answer = await this.#fetch(format);
    if (answer === null) {
      return;
    }
    const note = answer.note === null ? "" : ` ${sentence(answer.note)}`;
    try {
      await navigator.clipboard.writeText(answer.text);
      this.#say("good", `Copied as ${format}.${note}`, answer.text);
    } catch {
      this.#say("warn", `The browser would not copy it. It is selected below, for you to copy.${note}`, answer.text);
      this.#text.select();
    }
  }

  /** Null if it is refused, or if another has been asked for since. @param {string} format */
  async #fetch(format) {
    const turn = ++this.#turn;
    this.#format = format;
    try {
      const answer = await this.#source.exported(this.#name, format);
      return turn === this.#turn ? answer : null;
    } catch (failure) {
      if (turn === this.#turn) {
        this.#say("bad", messageOf(failure), null);
      }
      return null;
    }
  }

  /** @param {string} tone @param {string} message @param {string | null} text */
  #say(tone, message, text) {
    fill(byId("copied"), message && element("span", { class: tone }, message));
    this.#text.hidden = text === null;
    this.#text.value = text ?? "";
  }
}
