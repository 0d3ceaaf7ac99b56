import { read, Refused, request } from "./api.js";
import { element, fill, prose } from "./dom.js";
import { messageOf } from "./notices.js";
import { addressOf } from "./tune-list.js";

/** Each field's label and example, by its setting. @type {Record<string, [string, string]>} */
const known = {
  repo: ["Repository", "A URL, or a folder on the coordinator"],
  ref: ["Branch", "HEAD"],
  "base-ref": ["Base", "Such as main"],
  param: ["Parameters", "A pattern on each line, such as Futility*"],
  numbers: ["Numbers in the source", "A file on each line, such as src/search.c:120-180"],
  hours: ["Hours", "Such as 8"],
  build: ["Build command", "Its Makefile, or Cargo"],
  tc: ["Clock", "Such as 10+0.1"],
  sprt: ["Bounds", "0,5, unless Pairs is given"],
  pairs: ["Pairs", "Such as 20000"],
  book: ["Book", "Generated openings"],
  option: ["Options", "One on each line, such as Hash=16"],
  name: ["Name", ""],
};
const fieldsOf = {
  test: ["repo", "ref", "base-ref", "tc", "sprt", "book", "option", "name"],
  tune: ["repo", "ref", "param", "numbers", "tc", "pairs", "hours", "build", "book", "option", "name"],
  improvement: ["repo", "ref", "hours", "tc", "numbers", "build", "book", "option", "name"],
};
const lists = ["param", "numbers", "option", "new-option", "base-option", "engine-arg"];

/** How much longer a test is usually played the second time. */
const longer = 6;

/**
 * The form for a new test, tune or improvement, filled in from the one to run again, or else from the last of its kind.
 * @param {"test" | "tune" | "improvement"} kind
 * @param {string | null} again
 */
export async function form(kind, again) {
  /** @type {{ name: string | null, settings: Record<string, string> }} */
  const { name, settings } = await read(`api/settings?${new URLSearchParams({ kind, ...again && { name: again } })}`);
  const fields =
    [...new Set([...fieldsOf[kind], ...Object.keys(settings)])].map(key => field(key, settings[key] ?? ""));
  fields.filter(({ key }) => again && ["tc", "base-tc", "nodes", "movetime"].includes(key)).forEach(({ input }) =>
    input.value =
      input.value.replace(/[\d.]+(?![\d.]*[/:])/g, time => `${Number((longer * Number(time)).toPrecision(9))}`));
  const general = element("p", { class: "reason bad", role: "alert" });
  const submit = element("button", { class: "primary" }, `Queue the ${kind}`);
  const made = element("form", { class: "card" }, ...fields.map(({ label }) => label), general, submit);
  made.addEventListener("submit", async event => {
    event.preventDefault();
    submit.disabled = true;

    // The server keeps what was left alone, which may hold a password that we were not shown.
    const changes = fields.filter(({ key, input }) => input.value.trim() !== (settings[key] ?? ""))
      .map(({ key, input }) => [key, input.value.trim().split(/\s*\n\s*/)]);
    const query = new URLSearchParams({ detach: "", ...name && { like: name }, ...again && { again: "" } });
    try {
      const queued = await request("POST", `api/${kind}s?${query}`, Object.fromEntries(changes));
      location.hash = addressOf(JSON.parse(queued).name);
    } catch (failure) {
      blame(failure instanceof Refused ? failure.errors : [messageOf(failure)], fields, general);
    }
    submit.disabled = false;
  });
  const origin = name === null ? again && `The settings of ${again} were not stored, so give them again.`
    : again ? `This plays the commits of ${name} again, unless you change a branch.`
    : `This is filled in from ${name}, and a path means what it meant there.`;
  return [element("h1", {}, `New ${kind}`), element("p", { class: "quiet" }, origin), made];
}

/** @param {string} key @param {string} value */
function field(key, value) {
  const [title, placeholder] = known[key] ?? [key[0].toUpperCase() + key.slice(1), ""];
  const attributes = { name: key, placeholder, spellcheck: "false", autocapitalize: "off" };
  const input = element(lists.includes(key) ? "textarea" : "input", attributes);
  const error = element("span", { class: "reason bad", role: "alert" });
  input.value = value;
  return { key, input, error, label: element("label", {}, title, input, error) };
}

/** A mistake begins with its setting, or else may name its flag. @param {string[]} errors
 * @param {ReturnType<typeof field>[]} fields @param {HTMLElement} general */
function blame(errors, fields, general) {
  const culprits = errors.map(error => [/^[\w-]+/.exec(error)?.[0], ...error.match(/(?<=--)[\w-]+/g) ?? []]
    .map(word => fields.find(({ key }) => key === word)).find(Boolean));
  /** @param {unknown} culprit */
  const of = culprit => prose(errors.filter((_, i) => culprits[i] === culprit).join("\n"));
  fill(general, ...of(undefined));
  fields.forEach(one => {
    fill(one.error, ...of(one));
    one.input.ariaInvalid = `${culprits.includes(one)}`;
  });
  culprits.find(Boolean)?.input.focus();
}
