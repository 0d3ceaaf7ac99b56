// The dashboard's entry: it follows the address, and keeps asking the server.

/** @import { Role, Status } from "./documents.js" */
/** @import { Content } from "./dom.js" */
import { Locked, read, Refused, requestWithNote, tunePath, Unreachable } from "./api.js";
import { Controls } from "./controls.js";
import { button, byId, element, fill } from "./dom.js";
import { form } from "./form.js";
import { messageOf, notify } from "./notices.js";
import { addressOf, TuneList } from "./tune-list.js";
import { TuneView } from "./tune-view.js";
import { machines } from "./workers.js";

const restMs = { least: 1000, most: 15_000 };

const list = new TuneList(refresh);
const other = element("section", { id: "other" });
const coordinatorLinks = [
  ["#machines", "Machines"], ["#new=improvement", "Improve"], ["#new=test", "New test"], ["#new=tune", "New tune"],
].map(([href, text]) => element("a", { href, hidden: "" }, text));
const controls = new Controls(refresh);
const view = new TuneView({
  formats: JSON.parse(byId("data").textContent),
  paths: (name, places) => read(`${tunePath(name)}/paths?parameters=${places}`),
  exported: (name, format) => requestWithNote("GET", `${tunePath(name)}/export?format=${format}`),
}, complain);

/** The address of the form on show, which a refresh must not empty. @type {string | null} */
let filledIn = null;
/** Counts refreshes, so that a slow answer cannot undo a later one. */
let latest = 0;
let timer = 0;
let wasAway = false;

/** @param {HTMLElement | null} page */
function showOnly(page) {
  [list.root, other, byId("tune")].forEach(one => one.hidden = one !== page);
}

async function refresh() {
  clearTimeout(timer);
  const [turn, began] = [++latest, performance.now()];
  const isCurrent = () => turn === latest;
  try {
    await update(isCurrent);
    notify("server");
    if (wasAway) {
      // Whatever failed was asked of a server that has since come back.
      notify("action");
      wasAway = false;
    }
  } catch (failure) {
    wasAway ||= failure instanceof Unreachable;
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
  const address = new URLSearchParams(location.hash.slice(1));
  const name = address.get("tune");
  /** @type {{ role: Role }} */
  const { role } = await read("api/node");
  coordinatorLinks.forEach(link => link.hidden = role !== "active");
  const show = await (name !== null ? tunePage(name, role)
    : address.has("new") ? formPage(address)
    : address.has("machines") ? machinesPage()
    : listPage(address, role));
  if (isCurrent()) {
    document.title = name === null ? "bspsa" : document.title;
    await show();
  }
}

// Each page reads what it needs, and returns how to show that.

/** @param {string} name @param {Role} role */
async function tunePage(name, role) {
  try {
    /** @type {Status} */
    const status = await read(tunePath(name));
    return () => {
      showOnly(byId("tune"));
      controls.show(status, role);
      return view.show(status, role === "active");
    };
  } catch (failure) {
    if (!(failure instanceof Refused && failure.status === 404)) {
      throw failure;
    }
    return () => showOther(
      element("h1", {}, `There is no tune “${name}” yet`),
      element("p", { class: "quiet" }, "It will appear here when it starts."));
  }
}

/** @param {URLSearchParams} address */
async function formPage(address) {
  const asked = address.get("new");
  const kind = asked === "tune" || asked === "improvement" ? asked : "test";
  const made = filledIn === location.hash ? null : await form(kind, address);
  return () => {
    if (made !== null) {
      filledIn = location.hash;
      other.replaceChildren(...made);
      showOnly(other);
    }
  };
}

async function machinesPage() {
  const all = await read("api/machines");
  return () => showOther(...machines(all, addressOf));
}

/** With no address, an obvious tune is opened at once. @param {URLSearchParams} address @param {Role} role */
async function listPage(address, role) {
  const tunes = await list.read(address);
  const candidates = role === "tune" ? tunes.filter(isRunning) : tunes;
  return () => {
    if (location.hash === "" && candidates.length === 1) {
      location.replace(addressOf(candidates[0].name));
    }
    list.show(tunes);
    showOnly(list.root);
  };
}

/** @param {Content[]} content */
function showOther(...content) {
  fill(other, ...content);
  showOnly(other);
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
    notify("server", `Could not update: ${messageOf(failure)}`);
  }
}

byId("masthead").append(element("a", { href: "#all" }, "List"), ...coordinatorLinks);
byId("tune").before(list.root, other);
addEventListener("hashchange", () => {
  notify("action");
  filledIn = null;
  showOnly(null);
  refresh();
});
document.addEventListener("visibilitychange", () => document.hidden || refresh());
refresh();
