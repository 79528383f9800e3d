import type { Axis, Label } from "./axis.js";
import { type Figure, figureOf } from "./figures.js";
import { axesOf, type Group, matches, type Parameters } from "./group.js";
import { PassRate } from "./pass-rate.js";
import type { RunRecord } from "./records.js";

/** A numeric axis with more values than this is shown in `BINS` equal ranges. */
const MAX_SHOWN = 24;
const BINS = 8;
/** With more axes than this, only the chosen pair gets a heat map. */
const MAX_PAIRED = 6;

/** An axis as it is shown: its values or ranges, and the pass rate of each. */
export interface Scale {
  readonly name: string;
  readonly labels: readonly string[];
  readonly rates: readonly PassRate[];
  positionOf(label: Label): number;
}

export interface HeatMap {
  readonly x: Scale;
  readonly y: Scale;
  /** By planner, or under "" where planners are an axis of the map. Cells go row by row. */
  readonly panels: Map<string, Map<number, PassRate>>;
}

/** The runs that agree in the group's `by` axes. */
export class Row {
  readonly rate = new PassRate();
  readonly #sums = new Map<Figure, { sum: number; count: number }>();

  constructor(
    private readonly group: Group,
    readonly parameters: Parameters,
  ) {}

  /** An aborted run's figures cover only part of it, and are left out. */
  add({ status, summary }: RunRecord): void {
    this.rate.add(status === "passed");
    for (const figure of status === "aborted" ? [] : this.group.figures) {
      const value = figureOf(summary, figure);
      if (value === null) continue;
      const total = entryIn(this.#sums, figure, () => ({ sum: 0, count: 0 }));
      total.sum += value;
      total.count++;
    }
  }

  mean(figure: Figure): number | null {
    const total = this.#sums.get(figure);
    return total ? total.sum / total.count : null;
  }

  get published(): Partial<Record<Figure, number>> | undefined {
    const found = this.group.published.filter(({ where }) => matches(where, this.parameters));
    return found.length === 0 ? undefined : Object.assign({}, ...found.map(({ figures }) => figures));
  }
}

/** What one group's runs add up to. Its size depends on the axes, and not on the number of runs. */
export class Tally {
  readonly rate = new PassRate();
  readonly planners = new Map<string, { rate: PassRate; criteria: Map<string, PassRate> }>();
  readonly criteria = new Set<string>();
  readonly rows = new Map<string, Row>();
  readonly scales: readonly Scale[];
  /** The chosen one first. */
  readonly heatMaps: readonly HeatMap[];

  constructor(readonly group: Group) {
    const isShown = (axis: Axis): boolean =>
      group.heatMap?.includes(axis.name) || (axis.keys.join() !== "seed" && axis.levels.length !== 1);
    this.scales = axesOf(group).filter(isShown).map(scaleOf);
    this.heatMaps = pairsOf(this.scales, group.heatMap).map(([x, y]) => ({ x, y, panels: new Map() }));
  }

  add(record: RunRecord): void {
    const { parameters, summary } = record;
    const passed = record.status === "passed";
    this.rate.add(passed);

    const planner = String(parameters.planner ?? summary?.planner ?? record.scenario().planner);
    const own = entryIn(this.planners, planner, () => ({ rate: new PassRate(), criteria: new Map() }));
    own.rate.add(passed);
    for (const criterion of record.status === "aborted" ? [] : summary!.criteria) {
      this.criteria.add(criterion.name);
      entryIn(own.criteria, criterion.name, () => new PassRate()).add(criterion.passed);
    }

    const positionOn = (scale: Scale): number => scale.positionOf(parameters[scale.name]!);
    for (const scale of this.scales) scale.rates[positionOn(scale)]!.add(passed);
    for (const { x, y, panels } of this.heatMaps) {
      const cells = entryIn(panels, x.name === "planner" || y.name === "planner" ? "" : planner, () => new Map());
      entryIn(cells, positionOn(y) * x.labels.length + positionOn(x), () => new PassRate()).add(passed);
    }

    if (this.group.figures.length === 0) return;
    const shared = Object.fromEntries(this.group.by.map((name) => [name, parameters[name]!]));
    entryIn(this.rows, JSON.stringify(shared), () => new Row(this.group, shared)).add(record);
  }
}

function scaleOf({ name, levels, interval }: Axis): Scale {
  const all = levels.map(({ label }) => label);
  const isNumeric = all.every((label) => typeof label === "number");
  if (isNumeric) all.sort((a, b) => (a as number) - (b as number));
  const scale = (labels: string[], positionOf: Scale["positionOf"]): Scale => {
    return { name, labels, rates: labels.map(() => new PassRate()), positionOf };
  };
  if (!interval && !(isNumeric && all.length > MAX_SHOWN)) {
    const positions = new Map(all.map((label, i) => [label, i]));
    return scale(all.map(String), (label) => positions.get(label)!);
  }
  const { min, max } = interval ?? { min: all[0] as number, max: all.at(-1) as number };
  const edge = (i: number): number => Number((min + ((max - min) * i) / BINS).toPrecision(5));
  const labels = Array.from({ length: BINS }, (_, i) => `${edge(i)} to ${edge(i + 1)}`);
  return scale(labels, (label) =>
    Math.min(BINS - 1, Math.floor((BINS * ((label as number) - min)) / (max - min || 1))),
  );
}

/** Pairs without the planner come first, as each of them shows the planners side by side anyway. */
function pairsOf(scales: readonly Scale[], chosen: readonly string[] | undefined): [Scale, Scale][] {
  const others = scales.filter(({ name }) => name !== "planner");
  const ordered = [...others, ...scales.filter((scale) => !others.includes(scale))];
  const pairs = ordered.flatMap((y, i) => ordered.slice(0, i).map((x): [Scale, Scale] => [x, y]));
  const first = chosen?.map((name) => scales.find((scale) => scale.name === name)!) as [Scale, Scale] | undefined;
  const all = first ? [first, ...pairs.filter((pair) => !pair.every((scale) => first.includes(scale)))] : pairs;
  return scales.length > MAX_PAIRED ? all.slice(0, 1) : all;
}

function entryIn<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
