/** @import { Status } from "./documents.js" */
import { element, prose } from "./dom.js";

/** What to do next, the forecast and the couplings. @param {Status} status @param {boolean} hasButtons */
export function answer(status, hasButtons) {
  if (status.answer === null) {
    return [];
  }
  const { outlook } = status.answer;
  const next = hasButtons ? status.answer.next_on_page : status.answer.next;
  return [
    next !== null && element("p", { class: "next" }, ...prose(next)),
    ...outlook.map(sentence => element("p", { class: "quiet" }, ...prose(sentence))),
  ];
}
