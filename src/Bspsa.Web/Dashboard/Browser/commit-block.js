import { button, element } from "./dom.js";

/** A test's lines for a commit message, with a button that copies them. @param {string[]} lines */
export function commitBlock(lines) {
  // The page keeps these nodes as it is refreshed, so the button reads the text only when it is pressed.
  const text = element("pre", { tabindex: "0" }, lines.join("\n"));
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent);
      copy.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(text);
      copy.textContent = "Selected, for you to copy";
    }
  });
  return element("div", { class: "block" }, text, copy);
}
