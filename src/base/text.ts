import { InputError } from "./errors.js";

/** Control characters, line separators and the marks that reorder text: all that can drive or fool a terminal. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const LONGEST_QUOTE = 60;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The text on one line and safe for a terminal, with control characters written as `\u001b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A user's text for a message: printable, in quotes, and cut short if long. */
export function quoted(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

/** A finite number such as `-1.5` or `1e3`, padded or not. Unlike `Number`, this does not take "" or "0x10". */
export function parseDecimal(text: string): number | undefined {
  const value = DECIMAL.test(text.trim()) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** The one of `choices` that the text means, whatever its case and padding. */
export function matchChoice<T extends string>(text: string, choices: readonly T[]): T | undefined {
  if (choices.includes(text as T)) return text as T;
  const folded = text.trim().replace(/\s+/g, " ").toLowerCase();
  return choices.find((choice) => choice.toLowerCase() === folded);
}

/**
 * Decodes a text file. A byte-order mark, or the zero bytes of UTF-16, decide first. Then comes UTF-8 wherever the bytes
 * are valid as such, because editors re-save a file without changing what it `declared`.
 */
export function decodeText(bytes: Uint8Array, source: string, declared?: string): string {
  const wide = wideEncoding(bytes, source);
  const text = wide ? tryDecode(bytes, wide) : (tryDecode(bytes, "utf-8") ?? tryDecode(bytes, declared));
  if (text === undefined) {
    const place = wide ? source : `${source}:${firstUndecodableLine(bytes)}`;
    const tried = wide ?? (declared && !/^utf-?8$/i.test(declared) ? `UTF-8 or ${quoted(declared)}` : "UTF-8");
    throw new InputError(`${place}: cannot be read as ${tried} text. Save the file in the UTF-8 encoding.`);
  }
  if (text.includes("\0")) throw new InputError(`${source}: holds binary data, where text was expected.`);
  return text;
}

function wideEncoding([first, second, third, fourth]: Uint8Array, source: string): string | undefined {
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if ((littleEndian && third === 0 && fourth === 0) || (first === 0 && second === 0 && fourth)) {
    throw new InputError(`${source}: is UTF-32 or binary. Save the file in the UTF-8 encoding.`);
  }
  if (littleEndian) return "UTF-16LE";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "UTF-16BE" : undefined;
}

function tryDecode(bytes: Uint8Array, encoding: string | undefined): string | undefined {
  if (encoding === undefined) return undefined;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function firstUndecodableLine(bytes: Uint8Array): number {
  const text = new TextDecoder().decode(bytes);
  return lineAt(text, text.indexOf("\ufffd"));
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
