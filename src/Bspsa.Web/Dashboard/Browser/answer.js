/** @import { Status } from "./documents.js" */
import { element } from "./dom.js";

/** What to do next, the forecast and the couplings. @param {Status} status */
export function answer(status) {
  if (status.answer === null) {
    return [];
  }
  const { next, outlook } = status.answer;
  return [
    next !== null && element("p", { class: "next" },
      ...next.split("`").map((part, i) => i % 2 === 1 ? element("code", {}, part) : part)),
    ...outlook.map(sentence => element("p", { class: "quiet" }, sentence)),
  ];
}
