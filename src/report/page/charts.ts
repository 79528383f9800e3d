/*! uPlot, MIT licence, Copyright (c) Leon Sorokin: https://github.com/leeoniya/uPlot */
import uPlot from "uplot";
import { METRIC_UNITS } from "../../run/summary.js";
import { CHARTED } from "../reel.js";
import { clockText, METRIC_TITLES, metricText } from "../wording.js";
import { byId, element, themeColour } from "./dom.js";
import type { Film } from "./film.js";

/** Pixels. */
const PLOT_HEIGHT = 74;
const AXIS_HEIGHT = 22;
const FONT = '11px system-ui, "Liberation Sans", sans-serif';
/** s between two ticks. */
const TIME_STEPS = [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600];
/** The least range of an axis, so that rounding noise on a constant does not fill its chart. */
const LEAST_RANGE = 0.2;

type Charted = (typeof CHARTED)[number];

interface Chart {
  readonly name: Charted;
  readonly plot: uPlot;
  readonly cursor: HTMLElement;
  readonly reading: HTMLElement;
}

/** A chart for each figure, of every step. They zoom together. */
export class Charts {
  readonly #film: Film;
  readonly #seek: (time: number) => void;
  readonly #times: number[] = [];
  readonly #charts: readonly Chart[];
  #zoom: { min: number; max: number } | undefined;

  constructor(film: Film, seek: (time: number) => void) {
    this.#film = film;
    this.#seek = seek;
    this.#charts = CHARTED.map((name) => this.#create(name));
    new ResizeObserver(() => {
      const width = byId("charts").clientWidth;
      for (const { plot } of this.#charts) if (plot.width !== width) plot.setSize({ width, height: plot.height });
    }).observe(byId("charts"));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.load());
  }

  /** Takes in what the film has now. */
  load(): void {
    const { series, step } = this.#film;
    while (this.#times.length < series.speed.length) this.#times.push(this.#times.length * step);
    for (const { name, plot } of this.#charts) {
      plot.batch(() => {
        plot.setData([this.#times, series[name]], false);
        plot.setScale("x", this.#range);
      });
    }
  }

  show(time: number): void {
    const { min, max } = this.#range;
    for (const { name, cursor, reading } of this.#charts) {
      cursor.hidden = time < min || time > max;
      cursor.style.left = `${(100 * (time - min)) / (max - min)}%`;
      reading.textContent = metricText(name, this.#film.valueAt(name, time));
    }
  }

  get #range(): { min: number; max: number } {
    return this.#zoom ?? { min: 0, max: Math.max(this.#film.end, this.#film.step) };
  }

  #create(name: Charted): Chart {
    const reading = element("b", "");
    const unit = element("span", "muted", METRIC_UNITS[name]);
    const figure = element(
      "figure",
      "",
      element("figcaption", "", element("span", "", METRIC_TITLES[name]), reading, unit),
    );
    figure.dataset.series = name;
    byId("charts").append(figure);
    const plot = new uPlot(optionsFor(name === CHARTED.at(-1)), [[], []], figure);
    const cursor = element("div", "cursor");
    plot.over.append(cursor);
    this.#listen(plot);
    return { name, plot, cursor, reading };
  }

  #listen(plot: uPlot): void {
    const timeAt = (left: number): number => plot.posToVal(left, "x");
    const zoom = (range: { min: number; max: number } | undefined, time: number): void => {
      this.#zoom = range;
      this.load();
      this.#seek(time);
    };
    // uPlot swallows the click that ends a drag.
    plot.over.addEventListener("click", ({ offsetX }) => this.#seek(timeAt(offsetX)));
    plot.over.addEventListener("dblclick", ({ offsetX }) => zoom(undefined, timeAt(offsetX)));
    plot.hooks.setSelect = [
      ({ select: { left, width } }) => {
        const [min, max] = [timeAt(left), timeAt(left + width)];
        plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        if (max - min > this.#film.step) zoom({ min, max }, (min + max) / 2);
      },
    ];
  }
}

function optionsFor(hasTimeAxis: boolean): uPlot.Options {
  const axis = {
    font: FONT,
    stroke: () => themeColour("muted"),
    grid: { stroke: () => themeColour("rule"), width: 1 },
    ticks: { show: false },
  };
  const times: uPlot.Axis.Values = (_plot, ticks, _axis, _space, step) =>
    ticks.map((tick) => (hasTimeAxis ? clockText(tick, step < 1 ? 2 : 0) : ""));
  return {
    width: byId("charts").clientWidth,
    height: PLOT_HEIGHT + (hasTimeAxis ? AXIS_HEIGHT : 0),
    padding: [6, 16, hasTimeAxis ? 0 : 6, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 }, bind: { dblclick: () => null } },
    scales: { x: { time: false }, y: { range: (_plot, low, high) => paddedRange(low ?? 0, high ?? 1) } },
    axes: [
      { ...axis, size: hasTimeAxis ? AXIS_HEIGHT : 0, space: 64, incrs: TIME_STEPS, values: times },
      { ...axis, size: 42, space: 18 },
    ],
    series: [{}, { stroke: () => themeColour("accent"), width: 1.25, points: { show: false } }],
  };
}

function paddedRange(low: number, high: number): [number, number] {
  const padding = Math.max(0.08 * (high - low), (LEAST_RANGE - (high - low)) / 2);
  return [low >= 0 ? Math.max(0, low - padding) : low - padding, high + padding];
}
