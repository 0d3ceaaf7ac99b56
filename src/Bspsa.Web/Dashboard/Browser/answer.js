/** @import { Status } from "./documents.js" */
import { element, prose } from "./dom.js";

/** What to do next, the forecast and the couplings. @param {Status} status */
export function answer(status) {
  if (status.answer === null) {
    return [];
  }
  const { next, outlook } = status.answer;
  return [
    next !== null && element("p", { class: "next" }, ...prose(next)),
    ...outlook.map(sentence => element("p", { class: "quiet" }, ...prose(sentence))),
  ];
}
