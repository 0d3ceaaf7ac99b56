import { agrees } from "./dialog.js";
import { element } from "./dom.js";

const key = "bspsa-token";

/** @type {Promise<boolean> | null} */
let question = null;

/** It is kept for this tab alone. */
export const storedToken = () => sessionStorage.getItem(key);

/** Requests that are refused together share one question. @returns {Promise<boolean>} Whether a token was given. */
export function askForToken() {
  question ??= ask().finally(() => question = null);
  return question;
}

async function ask() {
  const wasRefused = storedToken() !== null;
  sessionStorage.removeItem(key);
  const input = element("input", {
    type: "password", required: "", pattern: "\\s*[!-~]+\\s*", autocomplete: "off", "aria-label": "Token",
  });
  const isGiven = await agrees("This needs the token", ["Continue", "Cancel"],
    element("p", {}, element("code", {}, "bspsa token"), " prints it, where the server runs. It is kept for this tab."),
    wasRefused && element("p", { class: "bad", role: "alert" }, "That token was refused."),
    input);
  if (isGiven) {
    sessionStorage.setItem(key, input.value.trim());
  }
  return isGiven;
}
