import { type Override, parseOverride } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { parseDecimal, quoted } from "../base/text.js";

const MAX_JOBS = 1024;

/** For a flag that may be repeated. */
export function collect(text: string, all: string[] = []): string[] {
  return [...all, text];
}

/** What `--set` says, and then the flags that are short for the scenario keys in `keys`. */
export function overridesOf<Flag extends string>(
  flags: Partial<Record<NoInfer<Flag>, string>> & { set?: string[] },
  keys: Readonly<Record<Flag, string>>,
): Override[] {
  const short = Object.entries<string>(keys).flatMap(([flag, key]) => {
    const value = flags[flag as Flag];
    return value === undefined ? [] : [{ key, value, origin: `--${flag}` }];
  });
  return [...(flags.set ?? []).map(parseOverride), ...short];
}

export function wholeNumber(flag: string, text: string, min: number, max: number): number {
  const value = parseDecimal(text);
  if (value !== undefined && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError(`${flag} is ${quoted(text)}, but it must be a whole number from ${min} to ${max}.`);
}

export function jobsFlag(text: string | undefined): number | undefined {
  return text === undefined ? undefined : wholeNumber("--jobs", text, 1, MAX_JOBS);
}
