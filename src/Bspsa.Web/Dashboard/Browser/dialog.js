/** @import { Content } from "./dom.js" */
import { element } from "./dom.js";

/**
 * Asks a question above the page.
 * @param {string} title
 * @param {[string, string]} answers The words of the button that agrees, and of the one that does not.
 * @param {Content[]} content
 */
export async function agrees(title, [yes, no], ...content) {
  const dialog =
    element("dialog", { class: "card", "aria-labelledby": "question" }, element("form", { method: "dialog" },
    element("h2", { id: "question" }, title),
    ...content,
    element("div", { class: "buttons" },
      element("button", { value: "yes", class: "primary" }, yes),
      element("button", { formnovalidate: "" }, no))));
  document.body.appendChild(dialog).showModal();
  await new Promise(resolve => dialog.addEventListener("close", resolve));
  dialog.remove();
  return dialog.returnValue === "yes";
}
