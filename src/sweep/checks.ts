import { nearestEntry } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/nearest.js";
import { matchChoice, printable, quoted } from "../base/text.js";
import type { Entry } from "../base/yaml-tree.js";
import type { Axis } from "./axis.js";
import { sameLabel } from "./group.js";
import type { GroupSpec, Where } from "./schema.js";

// Mistakes in a sweep's file that its schema cannot see, and that would otherwise quietly change what is run or gated.

/** Of one group. */
const MAX_AXES = 16;
/** Names that a message lists. */
const MAX_NAMED = 20;

/** `drawn` is undefined for a group with no sample. */
export function checkAxes(grid: Axis[], drawn: Axis[] | undefined, entryOf: (key: "grid" | "sample") => Entry): void {
  const refuse = (key: "grid" | "sample", problem: string): InputError =>
    new InputError(`${entryOf(key).place}: ${problem}.`);
  const all = [...grid, ...(drawn ?? [])];
  if (all.length > MAX_AXES) throw refuse("grid", `a group may have at most ${MAX_AXES} axes`);
  const interval = grid.find((axis) => axis.interval);
  if (interval) {
    throw refuse("grid", `${quoted(interval.name)} has min and max, as in a sample. A grid needs from, to and step`);
  }
  if (drawn?.length === 0) throw refuse("sample", "sample.draw is empty. Give it an axis");
  const twin = drawn?.find(({ name }) => grid.some((axis) => axis.name === name));
  if (twin) throw refuse("sample", `the axis ${quoted(twin.name)} is in both the grid and the sample. Keep one`);
  if (drawn && all.some(({ name }) => name === "draw")) throw refuse("sample", 'no axis may be named "draw"');
  const keys = all.flatMap((axis) => axis.keys);
  const shared = keys.find((key, i) => keys.indexOf(key) < i);
  if (shared !== undefined) throw refuse("grid", `two axes set ${quoted(shared)}. Keep one`);
}

/** Every `where` must name axes, and values that they have. */
export function checkRules(spec: GroupSpec, entry: Entry, axes: readonly Axis[]): void {
  for (const key of ["published", "mayFail"] as const) {
    for (const [i, { where }] of (spec[key] ?? []).entries()) {
      checkWhere(where, nearestEntry(entry, [key, i, "where"]), axes);
    }
  }
}

function checkWhere(where: Where, entry: Entry, axes: readonly Axis[]): void {
  const names = axes.map(({ name }) => name);
  for (const [name, wanted] of Object.entries(where)) {
    const { place } = nearestEntry(entry, [name]);
    if (!names.includes(name)) throw unknown(name, names, place, "axis");
    const labels = axes.flatMap((axis) => (axis.name === name ? axis.levels.map(({ label }) => label) : []));
    const stray = [wanted].flat().find((value) => !labels.some((label) => sameLabel(value, label)));
    if (stray !== undefined) throw unknown(String(stray), labels.map(String), place, `value of ${printable(name)}`);
  }
}

/** The one of the `known` names that is meant. */
export function choose(name: string, known: readonly string[], place: string, kind: string): string {
  const match = matchChoice(name, known);
  if (match === undefined) throw unknown(name, known, place, kind);
  return match;
}

function unknown(name: string, known: readonly string[], place: string, kind: string): InputError {
  const listed = printable([...new Set(known)].slice(0, MAX_NAMED).join(", "));
  const advice = didYouMean(name, known) || (listed && `There are: ${listed}.`);
  return new InputError(`${place}: there is no ${kind} ${quoted(name)}. ${advice}`.trimEnd());
}
