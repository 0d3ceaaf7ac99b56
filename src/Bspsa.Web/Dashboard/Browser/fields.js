// The fields of a form, and the server's mistakes in the form's own words.

/** @import { FieldFacts } from "./documents.js" */
import { element, fill, prose } from "./dom.js";

/** Each field's label and example, by its setting. @type {Record<string, [string, string]>} */
const known = {
  repo: ["Repository", "A URL, or a folder on the coordinator"],
  ref: ["Branch", "HEAD"],
  "base-ref": ["Base", "Where the branch left main"],
  param: ["Parameters", "Patterns such as Futility*, or the rows of a parameter file"],
  params: ["Parameter file", "A path on the coordinator"],
  numbers: ["Numbers in the source", "A file on each line, such as src/search.c:120-180"],
  hours: ["Hours", "Such as 8"],
  build: ["Build command", "Its Makefile, or Cargo"],
  define: ["Defines", "One on each line, such as TUNE"],
  tc: ["Clock", "Such as 10+0.1"],
  then: ["Then at", "A longer clock for after a pass, such as 40+0.4"],
  nodes: ["Nodes", "For each move, in place of a clock"],
  depth: ["Depth", "For each move, in place of a clock"],
  movetime: ["Move time", "In milliseconds, in place of a clock"],
  sprt: ["Bounds", "0,5, unless Pairs is given"],
  pairs: ["Pairs", "Such as 20000"],
  book: ["Book", "Generated openings"],
  option: ["Options", "One on each line, such as Hash=16"],
  base: ["Base engine", "A path on the coordinator"],
  "base-tc": ["Base clock", "The same as the new engine's"],
  from: ["Go on from", "An earlier tune, whose games are kept"],
  name: ["Name", "A new one"],
};

/** A parameter file's text has this setting, and shares the field of the patterns. */
export const rowsKey = "params-text";

/** @param {string} key */
function labelOf(key) {
  const own = key === rowsKey ? "param" : key;
  return known[own]?.[0] ?? own[0].toUpperCase() + own.slice(1).replaceAll("-", " ");
}

/** @typedef {ReturnType<typeof field>} Field */

/** @param {FieldFacts} facts @param {string} value */
export function field({ name: key, help, is_list, is_switch, group }, value) {
  const placeholder = known[key]?.[1] ?? inLabels(help) + (is_switch ? ": yes or no" : "");
  const attributes = { name: key, placeholder, spellcheck: "false", autocapitalize: "off" };
  const input = element(is_list ? "textarea" : "input", attributes);
  const error = element("span", { class: "reason bad", role: "alert" });
  input.value = value;
  return { key, group, input, error, label: element("label", {}, labelOf(key), input, error) };
}

/** Puts each mistake under its field. @param {string[]} errors @param {Field[]} fields @param {HTMLElement} general */
export function blame(errors, fields, general) {
  const culprits = errors.map(error => culpritOf(error, fields));
  /** @param {Field | undefined} culprit */
  const of = culprit => prose(errors.filter((_, i) => culprits[i] === culprit).map(reworded).join("\n"));
  fill(general, ...of(undefined));
  for (const one of fields) {
    fill(one.error, ...of(one));
    one.input.ariaInvalid = `${culprits.includes(one)}`;
    if (culprits.includes(one)) {
      one.label.closest("details")?.setAttribute("open", "");
    }
  }
  fields.find(one => culprits.includes(one))?.input.focus();

  /** @param {string} error */
  function reworded(error) {
    const [, key, line, rest] = /^([\w-]+)(?::(\d+))?(.*)$/s.exec(error) ?? [];
    const isSetting = key === rowsKey || fields.some(one => one.key === key);
    const sentence = inLabels(isSetting ? `${labelOf(key)}${line ? `, line ${line}` : ""}${rest}` : error)
      .replace(/(?<=cannot go with )[\w-]+/, other => `“${labelOf(other)}”`);
    return sentence[0].toUpperCase() + sentence.slice(1);
  }
}

/** A mistake begins with its setting, or else may name its flag. @param {string} error @param {Field[]} fields */
function culpritOf(error, fields) {
  const words = [/^[\w-]+/.exec(error)?.[0], ...error.match(/(?<=--)[\w-]+/g) ?? []];
  return words.map(word => fields.find(({ key }) => key === (word === rowsKey ? "param" : word))).find(Boolean);
}

/** A flag and its placeholder become its field's label. What a program printed is indented. @param {string} text */
function inLabels(text) {
  const flag = /(?<![\w`'-])--([a-z][a-z0-9-]*)( ([A-Z][A-Z|=[\]:-]*(?![a-z])|10\+0\.1))?/g;
  return text.replace(/^\S.*/gm, line => line.split("`").map((part, i) =>
    i % 2 === 1 ? part : part.replace(flag, (_, key) => `“${labelOf(key)}”`)).join("`"));
}
