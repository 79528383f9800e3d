import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { z } from "zod";
import { parseOverride, readDocument } from "../../src/base/document.js";
import { InputError } from "../../src/base/errors.js";
import { refusal, scratchFiles } from "../support/input.js";

const action = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("brake"), deceleration: z.number().positive() }),
  z.strictObject({ kind: z.literal("cut-in"), side: z.enum(["left", "right"]).default("left") }),
]);
const schema = z.strictObject({
  name: z.string().min(1),
  planner: z.enum(["felp", "c-felp", "stlp"]).default("felp"),
  duration: z.number().positive().default(60),
  limit: z.number().nullable().default(4),
  hidden: z.boolean().default(true),
  gap: z.union([z.number(), z.literal("auto"), z.strictObject({ seconds: z.number() })]).optional(),
  traffic: z.strictObject({ agents: z.int().min(0).max(200).default(8) }).prefault({}),
  actors: z
    .array(z.strictObject({ road: z.string(), action: action.optional() }))
    .max(3)
    .default([]),
});

const save = scratchFiles();
const read = (content: string | Uint8Array, ...sets: string[]) =>
  readDocument(save("case.yaml", content), schema, sets.map(parseOverride));

const CLEAN = `name: Straße
planner: c-felp
duration: 1000
hidden: false
traffic:
  agents: 12
actors:
  - road: "12"
    action: { kind: brake, deceleration: 3 }
`;
const MEANING = {
  name: "Straße",
  planner: "c-felp",
  duration: 1000,
  limit: 4,
  hidden: false,
  traffic: { agents: 12 },
  actors: [{ road: "12", action: { kind: "brake", deceleration: 3 } }],
};

