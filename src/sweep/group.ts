import type { Override } from "../base/document.js";
import { Random } from "../base/random.js";
import type { Entry } from "../base/yaml-tree.js";
import { scenarioFrom } from "../scenario/load.js";
import type { Scenario } from "../scenario/schema.js";
import type { Axis, Label, Level } from "./axis.js";
import type { Figure } from "./figures.js";
import type { GroupSpec, Tolerances, Where } from "./schema.js";

export type Parameters = Readonly<Record<string, Label>>;

export interface Sweep {
  readonly name: string;
  readonly description: string;
  readonly groups: readonly Group[];
  readonly tolerances: Tolerances;
}

/** One scenario, run at every point of a grid for every draw of a sample. */
export interface Group {
  readonly name: string;
  readonly description: string;
  readonly base: { readonly tree: Entry; readonly file: string };
  /** The file's, which the axes override, and the command line's, which override the axes. */
  readonly before: readonly Override[];
  readonly after: readonly Override[];
  readonly grid: readonly Axis[];
  readonly sample: { readonly count: number; readonly seed: number; readonly axes: readonly Axis[] };
  readonly figures: readonly Figure[];
  readonly by: readonly string[];
  readonly published: NonNullable<GroupSpec["published"]>;
  readonly mayFail: NonNullable<GroupSpec["mayFail"]>;
  readonly heatMap: readonly string[] | undefined;
}

/** One run of a sweep. It is cheap to make: the scenario is put together only when asked for. */
export interface Point {
  /** From 0, through all groups. */
  readonly index: number;
  readonly group: Group;
  readonly parameters: Parameters;
  scenario(): Scenario;
}

export function axesOf({ grid, sample }: Pick<Group, "grid" | "sample">): Axis[] {
  return [...grid, ...sample.axes];
}

export function groupSize({ grid, sample }: Group): number {
  return grid.reduce((size, { levels }) => size * levels.length, sample.count);
}

export function sweepSize({ groups }: Sweep): number {
  return groups.reduce((size, group) => size + groupSize(group), 0);
}

/** In the order of the file, with the last axis changing fastest. */
export function* pointsOf({ groups }: Sweep): Generator<Point> {
  let index = 0;
  for (const group of groups) {
    for (let i = 0, size = groupSize(group); i < size; i++) yield pointAt(group, i, index++);
  }
}

function pointAt(group: Group, position: number, index: number): Point {
  const { grid, sample, base, before, after } = group;
  const draw = position % sample.count;
  const levels = sample.axes.map((axis) => drawFrom(axis, new Random(sample.seed, `sweep/${draw}/${axis.name}`)));
  let rest = Math.floor(position / sample.count);
  for (const axis of grid.toReversed()) {
    levels.unshift(axis.levels[rest % axis.levels.length]!);
    rest = Math.floor(rest / axis.levels.length);
  }
  const labels = axesOf(group).map(({ name }, i) => [name, levels[i]!.label]);
  // Two draws may come out alike, and a run must still be told from all others.
  if (sample.axes.length > 0) labels.push(["draw", draw + 1]);
  return {
    index,
    group,
    parameters: Object.fromEntries(labels),
    scenario: () => scenarioFrom(base.tree, base.file, [...before, ...levels.flatMap((l) => l.overrides), ...after]),
  };
}

/** An interval is drawn to about a ten-thousandth of its width, which keeps the values short enough to read. */
function drawFrom({ levels, interval }: Axis, random: Random): Level {
  if (!interval) return random.pick(levels)!;
  const { min, max, at } = interval;
  const digits = Math.min(20, Math.max(0, 4 - Math.floor(Math.log10(max - min))));
  return at(Math.min(max, Math.max(min, Number(random.uniform(min, max).toFixed(digits)))));
}

export function matches(where: Where, parameters: Parameters): boolean {
  return Object.entries(where).every(([axis, wanted]) => [wanted].flat().some((w) => sameLabel(w, parameters[axis])));
}

export function sameLabel(a: Label, b: Label | undefined): boolean {
  return b !== undefined && String(a).trim().toLowerCase() === String(b).toLowerCase();
}

/** Such as `planner=felp seed=3`. */
export function describeParameters(parameters: Parameters): string {
  return Object.entries(parameters)
    .map(([name, label]) => `${name}=${label}`)
    .join(" ");
}
