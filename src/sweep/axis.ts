import { dirname, resolve } from "node:path";
import { nearestEntry, type Override, splitKey } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { parseDecimal, printable, quoted } from "../base/text.js";
import { type Entry, fieldsOf, itemsOf, plainValue } from "../base/yaml-tree.js";
import { isPath } from "../scenario/load.js";
import { type AxisSpec, MAX_RUNS } from "./schema.js";

/** What a run's parameter is shown as. */
export type Label = string | number | boolean | null;

/** One value of an axis, and the scenario keys that it sets. */
export interface Level {
  readonly label: Label;
  readonly overrides: readonly Override[];
}

export interface Axis {
  readonly name: string;
  /** The scenario keys that take the label itself as their value. None for named cases. */
  readonly keys: readonly string[];
  /** Empty for an interval. */
  readonly levels: readonly Level[];
  readonly interval?: { readonly min: number; readonly max: number; at(value: number): Level };
}

const FORMS = ["values", "from to", "from step to", "max min", "cases"];

/** `entry` is where `file` has the axis. */
export function readAxis(name: string, spec: AxisSpec, entry: Entry, file: string): Axis {
  const refuse = (problem: string): InputError =>
    new InputError(`${entry.place}: the axis ${quoted(name)} ${problem}.`);
  const { keys: written, ...form } = Array.isArray(spec) ? { keys: undefined, values: spec } : spec;
  if (!FORMS.includes(Object.keys(form).sort().join(" ")) || ("cases" in form && written)) {
    throw refuse("must be a list, or have one of: values; from, to and step; min and max; cases (without keys)");
  }
  const keys = "cases" in form ? [] : (written ?? [name]).map((key) => splitKey(key, entry.place).join("."));
  const levelOf = (item: Entry): Level => ({
    label: labelOf(item),
    overrides: keys.flatMap((key) => overridesAt(key, item, file)),
  });
  const at = (value: number): Level => levelOf({ place: entry.place, value });

  let levels: Level[];
  if (form.values) {
    levels = (itemsOf(entry) ?? itemsOf(nearestEntry(entry, ["values"]))!).map(levelOf);
  } else if ("cases" in form) {
    const cases = [...(fieldsOf(nearestEntry(entry, ["cases"])) ?? [])];
    levels = cases.map(([label, set]) => ({ label: parseDecimal(label) ?? label, overrides: overridesOf(set, file) }));
    if (levels.length === 0) throw refuse("has no cases");
  } else {
    const { from, to, step = 1, min = from!, max = to! } = form as Exclude<AxisSpec, unknown[]>;
    if (min > max) throw refuse(`runs from ${min} down to ${max}. Put the lower end first`);
    if (from === undefined) return { name, keys, levels: [], interval: { min, max, at } };
    const count = Math.floor(exact((max - min) / step)) + 1;
    if (count > MAX_RUNS) throw refuse(`has ${count} values, more than the limit of ${MAX_RUNS} runs`);
    levels = Array.from({ length: count }, (_, i) => at(exact(min + i * step)));
  }
  const seen = new Set<Label>();
  const twin = levels.find(({ label }) => seen.size === seen.add(label).size);
  if (twin) throw refuse(`has ${printable(String(twin.label))} twice. Keep one`);
  return { name, keys, levels };
}

/** An axis whose keys are all overridden shrinks to the one value, or it would repeat one run under several names. */
export function overridden(axis: Axis, overrides: readonly Override[]): Axis {
  const found = axis.keys.map((key) => overrides.findLast((override) => override.key === key));
  if (found.length === 0 || found.includes(undefined)) return axis;
  const label = labelOf({ place: "", value: found[0]!.value });
  return { name: axis.name, keys: axis.keys, levels: [{ label, overrides: [] }] };
}

/** A mapping of dotted keys to values, as overrides that know their line. */
export function overridesOf(set: Entry | undefined, file: string): Override[] {
  const fields = [...((set && fieldsOf(set)) ?? [])];
  return fields.flatMap(([key, entry]) => overridesAt(splitKey(key, entry.place).join("."), entry, file));
}

/** A mapping changes only the keys that it names, unless it is an item of a list. Paths are relative to `file`. */
function overridesAt(key: string, entry: Entry, file: string): Override[] {
  const fields = fieldsOf(entry);
  if (fields?.size && !/\.\d+$/.test(key)) {
    return [...fields].flatMap(([inner, field]) => overridesAt(`${key}.${inner}`, field, file));
  }
  const { place: origin, value, text } = entry;
  if ((key === "map" || key === "planner") && typeof value === "string" && isPath(value)) {
    return [{ key, origin, value: resolve(dirname(file), value.replaceAll("\\", "/")) }];
  }
  return [{ key, origin, value: plainValue(entry), text }];
}

function labelOf(entry: Entry): Label {
  const value = plainValue(entry);
  if (typeof value === "string") return parseDecimal(value) ?? value.trim();
  return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as Label);
}

/** Without the last bits' error, so that three steps of 0.1 make 0.3. */
function exact(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toFixed(10)) + 0;
}
