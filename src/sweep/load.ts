import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { interpret, nearestEntry, type Override, readTree } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { isFile } from "../base/input-file.js";
import { didYouMean } from "../base/nearest.js";
import { matchChoice, printable, quoted } from "../base/text.js";
import { type Entry, fieldsOf } from "../base/yaml-tree.js";
import { bundledScenarios, findScenario, isPath } from "../scenario/load.js";
import { type Axis, overridden, overridesOf, readAxis } from "./axis.js";
import { checkAxes, checkRules, choose } from "./checks.js";
import type { Figure } from "./figures.js";
import { axesOf, type Group, type Sweep, sweepSize } from "./group.js";
import { type AxisSpec, type GroupSpec, MAX_RUNS, sweepSchema } from "./schema.js";

const BUNDLED_FOLDER = fileURLToPath(new URL("../../sweeps", import.meta.url));
const EXTENSION = /\.(ya?ml|json)$/i;

/** A group's keys, or the defaults at the top of the file, and where they are written. */
interface Layer {
  readonly spec: GroupSpec;
  readonly entry: Entry;
}

export function bundledSweeps(): string[] {
  return readdirSync(BUNDLED_FOLDER)
    .map((file) => file.replace(EXTENSION, ""))
    .sort();
}

/** Reads a bundled sweep or a file. `overrides` hold for every run, and `only` names the groups to keep. */
export function loadSweep(nameOrPath: string, overrides: readonly Override[] = [], only?: readonly string[]): Sweep {
  const file = findSweep(nameOrPath);
  const tree = readTree(file);
  const { groups: specs, tolerances, description = "", ...defaults } = interpret(tree, sweepSchema);
  const name = defaults.name ?? (basename(file).replace(EXTENSION, "") || "sweep");
  const top = { spec: { ...defaults, name }, entry: tree };
  const stacks = specs?.map((spec, i) => [top, { spec, entry: nearestEntry(tree, ["groups", i]) }]) ?? [[top]];
  const groups = stacks.map((layers) => readGroup(layers, file));
  // A rule at the top need fit only one of the groups.
  checkRules(top.spec, tree, groups.flatMap(axesOf));
  for (const [i, [, own]] of stacks.entries()) if (own) checkRules(own.spec, own.entry, axesOf(groups[i]!));

  const names = groups.map((group) => group.name);
  const twin = names.findIndex((each, i) => names.indexOf(each) < i);
  if (twin >= 0) {
    const { place } = nearestEntry(tree, ["groups", twin]);
    throw new InputError(`${place}: two groups are named ${quoted(names[twin]!)}. Give each its own name.`);
  }
  const kept = only?.map((wanted) => choose(wanted, names, "--group", "group")) ?? names;
  const chosen = groups.filter((group) => kept.includes(group.name)).map((group) => withOverrides(group, overrides));
  const sweep = { name, description, tolerances, groups: chosen };
  const size = sweepSize(sweep);
  if (size <= MAX_RUNS) return sweep;
  throw new InputError(
    `${printable(file)}: has ${size} runs, more than the limit of ${MAX_RUNS}. Split it, or sample.`,
  );
}

function findSweep(nameOrPath: string): string {
  if (isPath(nameOrPath) || EXTENSION.test(nameOrPath)) return nameOrPath;
  const names = bundledSweeps();
  const bundled = matchChoice(nameOrPath, names);
  if (bundled) return join(BUNDLED_FOLDER, `${bundled}.yaml`);
  if (isFile(nameOrPath)) return nameOrPath;
  const advice = didYouMean(nameOrPath, names) || `Give a .yaml or .json file, or one of: ${names.join(", ")}.`;
  throw new InputError(`There is no sweep ${quoted(nameOrPath)}. ${advice}`);
}

/** Later layers replace the keys of earlier ones, but add to their `set` and `grid`. */
function readGroup(layers: readonly Layer[], file: string): Group {
  const spec: GroupSpec = Object.assign({}, ...layers.map((layer) => layer.spec));
  const entryOf = (key: keyof GroupSpec, ...path: PropertyKey[]): Entry =>
    nearestEntry((layers.findLast((layer) => key in layer.spec) ?? layers.at(-1)!).entry, [key, ...path]);
  const readAxes = (specs: Record<string, AxisSpec> | undefined, entry: Entry): Axis[] =>
    Object.entries(specs ?? {}).map(([name, axis]) => readAxis(name, axis, nearestEntry(entry, [name]), file));

  const sets = layers.map(({ entry }) => overridesOf(fieldsOf(entry)?.get("set"), file));
  const written = layers.flatMap(({ spec, entry }, i) =>
    readAxes(spec.grid, nearestEntry(entry, ["grid"])).map((axis) => overridden(axis, sets.slice(i + 1).flat())),
  );
  const grid = [...new Map(written.map((axis) => [axis.name, axis])).values()];
  const { count = 1, seed = 1, draw } = spec.sample ?? {};
  const sample = { count, seed, axes: readAxes(draw, entryOf("sample", "draw")) };
  const { published = [], mayFail = [] } = spec;
  checkAxes(grid, spec.sample && sample.axes, entryOf);
  const names = axesOf({ grid, sample }).map(({ name }) => name);
  const named = (key: "by" | "heatMap"): string[] | undefined =>
    spec[key]?.map((name, i) => choose(name, names, entryOf(key, i).place, "axis"));
  const heatMap = named("heatMap");
  if (heatMap && heatMap[0] === heatMap[1]) {
    throw new InputError(`${entryOf("heatMap").place}: heatMap needs two different axes.`);
  }
  return {
    name: spec.name!,
    description: spec.description ?? "",
    base: readBase(spec.scenario, entryOf("scenario"), file),
    before: sets.flat(),
    after: [],
    grid,
    sample,
    figures: spec.figures ?? [...new Set(published.flatMap(({ figures }) => Object.keys(figures) as Figure[]))],
    by: named("by") ?? grid.filter(({ keys }) => keys.join() !== "seed").map(({ name }) => name),
    published,
    mayFail,
    heatMap,
  };
}

function readBase(scenario: GroupSpec["scenario"], entry: Entry, file: string): Group["base"] {
  if (scenario === undefined) {
    throw new InputError(`${entry.place}: scenario is missing. It must be a bundled scenario, a file, or its keys.`);
  }
  if (typeof scenario !== "string") return { tree: entry, file };
  const beside = resolve(dirname(file), scenario.replaceAll("\\", "/"));
  const isBeside = !matchChoice(scenario, bundledScenarios()) && (isFile(beside) || /[\\/.]/.test(scenario));
  return placed(entry.place, () => {
    const path = isBeside ? beside : findScenario(scenario);
    return { tree: readTree(path), file: path };
  });
}

function withOverrides(group: Group, after: readonly Override[]): Group {
  const shrink = (axes: readonly Axis[]): Axis[] => axes.map((axis) => overridden(axis, after));
  return { ...group, after, grid: shrink(group.grid), sample: { ...group.sample, axes: shrink(group.sample.axes) } };
}

/** Puts `place` before the message of any mistake that `read` finds. */
function placed<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
