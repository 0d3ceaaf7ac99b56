// The report's entry: the view, over data that is inside the file.

/** @import { Report } from "./documents.js" */
import { byId, element } from "./dom.js";
import { TuneView } from "./tune-view.js";

/** @type {Report} */
const { status, paths, exports, written } = JSON.parse(byId("data").textContent);

const view = new TuneView({
  formats: exports.map(({ format }) => format),
  paths: async (_, places) => ({ ...paths, parameters: places.map(place => paths.parameters[place]) }),
  exported: async (_, format) => {
    const found = exports.find(one => one.format === format);
    if (typeof found?.text !== "string") {
      throw new Error(found?.refusal ?? "");
    }
    return { text: found.text, note: found.note };
  },
}, reportError);

byId("masthead").append(element("span", { class: "quiet" }, `Report of ${written}`));
view.show(status, false).catch(reportError);
