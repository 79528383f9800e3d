import type { z } from "zod";
import { conform } from "./conform.js";
import { InputError } from "./errors.js";
import { explainIssues } from "./explain-issue.js";
import { MEGABYTE, readInputFile } from "./input-file.js";
import { decodeText, printable, quoted } from "./text.js";
import { checkKey, type Entry, fieldsOf, itemsOf, MAX_NESTING, parseYaml, plainValue, tooDeep } from "./yaml-tree.js";

const MAX_DOCUMENT_BYTES = MEGABYTE;
const INDEX = /^\d+$/;

/** A value from the command line that replaces the document's. */
export interface Override {
  /** Dotted; numbers index lists. */
  readonly key: string;
  readonly value: unknown;
  /** Such as "--seed". Errors name it instead of a file and line. */
  readonly origin: string;
  /** A scalar as it was typed, for a key that takes text. */
  readonly text?: string;
}

/** Reads a user's YAML or JSON file. Its first mistake is an `InputError` with the file, the line and the key. */
export function readDocument<T>(path: string, schema: z.ZodType<T>, overrides: readonly Override[] = []): T {
  return interpret(readTree(path), schema, overrides);
}

/** The file's values, each with its place, for a caller that interprets them more than once. */
export function readTree(path: string): Entry {
  const source = printable(path);
  const text = decodeText(readInputFile(path, MAX_DOCUMENT_BYTES), source);
  const root = parseYaml(text, (line) => `${source}:${line}`);
  if (root.value === null) throw new InputError(`${source}: is empty, but it must hold keys and their values.`);
  return root;
}

/** The tree, which is left as it is, as a value of the schema. */
export function interpret<T>(tree: Entry, schema: z.ZodType<T>, overrides: readonly Override[] = []): T {
  const root = shallowCopy(tree);
  for (const override of overrides) applyOverride(root, override);

  const document = conform(root, schema);
  const result = schema.safeParse(document);
  if (result.success) return result.data;
  const mistake = explainIssues(result.error.issues, schema, document);
  throw new InputError(`${nearestEntry(root, mistake.path).place}: ${mistake.problem}`);
}

/** Reads the argument of `--set dotted.key=value`. The value is YAML. */
export function parseOverride(text: string): Override {
  const origin = `--set ${printable(text)}`;
  const equals = text.indexOf("=");
  if (equals < 0) throw new InputError(`${origin}: there is no "=". Write it as dotted.key=value.`);
  const key = splitKey(text.slice(0, equals), origin).join(".");
  const entry = parseYaml(text.slice(equals + 1), () => origin);
  return { key, value: plainValue(entry), origin, text: entry.text };
}

export function splitKey(key: string, place: string): string[] {
  const names = key
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".")
    .map((name) => name.trim());
  if (names.includes(""))
    throw new InputError(`${place}: the key ${quoted(key)} has an empty part. Write it as dotted.key=value.`);
  if (names.length > MAX_NESTING) throw tooDeep(place);
  for (const name of names) checkKey(name, place);
  return names;
}

function applyOverride(root: Entry, { key, value, origin, text }: Override): void {
  const place = printable(origin);
  const names = splitKey(key, place);
  let parent = root;
  names.forEach((name, depth) => {
    parent.value ??= INDEX.test(name) ? [] : new Map();
    const isLast = depth === names.length - 1;
    const child = isLast
      ? { ...entryOf(value, place), text }
      : shallowCopy(childOf(parent, name) ?? { place, value: null });
    const [fields, items] = [fieldsOf(parent), itemsOf(parent)];
    if (fields) {
      fields.set(name, child);
    } else if (items && INDEX.test(name) && Number(name) <= items.length) {
      items[Number(name)] = child;
    } else {
      const owner = printable(names.slice(0, depth).join(".")) || "the document";
      const problem = items
        ? `is a list of ${items.length}, so ${quoted(name)} must be an index from 0 to ${items.length}`
        : `is a single value (${parent.place}), so it has no key ${quoted(name)}`;
      throw new InputError(`${place}: ${owner} ${problem}.`);
    }
    parent = child;
  });
}

function shallowCopy(entry: Entry): Entry {
  const fields = fieldsOf(entry);
  return { ...entry, value: fields ? new Map(fields) : (itemsOf(entry)?.slice() ?? entry.value) };
}

function entryOf(value: unknown, place: string): Entry {
  if (Array.isArray(value)) return { place, value: value.map((item) => entryOf(item, place)) };
  if (typeof value !== "object" || value === null) return { place, value };
  return { place, value: new Map(Object.entries(value).map(([key, field]) => [key, entryOf(field, place)])) };
}

function childOf(parent: Entry, key: PropertyKey): Entry | undefined {
  return fieldsOf(parent)?.get(String(key)) ?? itemsOf(parent)?.[Number(key)];
}

/** The entry at `path`, or for a missing key the mapping that lacks it. */
export function nearestEntry(entry: Entry, [key, ...rest]: readonly PropertyKey[]): Entry {
  const child = key === undefined ? undefined : childOf(entry, key);
  return child ? nearestEntry(child, rest) : entry;
}
