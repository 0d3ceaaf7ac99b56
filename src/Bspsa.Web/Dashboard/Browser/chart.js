/** @import { Curve, Series } from "./documents.js" */
import { element } from "./dom.js";
import { compact, counted, plain, signed } from "./numbers.js";

const darkness = matchMedia("(prefers-color-scheme: dark)");

/** A line in its band, with a dashed line at the start: a path over the pairs played, or Elo against a value. */
export class Chart {
  #plot;
  #sizes;
  #readout = element("div", { class: "readout", hidden: "" });
  #repaint = () => this.#plot.redraw(false);
  #start = 0;
  #format = plain;
  #isCurve = false;
  /** The axis reaches at least this far each side of the start. */
  reach = 0;

  /** @param {HTMLElement} frame Its size is the chart's. */
  constructor(frame) {
    const font = `11px ${getComputedStyle(frame).fontFamily}`;
    const axis = { font, stroke: colour("quiet"), ticks: { show: false }, gap: 4 };
    const edge = { stroke: "transparent", width: 0, points: { show: false } };
    const size = () => ({ width: frame.clientWidth || 200, height: frame.clientHeight || 100 });
    this.#plot = new uPlot({
      ...size(),
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: (_, first, last) => this.#isCurve ? [first, last] : [0, Math.max(1, last)] },
        y: { range: (_, least, most) => this.#span(least, most) },
      },
      axes: [
        {
          ...axis,
          size: 20,
          // A phone's narrow chart would otherwise get one label, or none.
          space: () => Math.min(56, size().width / 5),
          incrs: () => this.#isCurve ? steps : steps.filter(step => step >= 1),
          grid: { show: false },
          values: (_, at) => at.map(this.#isCurve ? tick : compact),
        },
        {
          ...axis,
          space: 24,
          grid: { stroke: colour("grid"), width: 1 },
          size: (_, labels) => 10 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length)),
          values: (_, at) => at.map(tick),
        },
      ],
      series: [{}, { stroke: colour("accent"), width: 1.75, points: { show: false } }, { ...edge }, { ...edge }],
      bands: [{ series: [3, 2], fill: colour("band") }],
      hooks: { draw: [plot => this.#markStart(plot)], setCursor: [plot => this.#read(plot)] },
    }, [[], [], [], []], frame);
    frame.role = "img";
    frame.append(this.#readout);
    this.#sizes = new ResizeObserver(() => this.#plot.setSize(size()));
    this.#sizes.observe(frame);
    darkness.addEventListener("change", this.#repaint);
  }

  /** @param {number[]} pairs @param {Series} series @param {number} start @param {typeof plain} format */
  showPath(pairs, series, start, format) {
    [this.#start, this.#format, this.#isCurve] = [start, format, false];
    const gaps = pairs.map(() => null);
    this.#plot.setData([pairs, series.value, series.low ?? gaps, series.high ?? gaps]);
    const now = format(series.value.at(-1) ?? start);
    this.#plot.root.parentElement?.setAttribute("aria-label", `Path of ${series.name}: ${format(start)} to ${now}`);
  }

  /** @param {string} name @param {Curve} curve @param {number} start @param {typeof plain} format */
  showCurve(name, { at, elo, low, high }, start, format) {
    [this.#start, this.#format, this.#isCurve] = [start, format, true];
    this.#plot.setData([at, elo, low, high]);
    const best = format(at[elo.indexOf(Math.max(...elo))]);
    this.#plot.root.parentElement?.setAttribute("aria-label", `Elo against ${name}: highest near ${best}`);
  }

  destroy() {
    darkness.removeEventListener("change", this.#repaint);
    this.#sizes.disconnect();
    this.#plot.destroy();
  }

  /** @param {number | null} least @param {number | null} most @returns {[number, number]} */
  #span(least, most) {
    const level = this.#isCurve ? 0 : this.#start;
    const [low, high] = [Math.min(least ?? level, level - this.reach), Math.max(most ?? level, level + this.reach)];
    const margin = 0.06 * (high - low || Math.abs(high) || 10);
    return [low - margin, high + margin];
  }

  /** @param {uPlot} plot */
  #markStart(plot) {
    const { ctx, bbox } = plot;
    const at = Math.round(plot.valToPos(this.#start, this.#isCurve ? "x" : "y", true)) + 0.5;
    ctx.save();
    ctx.strokeStyle = colour("start")();
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([4 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
    ctx.beginPath();
    ctx.moveTo(this.#isCurve ? at : bbox.left, this.#isCurve ? bbox.top : at);
    ctx.lineTo(this.#isCurve ? at : bbox.left + bbox.width, this.#isCurve ? bbox.top + bbox.height : at);
    ctx.stroke();
    ctx.restore();
  }

  /** @param {uPlot} plot */
  #read(plot) {
    const [x, value, low, high] = plot.data.map(column => column[plot.cursor.idx ?? -1] ?? null);
    this.#readout.hidden = value === null;
    if (x !== null && value !== null) {
      const format = this.#isCurve ? signed : this.#format;
      const interval = low === null || high === null || low === high ? "" : ` (${format(low)} to ${format(high)})`;
      this.#readout.textContent = this.#isCurve
        ? `${format(value)} Elo${interval} at ${this.#format(x)}`
        : `${format(value)}${interval} at ${counted(x, "pair")}`;
    }
  }
}

const steps = Array.from({ length: 25 }, (_, power) => [1, 2, 5].map(step => Number(`${step}e${power - 12}`))).flat();

/** @param {number} value */
const tick = value => plain(Number(value.toPrecision(12)));

/** Read at each drawing, so that a chart follows the colour scheme. @param {string} name */
function colour(name) {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
