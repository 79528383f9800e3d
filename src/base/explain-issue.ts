import type { z } from "zod";
import { keysAt, valueAt } from "./conform.js";
import { didYouMean } from "./nearest.js";
import { printable, quoted } from "./text.js";

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

/** The one mistake to report, as the path of its key and a sentence that starts with that key. */
export function explainIssues(
  issues: readonly Issue[],
  schema: z.ZodType,
  document: unknown,
): { path: PropertyKey[]; problem: string } {
  const issue = mostTelling(issues);
  if (issue.code === "unrecognized_keys") {
    const key = issue.keys[0]!;
    const known = keysAt(schema, document, issue.path);
    const hint = didYouMean(key, known) || (known.length > 0 ? `The keys here are ${known.join(", ")}.` : "");
    const path = [...issue.path, key];
    return { path, problem: `unknown key ${quoted(path.join("."))}. ${hint}`.trimEnd() };
  }

  const { path } = issue;
  const key = path.length === 0 ? "the document" : printable(path.join("."));
  const value = valueAt(document, path);
  const wanted = expectation(issue);
  if (wanted === undefined) return { path, problem: `${key}: ${printable(issue.message).replace(/([^.?])$/, "$1.")}` };
  if (value === undefined) return { path, problem: `${key} is missing. It must be ${wanted}.` };
  const hint = typeof value === "string" ? hintFor(value, issue) : "";
  return { path, problem: `${key} is ${describe(value)}, but it must be ${wanted}. ${hint}`.trimEnd() };
}

/** A mistyped key also shows as a missing one, so it comes first. Of a union, only the option of the right kind counts. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]!;
  if (issue.code !== "invalid_union") return issue;
  const isOtherKind = ({ path, code }: Issue): boolean =>
    path.length === 0 && (code === "invalid_type" || code === "invalid_value");
  const [nearest] = issue.errors.filter((option) => !option.some(isOtherKind)).sort((a, b) => a.length - b.length);
  return nearest ? mostTelling(nearest.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }))) : issue;
}

/** Undefined where the schema's own message says it better. */
function expectation(issue: Issue): string | undefined {
  const choices = choicesOf(issue);
  switch (issue.code) {
    case "invalid_type":
      return KINDS[issue.expected] ?? issue.expected;
    case "too_small":
      return bound(issue.origin, issue.exact ? "exactly" : issue.inclusive ? "at least" : "more than", issue.minimum);
    case "too_big":
      return bound(issue.origin, issue.exact ? "exactly" : issue.inclusive ? "at most" : "less than", issue.maximum);
    case "not_multiple_of":
      return `a multiple of ${issue.divisor}`;
    case "invalid_union":
      if (issue.errors.length === 0) break;
      return [...new Set(issue.errors.map((option) => expectation(option[0]!)))].join(", or ");
  }
  if (choices.length === 0) return undefined;
  return choices.length === 1 ? choices[0] : `one of ${choices.join(", ")}`;
}

function choicesOf(issue: Issue): string[] {
  if (issue.code === "invalid_value") return issue.values.map(String);
  if (issue.code !== "invalid_union") return [];
  if ("options" in issue && issue.options) return issue.options.map(String);
  return issue.errors.flatMap((option) => choicesOf(option[0]!));
}

function bound(kind: string, relation: string, limit: number | bigint): string {
  const plural = limit === 1 ? "" : "s";
  if (kind === "string") return `${relation} ${limit} character${plural} long`;
  return kind === "array" ? `a list of ${relation} ${limit} item${plural}` : `${relation} ${limit}`;
}

function hintFor(text: string, issue: Issue): string {
  if (issue.code !== "invalid_type" || issue.expected !== "number") return didYouMean(text, choicesOf(issue));
  return /\d/.test(text) ? "Write it like 1200.5, with no comma and no unit." : "";
}

function describe(value: unknown): string {
  if (value === null) return "empty";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "object") return "a mapping";
  return typeof value === "string" ? quoted(value) : String(value);
}
