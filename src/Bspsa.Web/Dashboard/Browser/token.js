import { agrees } from "./dialog.js";
import { element, prose, sentence } from "./dom.js";

const key = "bspsa-token";

/** @type {Promise<boolean> | null} */
let question = null;

/** It is kept for this tab alone. */
export const storedToken = () => sessionStorage.getItem(key);

/**
 * Requests that are refused together share one question.
 * @param {string | null} refusal Why the server would not take the last one, which is kept if it can still read.
 * @returns {Promise<boolean>} Whether a token was given.
 */
export function askForToken(refusal) {
  question ??= ask(refusal).finally(() => question = null);
  return question;
}

/** @param {string | null} refusal */
async function ask(refusal) {
  const input = element("input", {
    type: "password", required: "", pattern: "\\s*[!-~]+\\s*", autocomplete: "off", "aria-label": "Token",
  });
  const isGiven = await agrees("This needs the token", ["Continue", "Cancel"],
    element("p", {}, element("code", {}, "bspsa token"), " prints it, where the server runs. It is kept for this tab."),
    refusal && element("p", { class: "bad", role: "alert" }, ...prose(sentence(refusal))),
    input);
  if (isGiven) {
    sessionStorage.setItem(key, input.value.trim());
  }
  return isGiven;
}