describe("reads like the clean file", () => {
  test.each<[string, string | Uint8Array]>([
    ["as it is", CLEAN],
    ["with a BOM", `\ufeff${CLEAN}`],
    ["in UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
    ["in UTF-16 without a BOM", Buffer.from(CLEAN, "utf16le")],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["between document markers", `# note\n---\n${CLEAN}---\n`],
    ["with a padded choice in capitals", CLEAN.replace("c-felp", '" C-FELP "')],
    ["with a kind in capitals", CLEAN.replace("brake,", "Brake,")],
    ["with 1e3", CLEAN.replace("1000", "1e3")],
    ["with numbers in quotes", CLEAN.replace("1000", '" 1e3"').replace(": 3 ", ': "3" ')],
    ["with a number for an id", CLEAN.replace('"12"', "12")],
    ["with no for false", CLEAN.replace("false", "No")],
    ["with a merge key", CLEAN.replace("kind: brake", "<<: { kind: brake, deceleration: 9 }")],
    ["as JSON indented with tabs", JSON.stringify(MEANING, null, "\t")],
  ])("%s", (_, content) => {
    expect(read(content)).toEqual(MEANING);
  });

  test("an id keeps its digits as written", () => {
    expect(read("name: 1.10\nactors: [{ road: 007 }]")).toMatchObject({ name: "1.10", actors: [{ road: "007" }] });
  });

  test("an empty heading takes its defaults, and null stays where it is allowed", () => {
    expect(read("name: a\ntraffic:\nactors:\nlimit:")).toMatchObject({
      traffic: { agents: 8 },
      actors: [],
      limit: null,
    });
  });

  test.each([
    ['"2"', 2],
    ["AUTO", "auto"],
    ['{ seconds: "2" }', { seconds: 2 }],
  ])("a union takes %s", (text, gap) => {
    expect(read(`name: a\ngap: ${text}`).gap).toEqual(gap);
  });

  test("whatever is written out is read back", () => {
    const documents = fc.record({
      name: fc.string({ minLength: 1, unit: "grapheme" }),
      duration: fc.double({ min: 1e-9, max: 1e30, noNaN: true }),
    });
    fc.assert(
      fc.property(documents, fc.boolean(), (document, json) => {
        expect(read(json ? JSON.stringify(document) : stringify(document))).toMatchObject(document);
      }),
      { seed: 1 },
    );
  });
});

describe("a mistake is named with its line", () => {
  const bomb = [..."bcdefghij"].map((name, i) => `${name}: &${name} [${Array(9).fill(`*${"abcdefghi"[i]}`)}]`);
  test.each<[string, string | Uint8Array, string]>([
    ["mistyped key", CLEAN.replace("agents", "agnets"), ':6: unknown key "traffic.agnets". Did you mean "agents"?'],
    ["mistyped required key", CLEAN.replace("name", "nmae"), ':1: unknown key "nmae". Did you mean "name"?'],
    ["strange key", CLEAN.replace("agents", "zzz"), "The keys here are agents."],
    ["key of another kind", CLEAN.replace("3 }", "3, side: left }"), "The keys here are kind, deceleration."],
    ["key in a union", "name: a\ngap:\n  second: 2", ':3: unknown key "gap.second". Did you mean "seconds"?'],
    [
      "no option of a union",
      "name: a\ngap: aut",
      'must be a number, or auto, or a mapping of keys to values. Did you mean "auto"?',
    ],
    [
      "mistyped choice",
      CLEAN.replace("c-felp", "stpl"),
      ':2: planner is "stpl", but it must be one of felp, c-felp, stlp. Did you mean "stlp"?',
    ],
    [
      "mistyped kind",
      CLEAN.replace("brake,", "break,"),
      ':9: actors.0.action.kind is "break", but it must be one of brake, cut-in. Did you mean "brake"?',
    ],
    [
      "missing key",
      CLEAN.replace(", deceleration: 3", ""),
      ":9: actors.0.action.deceleration is missing. It must be a number.",
    ],
    [
      "decimal comma",
      CLEAN.replace("1000", "1,5"),
      ':3: duration is "1,5", but it must be a number. Write it like 1200.5',
    ],
    ["empty text for a number", CLEAN.replace("1000", '""'), ':3: duration is "", but it must be a number'],
    ["no value", CLEAN.replace("1000", ""), ":3: duration is empty, but it must be a number"],
    ["NaN", CLEAN.replace("1000", ".nan"), ":3: duration is NaN, but it must be a number"],
    ["overflow", CLEAN.replace("1000", "1e999"), ":3: duration is Infinity"],
    ["too small", CLEAN.replace("1000", "0"), ":3: duration is 0, but it must be more than 0."],
    ["too large", CLEAN.replace(": 12", ": 201"), ":6: traffic.agents is 201, but it must be at most 200."],
    ["fraction", CLEAN.replace(": 12", ": 1.5"), "must be a whole number"],
    ["long list", `name: a\nactors: [${Array(4).fill("{road: a}")}]`, "must be a list of at most 3 items"],
    ["repeated key", `${CLEAN}duration: 5`, ':10: the key "duration" is already set at'],
    ["repeated key in JSON", '{"name": "a",\n"name": "b"}', ':2: the key "name" is already set at'],
    ["no-break space after a key", CLEAN.replace("planner: ", "planner:\u00a0"), ":2: there is a no-break space"],
    ["no-break indentation", CLEAN.replace("  agents", "\u00a0 agents"), ":6: there is a no-break space"],
    ["Markdown fence", `\`\`\`yaml\n${CLEAN}\`\`\``, ":1: this line is a Markdown fence"],
    ["comment of another language", '// exported\n{\n"name": "a"\n}', ":1: this is not a comment"],
    ["comment inside JSON", '{\n// exported\n"name": "a"\n}', ":2: this is not a comment"],
    ["tab", CLEAN.replace("  agents", "\tagents"), ":6: not valid YAML or JSON"],
    ["JSON cut short", '{"name": "a",\n"duration": 1', ":2: not valid YAML or JSON"],
    ["unknown tag", "name: !!js/function a", ":1: not valid YAML or JSON"],
    ["two documents", `${CLEAN}---\nname: b`, ":11: a second document"],
    ["empty file", "# nothing\n", "is empty"],
    ["list for a document", "- a", ":1: the document is a list of 1, but it must be a mapping"],
    ["list for a key", "[a]: 1", ":1: a key must be a plain name"],
    ["legacy encoding", Buffer.from(`\n${CLEAN}`, "latin1"), ":2: cannot be read as UTF-8 text"],
    ["prototype key", "name: a\n__proto__: { polluted: 1 }", ':2: "__proto__" cannot be a key'],
    ["escape codes", 'name: a\n"\\e[2J": 1', 'unknown key "\\u001b[2J"'],
    ["deep nesting", `name: ${"[".repeat(500_000)}`, ":1: values are nested deeper than the limit of 32"],
    ["alias bomb", ["a: &a [x]", ...bomb].join("\n"), "more than the limit of 200000 values"],
    ["alias to itself", "a: &a [*a]", ':1: the alias "*a" needs an anchor'],
    ["huge file", `#${" ".repeat(2 ** 20)}`, "larger than the limit of 1 MB"],
  ])("%s", (_, content, message) => {
    const said = refusal(() => read(content));
    expect(said).toContain("case.yaml");
    expect(said).toContain(message);
  });

  test("a damaged file is read or refused, and nothing else", () => {
    const damage = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(6),
      fc.string({ unit: fc.constantFrom(..."[]{}:,-?&*!|>%#'\"\n a1") }),
    );
    fc.assert(
      fc.property(damage, ([at, cut, insert]) => {
        try {
          read(CLEAN.slice(0, at) + insert + CLEAN.slice(at + cut));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 2, numRuns: 1500 },
    );
  });
});

describe("overrides", () => {
  test("replace, create, index and append, the last one winning", () => {
    const sets = [
      "duration=5",
      "duration=1e1",
      "actors.0.road=007",
      "actors[1]={road: b}",
      "gap.seconds=2",
      "name=a=b",
    ];
    expect(read(CLEAN, ...sets)).toMatchObject({
      name: "a=b",
      duration: 10,
      gap: { seconds: 2 },
      actors: [{ road: "007", action: { kind: "brake" } }, { road: "b" }],
    });
  });

  test("of an alias leave its anchor alone", () => {
    expect(read("name: a\nactors: [&x { road: a }, *x]", "actors.1.road=b").actors).toEqual([
      { road: "a" },
      { road: "b" },
    ]);
  });

  test("from a flag are read like text in the file, and blamed on the flag", () => {
    const withAgents = (value: string) =>
      readDocument(save("case.yaml", CLEAN), schema, [{ key: "traffic.agents", value, origin: "--agents" }]);
    expect(withAgents("4").traffic.agents).toBe(4);
    expect(refusal(() => withAgents("x"))).toBe('--agents: traffic.agents is "x", but it must be a number.');
  });

  test.each([
    ["duration", 'there is no "="'],
    ["a..b=1", "has an empty part"],
    ["duration=[1", "not valid YAML"],
    ["trafic.agents=1", 'unknown key "trafic". Did you mean "traffic"?'],
    ["duration.x=1", "duration is a single value"],
    ["actors.9.road=a", "must be an index from 0 to 1"],
    ["actors.length=0", "must be an index from 0 to 1"],
    ["__proto__.polluted=1", "cannot be a key"],
    ["constructor.prototype.polluted=1", 'unknown key "constructor"'],
  ])("--set %s is refused", (set, message) => {
    const said = refusal(() => read(CLEAN, set));
    expect(said).toContain(`--set ${set}: `);
    expect(said).toContain(message);
    expect({}).not.toHaveProperty("polluted");
  });
});
