/** @import { Role, Status } from "./documents.js" */
import { act } from "./actions.js";
import { request, tunePath } from "./api.js";
import { agrees } from "./dialog.js";
import { button, byId, element } from "./dom.js";
import { addressOf } from "./tune-list.js";
import { verifiedAt } from "./verification.js";

const underWay = ["running", "queued", "building"];

/** A coordinator keeps the lock of a tune in these states. */
const held = [...underWay, "paused"];

/** A browser must have begun a download before its data is let go of. */
const downloadMs = 60_000;

/** The buttons that only a live page has. */
export class Controls {
  #toggle = button("", () => this.#change(this.#action, this.#action, {}, this.#target));
  #newest = button("", () => this.#tryNewestCommit());
  #verify = button("Verify", () => this.#change("verify it", "verify?detach"));
  #extend = button("Extend", () => this.#askForBudget());
  #priority = button("Priority", () => this.#askForPriority());
  #cancel = button("", () => this.#askToCancel());
  #remove = button("Remove", () => this.#askToRemove());
  #again = element("a", { class: "button" }, "Run again at a longer clock");
  #goOn = element("a", { class: "button" }, "Go on from it");
  #patch = button("Save patch", () => this.#save("patch", "export?format=patch&best-guess=true", "patch"));
  #pairs = button("Save pairs", () => this.#save("pairs", "export?format=pairs", "jsonl"));
  #report = button("Save report", () => this.#save("report", "report", "html"));
  /** @type {Status | undefined} */
  #status;
  #action = "";
  #target = "";
  #onChanged;

  /** @param {() => Promise<void>} onChanged */
  constructor(onChanged) {
    this.#onChanged = onChanged;
    byId("controls").append(
      this.#newest, this.#toggle, this.#verify, this.#extend, this.#priority, this.#cancel, this.#again, this.#goOn,
      this.#patch, this.#pairs, this.#report, this.#remove);
  }

  /** @param {Status} status @param {Role} role */
  show(status, role) {
    const isActive = role === "active";
    const isBuilt = status.pairs.total > 0;
    const hasBudget = isBuilt || status.pairs_asked !== null || status.hours !== null;
    const hasValues = status.parameters.length > 0 && status.pairs.done > 0;
    const isTune = hasValues && status.improvement === null;
    this.#status = status;
    this.#showPauseAndCancel(status, role);
    this.#newest.hidden = !isActive || status.state !== "failed" || isBuilt || status.source === null;
    this.#newest.textContent = `${status.method === "test" ? "Test" : "Try"} the branch’s newest commit`;
    this.#verify.hidden = !isActive || !isTune || (status.verification !== null && verifiedAt(status) === null);
    this.#priority.hidden = !isActive || !held.includes(status.state);
    this.#extend.hidden = !isActive || !hasBudget || status.state === "cancelled"
      || ["passed", "failed"].includes(status.match?.verdict ?? "");
    this.#again.hidden = !isActive || !isBuilt || status.method !== "test";
    this.#again.href = `#${new URLSearchParams({ new: "test", again: status.name })}`;
    this.#goOn.hidden = !isActive || !isTune || status.method !== "adaptive" || underWay.includes(status.state);
    this.#goOn.href = `#${new URLSearchParams({ new: "tune", from: status.name })}`;
    this.#patch.hidden = !hasValues || status.source === null;
    this.#pairs.hidden = !hasValues;
    this.#report.hidden = !isBuilt;
    this.#remove.hidden = !isActive || [status, status.verification].some(one => held.includes(one?.state ?? ""));
  }

  /** Once a tune has finished, it is its verification that is paused. @param {Status} status @param {Role} role */
  #showPauseAndCancel(status, role) {
    const { name, state } = status.state === "finished" ? status.verification ?? status : status;
    const resumable = role === "tune" ? ["paused"] : ["paused", "stopped", "failed", "cancelled"];
    const kind = name === status.name ? nounOf(status) : "verification";
    this.#target = name;
    this.#action = underWay.includes(state) ? "pause" : resumable.includes(state) ? "resume" : "";
    this.#toggle.hidden = this.#action === "" || role === "standby";
    this.#toggle.textContent = (this.#action === "pause" ? "Pause" : "Resume")
      + (name === status.name ? "" : ` ${kind}`);
    this.#cancel.hidden = role !== "active" || this.#action === "" || state === "cancelled";
    this.#cancel.textContent = `Cancel ${kind}`;
  }

  async #askForPriority() {
    const name = this.#status?.name;
    const limits = { min: "1", max: "1000", value: `${this.#status?.priority}` };
    const priority = await askForNumber(`Change ${name}`, "Its share of the machines", limits);
    if (priority !== null) {
      await this.#change("change the priority", "priority", { priority }, name);
    }
  }

  async #askForBudget() {
    const name = this.#status?.name;
    const hours = this.#status?.hours;
    const now = hours ?? this.#status?.pairs_asked ?? this.#status?.pairs.total ?? 0;
    const limits = { min: `${now}`, step: hours ? "any" : "1", value: `${2 * now}` };
    const budget = await askForNumber(`Change ${name}`, hours ? "Hours in all" : "Pairs in all", limits);
    if (budget !== null) {
      await this.#change("extend", "extend", hours ? { hours: budget } : { pairs: budget }, name);
    }
  }

  async #askToCancel() {
    const name = this.#target;
    const comfort = element("p", {}, "The games that it has played are kept, and Resume undoes this.");
    if (await agrees(`Cancel ${name}?`, ["Cancel it", "Keep it"], comfort)) {
      await this.#change("cancel", "cancel", {}, name);
    }
  }

  async #askToRemove() {
    const name = this.#status?.name ?? "";
    const warning = element("p", {}, "Its games and its verifications are deleted. This cannot be undone.");
    if (await agrees(`Remove ${name}?`, ["Remove it", "Keep it"], warning)) {
      await act("remove it", async () => {
        await request("POST", `${tunePath(name)}/remove`, {});
        location.hash = "#all";
      });
    }
  }

  /** @param {string} what @param {string} route */
  async #change(what, route, settings = {}, name = this.#status?.name ?? "") {
    await act(what, () => request("POST", `${tunePath(name)}/${route}`, settings));
    await this.#onChanged();
  }

  /** The same settings, with each branch as it is now. */
  #tryNewestCommit() {
    const status = this.#status;
    return status && act("queue it", async () => {
      const query = new URLSearchParams({ like: status.name, detach: "", fresh: "" });
      const queued = await request("POST", `api/${nounOf(status)}s?${query}`, {});
      location.hash = addressOf(JSON.parse(queued).name);
    });
  }

  /** @param {string} what @param {string} route @param {string} extension */
  #save(what, route, extension) {
    const name = this.#status?.name ?? "";
    return act(`save the ${what}`, async () => {
      const href = URL.createObjectURL(new Blob([await request("GET", `${tunePath(name)}/${route}`)]));
      element("a", { href, download: `${name}.${extension}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), downloadMs);
    });
  }
}

/** @param {string} title @param {string} label @param {Record<string, string>} limits */
async function askForNumber(title, label, limits) {
  const input = element("input", { type: "number", required: "", ...limits });
  return await agrees(title, ["Change", "Leave it"], element("label", {}, label, input)) ? input.value : null;
}

/** @param {Status} status */
function nounOf({ method, improvement }) {
  if (improvement !== null || method === "improve") {
    return "improvement";
  }
  return method === "test" ? "test" : "tune";
}
