/** @import { Source } from "./documents.js" */
import { button, byId, element, fill } from "./dom.js";
import { messageOf } from "./notices.js";

/** A button for each format. The text is shown too, for browsers that keep the clipboard shut. */
export class Exports {
  #text = /** @type {HTMLTextAreaElement} */ (byId("export-text"));
  #name = "";
  #turn = 0;

  /** @param {Source} source */
  constructor(source) {
    byId("formats").append(...source.formats.map(format => button(format, () => this.#copy(source, format))));
  }

  /** @param {string} name */
  reset(name) {
    this.#name = name;
    this.#turn++;
    this.#say("", "", null);
  }

  /** @param {Source} source @param {string} format */
  async #copy(source, format) {
    const turn = ++this.#turn;
    const answer = await source.exported(this.#name, format).catch(failure => ({ refusal: messageOf(failure) }));
    if (turn !== this.#turn) {
      return;
    }
    if (typeof answer !== "string") {
      this.#say("bad", answer.refusal, null);
      return;
    }
    try {
      await navigator.clipboard.writeText(answer);
      this.#say("good", `Copied as ${format}.`, answer);
    } catch {
      this.#say("warn", "The browser would not copy it. It is selected below, for you to copy.", answer);
      this.#text.select();
    }
  }

  /** @param {string} tone @param {string} message @param {string | null} text */
  #say(tone, message, text) {
    fill(byId("copied"), message && element("span", { class: tone }, message));
    this.#text.hidden = text === null;
    this.#text.value = text ?? "";
  }
}
