import { z } from "zod";
import { matchChoice, parseDecimal } from "./text.js";
import { type Entry, fieldsOf, itemsOf, plainValue } from "./yaml-tree.js";

type Schema = z.core.$ZodType;

const YES = ["true", "yes", "on"];
const NO = ["false", "no", "off"];

/**
 * The entry's value, with whatever was plainly meant as the schema's type turned into that type: `"20"` where a number
 * belongs, `12` where a name does, ` FELP` for `felp`. Anything else is left for the schema to refuse.
 */
export function conform(entry: Entry, schema: Schema | undefined): unknown {
  if (!schema) return plainValue(entry);
  const inner = unwrap(schema);
  const { value } = entry;
  if (value === null) {
    // A heading with everything under it commented out.
    const isHeading = !z.safeParse(schema, null).success;
    if (isHeading && (inner instanceof z.ZodObject || inner instanceof z.ZodRecord)) return {};
    return isHeading && inner instanceof z.ZodArray ? [] : null;
  }
  if (inner instanceof z.ZodUnion) return conformToUnion(entry, inner);
  const fields = fieldsOf(entry);
  if (fields) {
    return Object.fromEntries([...fields].map(([key, field]) => [key, conform(field, childSchema(inner, key))]));
  }
  const items = itemsOf(entry);
  if (items) return items.map((item, i) => conform(item, childSchema(inner, i)));

  const text = typeof value === "string" ? value : (entry.text ?? String(value));
  if (inner instanceof z.ZodString) return text;
  if (inner instanceof z.ZodNumber) return typeof value === "string" ? (parseDecimal(value) ?? value) : value;
  if (inner instanceof z.ZodBoolean) return matchChoice(text, [...YES, ...NO]) ? !matchChoice(text, NO) : value;
  const choices = choicesOf(inner);
  return choices.find((choice) => choice === value) ?? choices.find((c) => matchChoice(text, [String(c)])) ?? value;
}

/** The keys that the schema allows in the mapping at `path` of a conformed value. */
export function keysAt(schema: Schema | undefined, value: unknown, path: readonly PropertyKey[]): string[] {
  const inner = schema && unwrap(schema);
  if (inner instanceof z.ZodUnion) {
    const tag = inner instanceof z.ZodDiscriminatedUnion ? inner.def.discriminator : undefined;
    const fits = (option: Schema): boolean =>
      tag === undefined || z.safeParse(childSchema(unwrap(option), tag) ?? option, valueAt(value, [tag])).success;
    return [...new Set(inner.options.filter(fits).flatMap((option) => keysAt(option, value, path)))];
  }
  const [key, ...rest] = path;
  if (key !== undefined) return inner ? keysAt(childSchema(inner, key), valueAt(value, [key]), rest) : [];
  if (inner instanceof z.ZodRecord) return choicesOf(inner.keyType).map(String);
  return inner instanceof z.ZodObject ? Object.keys(inner.shape) : [];
}

export function valueAt(value: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((parent, key) => (parent as Record<PropertyKey, unknown> | null | undefined)?.[key], value);
}

function conformToUnion(entry: Entry, union: z.ZodUnion): unknown {
  const written = plainValue(entry);
  if (z.safeParse(union, written).success) return written;
  // Where no option fits, the one with the fewest complaints gives the clearest message.
  let best = { value: written, complaints: Number.POSITIVE_INFINITY };
  const tag = union instanceof z.ZodDiscriminatedUnion ? union.def.discriminator : undefined;
  for (const option of union.options) {
    const value = conform(entry, option);
    const issues = z.safeParse(option, value).error?.issues ?? [];
    const isOtherKind = issues.some(({ path, code }) =>
      tag ? path[0] === tag : !path.length && code === "invalid_type",
    );
    if (!isOtherKind && issues.length < best.complaints) best = { value, complaints: issues.length };
  }
  return best.value;
}

/** Without optional, nullable, default, transform and the like. */
function unwrap(schema: Schema): Schema {
  const { def } = schema._zod;
  if ("innerType" in def) return unwrap(def.innerType as Schema);
  if (schema instanceof z.ZodLazy) return unwrap(schema.unwrap());
  if (schema instanceof z.ZodPipe) return unwrap(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  return schema;
}

function childSchema(schema: Schema, key: PropertyKey): Schema | undefined {
  if (schema instanceof z.ZodArray) return schema.element;
  if (schema instanceof z.ZodTuple) return schema.def.items[Number(key)] ?? schema.def.rest ?? undefined;
  if (schema instanceof z.ZodRecord) return schema.valueType;
  if (!(schema instanceof z.ZodObject)) return undefined;
  return Object.hasOwn(schema.shape, key) ? schema.shape[String(key)] : schema.def.catchall;
}

function choicesOf(schema: Schema): readonly unknown[] {
  if (schema instanceof z.ZodEnum) return schema.options;
  return schema instanceof z.ZodLiteral ? [...schema.values] : [];
}
