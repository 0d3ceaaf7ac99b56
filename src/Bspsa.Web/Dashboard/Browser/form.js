/** @import { FieldFacts } from "./documents.js" */
/** @import { Field } from "./fields.js" */
import { read, Refused, request } from "./api.js";
import { element } from "./dom.js";
import { blame, field, rowsKey } from "./fields.js";
import { messageOf } from "./notices.js";
import { addressOf } from "./tune-list.js";

/** @typedef {"test" | "tune" | "improvement"} Kind */

/** These are in the open, with whatever the last one had. The other settings are folded away. */
const usualFields = {
  test: ["repo", "ref", "base-ref", "tc", "nodes", "depth", "then", "sprt", "pairs", "build", "book", "option", "name"],
  tune: [
    "repo", "ref", "param", "numbers", "tc", "nodes", "depth", "pairs", "hours", "build", "define", "book", "option",
    "name",
  ],
  improvement: ["repo", "ref", "hours", "tc", "numbers", "build", "book", "option", "name"],
};

/** How much longer a test is usually played the second time. */
const longer = 6;

/** A search takes about that much longer with so many more plies. */
const deeper = 2;

/**
 * The form for a new test, tune or improvement. It is filled in from the test to run `again`, or the tune to go on
 * `from`, or else from the last of its kind.
 * @param {Kind} kind
 * @param {URLSearchParams} address
 */
export async function form(kind, address) {
  const again = address.get("again");
  const from = address.get("from");
  const model = again ?? from;
  /** @type {{ name: string | null, settings: Record<string, string>, fields: FieldFacts[] }} */
  const earlier = await read(`api/settings?${new URLSearchParams({ kind, ...model && { name: model } })}`);
  const { [rowsKey]: rows, ...named } = earlier.settings;
  /** @type {Record<string, string>} */
  const before = { ...named, ...rows && { param: rows } };
  const draftKey = `bspsa-form${location.hash}`;
  /** @type {Record<string, string>} */
  const values = { ...again ? lengthened(before) : before, ...from && { from }, ...readDraft(draftKey) };
  const fields = earlier.fields.filter(({ name }) => name !== rowsKey).map(one => field(one, values[one.name] ?? ""));

  const general = element("p", { class: "reason bad", role: "alert" });
  const submit = element("button", { class: "primary" }, `Queue the ${kind}`);
  const made = element("form", { class: "card" }, ...arranged(fields, usualFields[kind]), general, submit);
  made.addEventListener("input", () => {
    const typed = fields.filter(({ key, input }) => input.value !== (before[key] ?? ""));
    sessionStorage.setItem(draftKey, JSON.stringify(Object.fromEntries(typed.map(one => [one.key, one.input.value]))));
  });
  made.addEventListener("submit", async event => {
    event.preventDefault();
    submit.disabled = true;
    submit.textContent = "Queueing…";
    const like = earlier.name && { like: earlier.name };
    const query = new URLSearchParams({ detach: "", fresh: "", ...like, ...again && { again: "" } });
    try {
      const queued = await request("POST", `api/${kind}s?${query}`, changes(fields, before));
      sessionStorage.removeItem(draftKey);
      location.hash = addressOf(JSON.parse(queued).name);
    } catch (failure) {
      blame(failure instanceof Refused ? failure.errors : [messageOf(failure)], fields, general);
    }
    submit.disabled = false;
    submit.textContent = `Queue the ${kind}`;
  });
  return [element("h1", {}, `New ${kind}`), element("p", { class: "quiet" }, origin(earlier.name, model, again)), made];
}

/** What was typed is kept for this tab. @param {string} key @returns {Record<string, string>} */
function readDraft(key) {
  return JSON.parse(sessionStorage.getItem(key) ?? "{}");
}

/** @param {string | null} name @param {string | null} model @param {string | null} again */
function origin(name, model, again) {
  if (name === null) {
    return model && `The settings of ${model} were not stored, so give them again.`;
  }
  return again
    ? `This plays the commits of ${name} again, unless you change a branch.`
    : `This is filled in from ${name}, and a path means what it meant there.`;
}

/** @param {Record<string, string>} settings @returns {Record<string, string>} */
function lengthened(settings) {
  const scaled = ["tc", "base-tc", "nodes", "movetime"].filter(key => key in settings).map(key => [
    key,
    settings[key].replace(/[\d.]+(?![\d.]*[/:])/g, time => `${Number((longer * Number(time)).toPrecision(9))}`),
  ]);
  const depth = settings.depth && { depth: `${Number(settings.depth) + deeper}` };
  return { ...settings, ...Object.fromEntries(scaled), ...depth, then: "" };
}

/** @param {Field[]} fields @param {string[]} usual */
function arranged(fields, usual) {
  const others = fields.filter(({ key }) => !usual.includes(key));
  const open = [
    ...usual.flatMap(key => fields.filter(one => one.key === key)),
    ...others.filter(({ input }) => input.value !== ""),
  ];
  const folded = others.filter(one => !open.includes(one));
  return [
    ...open.map(({ label }) => label),
    element("details", {}, element("summary", {}, "More settings"),
      element("div", { class: "parts" }, ...folded.map(({ label }) => label))),
  ];
}

/**
 * The server keeps what was left alone, which may hold a password that we were not shown. A search limit is always
 * sent, so that it can say if there are two.
 * @param {Field[]} fields @param {Record<string, string>} before
 */
function changes(fields, before) {
  const sent = fields.map(({ key, group, input }) => ({ key, group, text: input.value.trim() }))
    .filter(({ key, group, text }) => text !== (before[key] ?? "") || (group === "limit" && text !== ""));
  return Object.fromEntries(sent.map(({ key, text }) =>
    key === "param" && /[,{\t]/.test(text) ? [rowsKey, text] : [key, text.split(/\s*\n\s*/)]));
}
