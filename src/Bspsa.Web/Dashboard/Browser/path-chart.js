/** @import { Series } from "./documents.js" */
import { element } from "./dom.js";
import { compact, counted, plain } from "./numbers.js";

const darkness = matchMedia("(prefers-color-scheme: dark)");

/** A path over the pairs played, in its band, with a dashed line where it began. */
export class PathChart {
  #plot;
  #sizes;
  #readout = element("div", { class: "readout", hidden: "" });
  #repaint = () => this.#plot.redraw(false);
  #start = 0;
  #format = plain;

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
        x: { time: false, range: (_, __, last) => [0, Math.max(1, last)] },
        y: { range: (_, least, most) => this.#span(least, most) },
      },
      axes: [
        { ...axis, size: 20, space: 56, incrs: wholeSteps, grid: { show: false }, values: (_, at) => at.map(compact) },
        {
          ...axis,
          space: 24,
          grid: { stroke: colour("grid"), width: 1 },
          size: (_, labels) => 10 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length)),
          values: (_, at) => at.map(value => plain(Number(value.toPrecision(12)))),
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
  show(pairs, series, start, format) {
    [this.#start, this.#format] = [start, format];
    const gaps = pairs.map(() => null);
    this.#plot.setData([pairs, series.value, series.low ?? gaps, series.high ?? gaps]);
    const now = format(series.value.at(-1) ?? start);
    this.#plot.root.parentElement?.setAttribute("aria-label", `Path of ${series.name}: ${format(start)} to ${now}`);
  }

  destroy() {
    darkness.removeEventListener("change", this.#repaint);
    this.#sizes.disconnect();
    this.#plot.destroy();
  }

  /** @param {number | null} least @param {number | null} most @returns {[number, number]} */
  #span(least, most) {
    const [low, high] = [Math.min(least ?? this.#start, this.#start), Math.max(most ?? this.#start, this.#start)];
    const margin = 0.06 * (high - low || Math.abs(high) || 10);
    return [low - margin, high + margin];
  }

  /** @param {uPlot} plot */
  #markStart(plot) {
    const { ctx, bbox } = plot;
    const y = Math.round(plot.valToPos(this.#start, "y", true)) + 0.5;
    ctx.save();
    ctx.strokeStyle = colour("start")();
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([4 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
    ctx.beginPath();
    ctx.moveTo(bbox.left, y);
    ctx.lineTo(bbox.left + bbox.width, y);
    ctx.stroke();
    ctx.restore();
  }

  /** @param {uPlot} plot */
  #read(plot) {
    const [pairs, value, low, high] = plot.data.map(column => column[plot.cursor.idx ?? -1] ?? null);
    this.#readout.hidden = value === null;
    if (pairs !== null && value !== null) {
      const interval = low === null || high === null ? "" : ` (${this.#format(low)} to ${this.#format(high)})`;
      this.#readout.textContent = `${this.#format(value)}${interval} at ${counted(pairs, "pair")}`;
    }
  }
}

const wholeSteps = Array.from({ length: 13 }, (_, power) => [1, 2, 5].map(step => step * 10 ** power)).flat();

/** Read at each drawing, so that a chart follows the colour scheme. @param {string} name */
function colour(name) {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
