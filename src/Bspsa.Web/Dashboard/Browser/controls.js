/** @import { Role, Status } from "./documents.js" */
import { request, tunePath } from "./api.js";
import { button, byId, element } from "./dom.js";
import { messageOf, notify } from "./notices.js";

/** The buttons that only a live page has. */
export class Controls {
  #toggle = button("", () => this.#change());
  #name = "";
  #action = "";
  #target = "";
  #onChanged;

  /** @param {() => Promise<void>} onChanged */
  constructor(onChanged) {
    this.#onChanged = onChanged;
    byId("controls").append(this.#toggle, button("Save report", () => this.#saveReport()));
  }

  /** Once a tune has finished, it is its verification that is paused. @param {Status} status @param {Role} role */
  show(status, role) {
    const { name, state } = status.state === "finished" ? status.verification ?? status : status;
    const resumable = role === "tune" ? ["paused"] : ["paused", "stopped", "failed"];
    [this.#name, this.#target] = [status.name, name];
    this.#action = state === "running" ? "Pause" : resumable.includes(state) ? "Resume" : "";
    this.#toggle.hidden = this.#action === "" || role === "standby";
    this.#toggle.textContent = name === status.name ? this.#action : `${this.#action} verification`;
  }

  async #change() {
    // Not `disabled`, which would drop the keyboard's focus.
    if (this.#toggle.ariaDisabled === "true") {
      return;
    }
    this.#toggle.ariaDisabled = "true";
    const action = this.#action.toLowerCase();
    await attempt(action, () => request("POST", `${tunePath(this.#target)}/${action}`));
    await this.#onChanged();
    this.#toggle.ariaDisabled = null;
  }

  #saveReport() {
    const name = this.#name;
    return attempt("save the report", async () => {
      const page = new Blob([await request("GET", `${tunePath(name)}/report`)], { type: "text/html" });
      const href = URL.createObjectURL(page);
      element("a", { href, download: `${name}.html` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
}

/** @param {string} what @param {() => Promise<unknown>} step */
async function attempt(what, step) {
  notify("action");
  await step().catch(failure => notify("action", `Could not ${what}: ${messageOf(failure)}`));
}
