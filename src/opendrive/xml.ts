import { SaxesParser } from "saxes";
import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/nearest.js";
import { matchChoice, parseDecimal, printable, quoted } from "../base/text.js";

const MAX_NESTING = 100;
/** Elements held at once, which is those of one road or junction. */
const MAX_ELEMENTS = 1_000_000;
/** No length, coordinate or coefficient of a road comes near this, and its powers stay finite. */
const MAX_MAGNITUDE = 1e30;

/** An XML element whose getters fail with the file, the line and what would be right. */
export class XmlElement {
  readonly children: XmlElement[] = [];

  constructor(
    readonly name: string,
    private readonly attributes: Record<string, string>,
    private readonly source: string,
    private readonly line: number,
  ) {}

  /** `file:line` */
  get place(): string {
    return `${this.source}:${this.line}`;
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Without padding; undefined if missing or empty. */
  optional(attribute: string): string | undefined {
    return this.attributes[attribute]?.trim() || undefined;
  }

  text(attribute: string): string {
    return this.optional(attribute) ?? this.#missing(attribute);
  }

  /** Required unless there is a `fallback`. */
  number(attribute: string, fallback?: number): number {
    if (this.attributes[attribute] === undefined && fallback !== undefined) return fallback;
    const text = this.attributes[attribute] ?? this.#missing(attribute);
    const value = parseDecimal(text);
    if (value !== undefined && Math.abs(value) <= MAX_MAGNITUDE) return value;
    if (value !== undefined) return this.reject(attribute, `a number within ±${MAX_MAGNITUDE.toExponential()}`);
    return this.reject(attribute, `a finite number such as 3.5 or 1e3${text.includes(",") ? ", with no comma" : ""}`);
  }

  numberWithin(attribute: string, low: number, high: number, fallback?: number): number {
    const value = this.number(attribute, fallback);
    return value >= low && value <= high ? value : this.reject(attribute, `a number from ${low} to ${high}`);
  }

  integer(attribute: string): number {
    const value = this.number(attribute);
    return Number.isSafeInteger(value) ? value : this.reject(attribute, "a whole number");
  }

  /** One of `choices` in any case, or undefined if the attribute is missing. */
  choice<T extends string>(attribute: string, choices: readonly T[]): T | undefined {
    const text = this.optional(attribute);
    if (text === undefined) return undefined;
    return (
      matchChoice(text, choices) ?? this.reject(attribute, `one of ${choices.join(", ")}`, didYouMean(text, choices))
    );
  }

  flag(attribute: string): boolean {
    const value = this.choice(attribute, ["true", "false", "1", "0"]);
    return value === "true" || value === "1";
  }

  reject(attribute: string, expected: string, hint = ""): never {
    return this.fail(
      `has ${attribute}=${quoted(this.attributes[attribute] ?? "")}, but it must be ${expected}. ${hint}`,
    );
  }

  fail(problem: string): never {
    throw new InputError(`${this.place}: <${this.name}> ${problem}`.trimEnd());
  }

  #missing(attribute: string): never {
    const written = Object.keys(this.attributes).find((name) => name !== attribute && matchChoice(name, [attribute]));
    return this.fail(`needs a value for "${attribute}".${written ? ` It is not spelt ${quoted(written)}.` : ""}`);
  }
}

/** For each element that is read, the children that are read. */
export type Outline = ReadonlyMap<string, readonly string[]>;

/**
 * Streams through a document, handing over each child of `root` as it closes, so that only one is in memory at a time.
 * Whatever is not in the `outline` is skipped with all that it holds.
 */
export function streamElements(
  text: string,
  source: string,
  root: string,
  outline: Outline,
  visit: (element: XmlElement) => void,
): void {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let depth = 0;
  let held = 0;
  let line = 1;
  const fail = (problem: string): never => {
    throw new InputError(`${source}:${parser.line}: ${problem}`);
  };

  parser.on("error", (error) => fail(explainSyntaxError(error.message)));
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) fail("XML entities are not expanded. Remove the DOCTYPE and write them out.");
  });
  parser.on("opentagstart", () => {
    // The parser has read one character past the name, which may have ended the line.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on("opentag", (tag) => {
    if (++depth > MAX_NESTING) fail(`elements are nested deeper than the limit of ${MAX_NESTING}.`);
    if (depth > open.length + 1) return;
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const parent = open.at(-1);
    if (!parent && name !== root) fail(`the root element is ${quoted(name)}, but it must be <${root}>.`);
    if (parent && !outline.get(parent.name)?.includes(name)) return;
    const element = new XmlElement(name, tag.attributes, source, line);
    if (++held > MAX_ELEMENTS) open[1]!.fail(`holds more than the limit of ${MAX_ELEMENTS} elements.`);
    if (depth > 2) parent!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    if (depth-- > open.length) return;
    const element = open.pop()!;
    if (depth !== 1) return;
    visit(element);
    held = 0;
  });

  const start = text.trimStart();
  if (start === "") fail(`the file is empty, but it must hold an <${root}> element.`);
  if (start.startsWith("version https://git-lfs"))
    fail("this is a Git LFS pointer. Fetch the file with `git lfs pull`.");
  if (!start.startsWith("<")) fail(`the file starts with ${quoted(start)}, but it must be XML.`);
  parser.write(withoutDeclaration(text));
  if (depth > 0) fail(`the file ends before </${open.at(-1)!.name}>. Was it cut short?`);
  parser.close();
}

/** XML allows nothing before its declaration, but people put licences there. Once decoded, the text does not need it. */
function withoutDeclaration(text: string): string {
  const declaration = /<\?xml\s[^<>]{0,500}\?>/i;
  return text.replace(declaration, (found) => found.replace(/[^\r\n]/g, " "));
}

function explainSyntaxError(message: string): string {
  const cause = printable(message.replace(/^\d+:\d+: /, "").slice(0, 200)).replace(/\.$/, "");
  return `not well-formed XML: ${cause}.${cause.includes("entity") ? ' A plain "&" is written "&amp;".' : ""}`;
}
