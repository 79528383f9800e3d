import type { Alias, YAMLError, YAMLMap } from "yaml";
import { Composer, type CST, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, type ParsedNode, Parser } from "yaml";
import { InputError } from "./errors.js";
import { printable, quoted } from "./text.js";

export const MAX_NESTING = 32;
/** Values in a document once its aliases are expanded. */
const MAX_VALUES = 200_000;
/** What comes along with copied text, and which the parser would blame on something else. */
const PASTED: readonly [RegExp, string][] = [
  [/^\s*```/, "this line is a Markdown fence. Remove it, and the one that closes it."],
  [/^\s*\/[/*]/, 'this is not a comment in YAML or JSON. Start it with "#", or remove it.'],
  [/[\u00a0\u2007\u202f]/, "there is a no-break space here, as in text from a web page. Type a plain space instead."],
];

/** A value that knows where the user wrote it. */
export interface Entry {
  /** `file:line`, or a flag. */
  readonly place: string;
  /** A `Map<string, Entry>`, an `Entry[]` or a scalar. */
  value: unknown;
  /** A scalar as it was written, which keeps the id `007` from becoming `7`. */
  readonly text?: string;
}

export function fieldsOf(entry: Entry): Map<string, Entry> | undefined {
  return entry.value instanceof Map ? entry.value : undefined;
}

export function itemsOf(entry: Entry): Entry[] | undefined {
  return Array.isArray(entry.value) ? entry.value : undefined;
}

/** The value alone, as objects and arrays. */
export function plainValue(entry: Entry): unknown {
  const fields = fieldsOf(entry);
  if (fields) return Object.fromEntries([...fields].map(([key, field]) => [key, plainValue(field)]));
  return itemsOf(entry)?.map(plainValue) ?? entry.value;
}

export function checkKey(key: string, place: string): void {
  if (key === "__proto__") throw new InputError(`${place}: "__proto__" cannot be a key.`);
  const pasted = explainPasted(key);
  if (pasted) throw new InputError(`${place}: ${pasted}`);
}

/** Reads one YAML 1.2 document, which JSON also is. `placeOf` names a line in messages. */
export function parseYaml(source: string, placeOf: (line: number) => string): Entry {
  const text = source.replace(/\r\n?/g, "\n");
  const lines = new LineCounter();
  const placeAt = (offset: number): string => placeOf(lines.linePos(offset).line);
  // The library's own check for repeated keys takes quadratic time.
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  const documents = [...composer.compose(tokenise(text, lines, placeAt), true, text.length)];
  for (const document of documents) {
    const error = document.errors[0] ?? document.warnings[0];
    if (!error) continue;
    const line = text.split("\n")[lines.linePos(error.pos[0]).line - 1] ?? "";
    throw new InputError(`${placeAt(error.pos[0])}: ${explainSyntaxError(error, line)}`);
  }
  const [first, second] = documents.flatMap(({ contents }) =>
    !contents || (isScalar(contents) && contents.value === null) ? [] : [contents],
  );
  if (second) throw new InputError(`${placeAt(second.range[0])}: a second document starts here, but only one is read.`);
  return new TreeBuilder(placeAt).build(first, 0, 0);
}

/** Checks the nesting as it goes, before anything recurses into it. */
function* tokenise(text: string, lines: LineCounter, placeAt: (offset: number) => string): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // Besides the collections, the stack holds the document and a scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw tooDeep(placeAt(parser.offset));
  }
  yield* parser.end();
}

export function tooDeep(place: string): InputError {
  return new InputError(`${place}: values are nested deeper than the limit of ${MAX_NESTING}.`);
}

function explainSyntaxError({ code, message }: YAMLError, line: string): string {
  const hint = code === "TAB_AS_INDENT" ? " Indent with spaces." : "";
  return explainPasted(line) ?? `not valid YAML or JSON: ${printable(message.slice(0, 200))}.${hint}`;
}

function explainPasted(text: string): string | undefined {
  return PASTED.find(([pattern]) => pattern.test(text))?.[1];
}

/** Expands aliases into copies, so that overriding one leaves the others alone. */
class TreeBuilder {
  readonly #anchors = new Map<string, Entry>();
  #values = 0;

  constructor(private readonly placeAt: (offset: number) => string) {}

  /** A value is placed at `offset`: that of its key, if it has one. */
  build(node: ParsedNode | null | undefined, offset: number, depth: number): Entry {
    const place = this.placeAt(offset);
    if (isAlias(node)) return { ...this.#copy(this.#resolve(node, place), place, depth), place };
    this.#count(place, depth);
    let entry: Entry = { place, value: null };
    if (isScalar(node)) entry = { place, value: node.value, text: node.source };
    if (isSeq(node)) entry.value = node.items.map((item) => this.build(item, item.range[0], depth + 1));
    if (isMap(node)) entry.value = this.#buildFields(node, depth + 1);
    if (node?.anchor) this.#anchors.set(node.anchor, entry);
    return entry;
  }

  #buildFields(node: YAMLMap.Parsed, depth: number): Map<string, Entry> {
    const fields = new Map<string, Entry>();
    for (const pair of node.items) {
      const offset = (pair.key ?? node).range[0];
      const { place, text: key } = this.build(pair.key, offset, depth);
      if (key === undefined) throw new InputError(`${place}: a key must be a plain name.`);
      checkKey(key, place);
      const twin = fields.get(key);
      if (twin) throw new InputError(`${place}: the key ${quoted(key)} is already set at ${twin.place}. Keep one.`);
      fields.set(key, this.build(pair.value, offset, depth));
    }
    const merged = fields.get("<<");
    fields.delete("<<");
    for (const base of merged ? (itemsOf(merged) ?? [merged]) : []) {
      const inherited = fieldsOf(base);
      if (!inherited)
        throw new InputError(`${base.place}: "<<" merges a mapping or a list of them, such as *defaults.`);
      for (const [key, field] of inherited) if (!fields.has(key)) fields.set(key, field);
    }
    return fields;
  }

  #resolve({ source }: Alias, place: string): Entry {
    const target = this.#anchors.get(source);
    if (target) return target;
    throw new InputError(`${place}: the alias ${quoted(`*${source}`)} needs an anchor that ends before it.`);
  }

  #copy(entry: Entry, place: string, depth: number): Entry {
    this.#count(place, depth);
    const fields = fieldsOf(entry);
    const copy = (child: Entry): Entry => this.#copy(child, place, depth + 1);
    if (fields) return { ...entry, value: new Map([...fields].map(([key, field]) => [key, copy(field)])) };
    return { ...entry, value: itemsOf(entry)?.map(copy) ?? entry.value };
  }

  #count(place: string, depth: number): void {
    if (depth > MAX_NESTING) throw tooDeep(place);
    if (++this.#values > MAX_VALUES) {
      throw new InputError(
        `${place}: with its aliases expanded, there are more than the limit of ${MAX_VALUES} values.`,
      );
    }
  }
}
