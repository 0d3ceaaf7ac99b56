// The dashboard's entry: it follows the address, and keeps asking the server.

/** @import { Role, Status } from "./documents.js" */
import { Locked, read, request, tunePath, Unreachable } from "./api.js";
import { Controls } from "./controls.js";
import { button, byId, element, fill } from "./dom.js";
import { messageOf, notify } from "./notices.js";
import { addressOf, missingTune, tuneList } from "./tune-list.js";
import { TuneView } from "./tune-view.js";

const restMs = { least: 1000, most: 15_000 };

const overview = element("section", { id: "overview" });
const controls = new Controls(refresh);
const view = new TuneView({
  formats: JSON.parse(byId("data").textContent),
  paths: (name, places) => read(`${tunePath(name)}/paths?parameters=${places}`),
  exported: (name, format) => request("GET", `${tunePath(name)}/export?format=${format}`),
}, complain);

/** The tune on show, which is known to exist. @type {string | null} */
let shown = null;
/** Counts refreshes, so that a slow answer cannot undo a later one. */
let latest = 0;
let timer = 0;

function addressed() {
  return new URLSearchParams(location.hash.slice(1)).get("tune");
}

async function refresh() {
  clearTimeout(timer);
  const [turn, began] = [++latest, performance.now()];
  const isCurrent = () => turn === latest;
  try {
    await update(isCurrent);
    notify("server");
  } catch (failure) {
    if (isCurrent()) {
      complain(failure);
    }
    if (failure instanceof Locked) {
      return;
    }
  }

  // The server shares its cores with the games, so one that is slow to answer is asked less often.
  if (isCurrent() && !document.hidden) {
    timer = setTimeout(refresh, Math.min(restMs.most, restMs.least + 3 * (performance.now() - began)));
  }
}

/** @param {() => boolean} isCurrent */
async function update(isCurrent) {
  const name = addressed();
  /** @type {{ role: Role }} */
  const { role } = await read("api/node");
  if (name === null || name !== shown) {
    /** @type {Status[]} */
    const tunes = await read("api/tunes?brief");
    if (!isCurrent()) {
      return;
    }
    if (!tunes.some(tune => tune.name === name)) {
      showOverview(name, tunes, role);
      return;
    }
  }

  /** @type {Status} */
  const status = await read(tunePath(name ?? ""));
  if (isCurrent()) {
    shown = name;
    overview.hidden = true;
    controls.show(status, role);
    await view.show(status);
  }
}

/**
 * With no address, an obvious tune is opened at once.
 * @param {string | null} name
 * @param {Status[]} tunes
 * @param {Role} role
 */
function showOverview(name, tunes, role) {
  const candidates = role === "tune" ? tunes.filter(isRunning) : tunes;
  if (location.hash === "" && candidates.length === 1) {
    location.replace(addressOf(candidates[0].name));
    return;
  }
  shown = null;
  document.title = "bspsa";
  [overview.hidden, byId("tune").hidden] = [false, true];
  fill(overview, ...name === null ? tuneList(tunes) : missingTune(name));
}

/** @param {Status} tune */
function isRunning({ state, verification }) {
  return state === "running" || verification?.state === "running";
}

/** @param {unknown} failure */
function complain(failure) {
  if (failure instanceof Locked) {
    notify("server", "This server shows nothing without its token. ", button("Enter the token", refresh));
  } else if (failure instanceof Unreachable) {
    notify("server", "The server is not answering, so this page is out of date. It keeps trying. ",
      "If the tune has ended, ", element("code", {}, "bspsa report"), " writes its final view.");
  } else {
    // Another store may now be served at this address, so the tune is looked for afresh.
    shown = null;
    notify("server", `Could not update: ${messageOf(failure)}`);
  }
}

byId("masthead").append(element("a", { href: "#all" }, "All tunes"));
byId("tune").before(overview);
addEventListener("hashchange", () => {
  notify("action");
  byId("tune").hidden = shown === null || addressed() !== shown;
  refresh();
});
document.addEventListener("visibilitychange", () => document.hidden || refresh());
refresh();
