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
  const dialog = element("dialog", { class: "card", "aria-label": "Access" }, element("form", { method: "dialog" },
    element("h2", {}, "This needs the token"),
    element("p", {}, element("code", {}, "bspsa token"), " prints it, where the server runs. It is kept for this tab."),
    wasRefused && element("p", { class: "bad", role: "alert" }, "That token was refused."),
    input,
    element("div", { class: "buttons" },
      element("button", { value: "given", class: "primary" }, "Continue"),
      element("button", { formnovalidate: "" }, "Cancel"))));
  document.body.appendChild(dialog).showModal();
  await new Promise(resolve => dialog.addEventListener("close", resolve));
  dialog.remove();
  if (dialog.returnValue === "given") {
    sessionStorage.setItem(key, input.value.trim());
  }
  return dialog.returnValue === "given";
}
