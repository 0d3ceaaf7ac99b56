/** @import { Source, Status } from "./documents.js" */
import { answer } from "./answer.js";
import { calibration } from "./calibration.js";
import { Chart } from "./chart.js";
import { byId, element, fill, prose } from "./dom.js";
import { Exports } from "./exports.js";
import { cautions } from "./faults.js";
import { GainCard } from "./gain.js";
import { improvement } from "./improvement.js";
import { counted, fixed, moment } from "./numbers.js";
import { ParameterCharts } from "./parameter-charts.js";
import { ParameterList } from "./parameter-list.js";
import { kindOf, progress, stateBadge, terms } from "./progress.js";
import { results } from "./results.js";
import { verification } from "./verification.js";
import { workers } from "./workers.js";

/** One tune, as both the dashboard and the report show it. */
export class TuneView {
  #source;
  #exports;
  #list;
  #gain = new GainCard();
  #charts = new ParameterCharts();
  /** @type {Chart | undefined} */
  #llr;
  /** @type {Status | undefined} */
  #status;
  /** What the charts show, or are about to. */
  #charted = "";

  /** @param {Source} source @param {(failure: unknown) => void} onFailure Hears of paths that could not be had. */
  constructor(source, onFailure) {
    this.#source = source;
    this.#exports = new Exports(source);
    this.#list = new ParameterList(() => this.#status && this.#showParameters(this.#status).catch(onFailure));
  }

  /** @param {Status} status @param {boolean} hasButtons Whether a coordinator can do what it advises. */
  async show(status, hasButtons) {
    if (status.name !== this.#status?.name) {
      this.#list.reset();
    }
    this.#exports.follow(status);
    this.#status = status;
    const hasValues = status.parameters.length > 0;
    document.title = `${status.name} · bspsa`;
    byId("tune").hidden = false;
    ["gain", "parameters", "exports"].forEach(id => byId(id).hidden = !hasValues);
    byId("verification").hidden = status.improvement !== null || (!hasValues && status.match === null);
    [byId("llr").hidden, byId("results").hidden] = [!status.match?.sprt, status.pairs.total === 0];
    fill(byId("title"), ...title(status));
    fill(byId("progress"), progress(status), remark(status), ...cautions(status));
    fill(byId("improvement"), ...status.improvement === null ? [] : improvement(status.improvement));
    fill(byId("verification"), ...verification(status));
    fill(byId("answer"), ...answer(status, hasButtons));
    byId("answer").hidden = !byId("answer").hasChildNodes();
    fill(byId("calibration"), ...calibration(status));
    fill(byId("results"), ...results(status));
    fill(byId("workers"), ...workers(status));
    this.#gain.show(status);
    if (hasValues || status.match?.sprt) {
      await this.#showParameters(status);
    }
  }

  /** @param {Status} status */
  async #showParameters(status) {
    const places = this.#list.show(status.parameters, status.answer ?? { leaders: [], rest: null });
    const wanted = JSON.stringify([status.name, status.pairs.done, places]);
    if (wanted === this.#charted) {
      return;
    }
    this.#charted = wanted;
    const paths = await this.#source.paths(status.name, places).catch(failure => {
      this.#charted = "";
      throw failure;
    });
    if (wanted === this.#charted) {
      this.#gain.draw(paths);
      this.#charts.draw(places.map(place => status.parameters[place]), paths);
      if (paths.llr && status.match?.sprt) {
        this.#llr ??= new Chart(byId("llr-chart"));
        this.#llr.reach = status.match.sprt.pass_limit;
        this.#llr.showPath(paths.pairs, paths.llr, 0, llr => fixed(llr, 2));
      }
    }
  }
}

/** @param {Status} status */
function title(status) {
  const { length } = status.parameters;
  const commits = [status.source, status.base_source]
    .flatMap(source => source === null ? [] : [`${source.ref} (${source.commit.slice(0, 8)})`]).join(" against ");
  const facts = [
    length > 0 && counted(length, "parameter"),
    kindOf(status),
    commits,
    ...terms(status),
    status.created && moment(status.created),
  ];
  return [
    element("h1", {}, status.name),
    stateBadge(status),
    element("span", { class: "quiet" }, facts.filter(Boolean).join(" · ")),
    status.source?.subject ? element("p", { class: "subject" }, status.source.subject) : null,
  ];
}

/** @param {Status} status */
function remark({ state, reason, method, build }) {
  if (state === "failed" || reason !== null) {
    return element("p", { class: `notice reason${reason?.includes("\n") ? " log" : ""}` },
      ...prose(reason ?? "It failed. `bspsa status` says why."));
  }
  if (state === "queued" || state === "building") {
    return element("p", { class: "remark" }, `The coordinator is ${build?.text ?? "about to build it"}.`);
  }
  return method === "calibration" && element("p", { class: "remark" },
    "A calibration has no tuned values. ", element("code", {}, "bspsa calibrate"), " prints its parameter file.");
}
