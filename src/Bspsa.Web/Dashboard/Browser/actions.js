import { button } from "./dom.js";
import { messageOf, notify } from "./notices.js";

/** One that is done sooner needs no word. */
const slowMs = 400;

let lastAction = Promise.resolve();

/**
 * Takes a step after those that were asked for before it, and says if it is slow or fails.
 * @param {string} what It follows "Could not".
 * @param {() => Promise<unknown>} step
 */
export function act(what, step) {
  notify("action");
  lastAction = lastAction.then(async () => {
    const slow = setTimeout(() => notify("busy", `Under way: ${what}…`), slowMs);
    try {
      await step();
    } catch (failure) {
      notify("action", `Could not ${what}: ${messageOf(failure)} `, button("Dismiss", () => notify("action")));
    }
    clearTimeout(slow);
    notify("busy");
  });
  return lastAction;
}
