/** @import { Content } from "./dom.js" */
import { byId, element, fill, prose } from "./dom.js";

/** @type {Map<string, HTMLElement>} */
const notices = new Map();

/**
 * Shows a message above the page, in place of the last on its topic. With no message, takes that one away.
 * @param {string} topic
 * @param {Content[]} message
 */
export function notify(topic, ...message) {
  if (message.length === 0) {
    notices.get(topic)?.remove();
    notices.delete(topic);
    return;
  }
  const notice = notices.get(topic) ?? byId("notices").appendChild(element("p", { class: "notice" }));
  notices.set(topic, notice);
  fill(notice, ...message.map(part => typeof part === "string" ? prose(part) : part).flat());
}

/** @param {unknown} failure */
export function messageOf(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}
