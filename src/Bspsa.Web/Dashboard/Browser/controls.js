/** @import { Role, Status } from "./documents.js" */
import { request, tunePath } from "./api.js";
import { agrees } from "./dialog.js";
import { button, byId, element } from "./dom.js";
import { messageOf, notify } from "./notices.js";

/** The buttons that only a live page has. */
export class Controls {
  #toggle = button("", () => this.#change(this.#action));
  #extend = button("Extend", () => this.#askForBudget());
  #priority = button("Priority", () => this.#askForNumber("priority", "Its share of the machines", "priority",
    { min: "1", max: "1000", value: `${this.#status?.priority}` }));
  #cancel = button("", () => this.#askToCancel());
  #again = element("a", { class: "button" });
  #report = button("Save report", () => this.#saveReport());
  /** @type {Status | undefined} */
  #status;
  #action = "";
  #target = "";
  #onChanged;

  /** @param {() => Promise<void>} onChanged */
  constructor(onChanged) {
    this.#onChanged = onChanged;
    byId("controls").append(this.#toggle, this.#extend, this.#priority, this.#cancel, this.#again, this.#report);
  }

  /** Once a tune has finished, it is its verification that is paused. @param {Status} status @param {Role} role */
  show(status, role) {
    const { name, state } = status.state === "finished" ? status.verification ?? status : status;
    const resumable = role === "tune" ? ["paused"] : ["paused", "stopped", "failed"];
    const isActive = role === "active";
    const isBuilt = status.pairs.total > 0;
    const hasBudget = isBuilt || status.pairs_asked !== null || status.hours !== null;
    const kind = name === status.name ? nounOf(status) : "verification";
    this.#status = status;
    this.#target = name;
    const isUnderWay = ["running", "queued", "building"].includes(state);
    this.#action = isUnderWay ? "pause" : resumable.includes(state) ? "resume" : "";
    this.#toggle.hidden = this.#action === "" || role === "standby";
    this.#toggle.textContent = (this.#action === "pause" ? "Pause" : "Resume")
      + (name === status.name ? "" : ` ${kind}`);
    this.#cancel.hidden = !isActive || this.#action === "";
    this.#cancel.textContent = `Cancel ${kind}`;
    this.#priority.hidden = !isActive || !["running", "paused", "queued", "building"].includes(status.state);
    this.#extend.hidden = !isActive || !hasBudget || status.state === "cancelled"
      || ["passed", "failed"].includes(status.match?.verdict ?? "");
    this.#again.hidden = !isActive || !isBuilt || status.method !== "test";
    this.#again.href = `#${new URLSearchParams({ new: "test", again: status.name })}`;
    this.#again.textContent = "Run again at a longer clock";
    this.#report.hidden = !isBuilt;
  }

  #askForBudget() {
    const hours = this.#status?.hours;
    const pairs = this.#status?.pairs_asked ?? this.#status?.pairs.total ?? 0;
    return hours
      ? this.#askForNumber("extend", "Hours in all", "hours", { min: `${hours}`, step: "any", value: `${2 * hours}` })
      : this.#askForNumber("extend", "Pairs in all", "pairs", { min: `${pairs}`, value: `${2 * pairs}` });
  }

  /** @param {string} action @param {string} label @param {string} key @param {Record<string, string>} limits */
  async #askForNumber(action, label, key, limits) {
    const name = this.#status?.name;
    const input = element("input", { type: "number", required: "", ...limits });
    if (await agrees(`Change ${name}`, ["Change", "Leave it"], element("label", {}, label, input))) {
      await this.#change(action, { [key]: input.value }, name);
    }
  }

  async #askToCancel() {
    const name = this.#target;
    const warning = element("p", {}, "It cannot be resumed. The games that it has played are kept.");
    if (await agrees(`Cancel ${name}?`, ["Cancel it", "Keep it"], warning)) {
      await this.#change("cancel", {}, name);
    }
  }

  /** @param {string} action */
  async #change(action, settings = {}, name = this.#target) {
    // Not `disabled`, which would drop the keyboard's focus.
    if (this.#toggle.ariaDisabled === "true") {
      return;
    }
    this.#toggle.ariaDisabled = "true";
    const what = action === "priority" ? "change the priority" : action;
    await attempt(what, () => request("POST", `${tunePath(name)}/${action}`, settings));
    await this.#onChanged();
    this.#toggle.ariaDisabled = null;
  }

  #saveReport() {
    const name = this.#status?.name ?? "";
    return attempt("save the report", async () => {
      const page = new Blob([await request("GET", `${tunePath(name)}/report`)], { type: "text/html" });
      const href = URL.createObjectURL(page);
      element("a", { href, download: `${name}.html` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
}

/** @param {Status} status */
function nounOf({ method, improvement }) {
  if (improvement !== null || method === "improve") {
    return "improvement";
  }
  return method === "test" ? "test" : "tune";
}

/** @param {string} what @param {() => Promise<unknown>} step */
async function attempt(what, step) {
  notify("action");
  await step().catch(failure => notify("action", `Could not ${what}: ${messageOf(failure)}`));
}
