import { truncateSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { findMap, loadMap, MAX_MAP_BYTES } from "../../src/opendrive/load.js";
import type { RoadNetwork } from "../../src/opendrive/network.js";
import { parseOpenDrive } from "../../src/opendrive/parse.js";
import { plotMap } from "../../src/opendrive/plot/plot.js";
import { sampleLanes } from "../../src/opendrive/sample.js";
import { refusal, scratchFiles } from "../support/input.js";
import { cubic, lane, read, road, section, width, xodr } from "./xodr.js";

const save = scratchFiles();
const load = (content: string | Uint8Array): RoadNetwork => loadMap(save("map.xodr", content)).network;

const CLEAN = xodr(
  road({
    id: "Süd",
    length: 1000,
    attributes: 'rule="LHT"',
    shape: '<arc curvature="0.001"/>',
    inner: '<type s="0"><speed max="90" unit="km/h"/></type>',
  }),
);
const declared = (encoding: string): string => `<?xml version="1.0" encoding="${encoding}"?>\n${CLEAN}`;

function meaning(network: RoadNetwork): unknown {
  const rows = [...sampleLanes(network, 250)];
  return [
    network.warnings,
    rows.map(({ lane, s, point }) => [lane.road.id, lane.id, lane.type, lane.speedLimitAt(s), point]),
  ];
}

describe("reads like the clean file", () => {
  test.each<[string, string | Uint8Array]>([
    ["a byte-order mark", `\ufeff${declared("UTF-8")}`],
    ["UTF-16", Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(declared("UTF-16"), "utf16le").swap16()],
    ["a declared legacy encoding", Buffer.from(declared("ISO-8859-1"), "latin1")],
    ["UTF-8 that still declares another", declared("windows-1252")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["a comment before the declaration", `\n<!-- <road> -->\n${declared("UTF-8")}`],
    ["a DOCTYPE", `<!DOCTYPE OpenDRIVE>${CLEAN}`],
    ["a namespace prefix", CLEAN.replace(/<(\/?)/g, "<$1od:").replace("OpenDRIVE", 'OpenDRIVE xmlns:od="urn:od"')],
    ["padded values", CLEAN.replace(/="([^"]*)"/g, '=" $1 "')],
    [
      "enumerations in another case",
      CLEAN.replace("LHT", "lht").replace("km/h", "KM/H").replaceAll("driving", "Driving"),
    ],
    [
      "other ways to write numbers",
      CLEAN.replaceAll('"1000"', '"1e3"').replace("0.001", "+.1E-2").replace('"-1"', '"-1.0"'),
    ],
    [
      "user data that looks like a road",
      CLEAN.replace("<lanes>", "<userData><lanes><road/></lanes></userData><lanes>"),
    ],
    ["gzip", gzipSync(CLEAN)],
  ])("%s", (_, content) => {
    expect(meaning(load(content))).toEqual(meaning(load(CLEAN)));
  });
});

describe("a mistake is named with its line", () => {
  const many = (count: number): string =>
    section(
      0,
      Array.from({ length: count }, (_, i) => lane(i + 1)),
    );
  test.each<[string, string | Uint8Array, string]>([
    ["nothing", " \n", ":1: the file is empty"],
    ["not XML", '{"roads": []}', ":1: the file starts with"],
    ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"],
    ["another kind of XML", "<OpenSCENARIO/>", ':1: the root element is "OpenSCENARIO"'],
    ["no road", xodr(), "needs at least one <road>"],
    ["a file cut short", CLEAN.slice(0, CLEAN.indexOf("<center>")), "Was it cut short?"],
    ["a bare ampersand", CLEAN.replace("Süd", "A & B;"), ":3: not well-formed XML"],
    ["an undeclared encoding", Buffer.from(CLEAN, "latin1"), ":3: cannot be read as UTF-8"],
    ["binary data", Buffer.from("PK\u0003\u0004\0\0"), "binary data"],
    ["damaged gzip", gzipSync(CLEAN).subarray(0, 60), "damaged gzip"],
    [
      "a decimal comma",
      CLEAN.replace("0.001", "0,001"),
      ':4: <arc> has curvature="0,001", but it must be a finite number such as 3.5 or 1e3, with no comma',
    ],
    ["NaN", CLEAN.replace('x="0"', 'x="NaN"'), ':4: <geometry> has x="NaN"'],
    ["a negative length", CLEAN.replace('"1000"', '"-5"'), ':3: <road> has length="-5"'],
    [
      "an attribute in another case",
      CLEAN.replace("hdg", "Hdg"),
      ':4: <geometry> needs a value for "hdg". It is not spelt "Hdg".',
    ],
    ["a mistyped unit", CLEAN.replace("km/h", "kmh"), 'Did you mean "km/h"?'],
    ["an unknown shape", CLEAN.replace("<arc", "<bezier"), ":4: <geometry> needs exactly one of <line>"],
    ["no plan view", CLEAN.replace(/<planView>.*/, ""), ':3: <road> "Süd" needs a <planView>'],
    ["a lane on the wrong side", CLEAN.replace('id="-1"', 'id="2"'), ':11: <lane> has id="2", but it must be negative'],
    [
      "a lane twice",
      xodr(road({ lanes: section(0, [lane(1), lane(1)]) })),
      ':8: <lane> has id="1", but it must be unique',
    ],
    ["a road twice", xodr(road(), road()), "map.xodr:3 has it too"],
    [
      "a junction twice",
      xodr(road(), '<junction id="1"/>', '<junction id="1"/>'),
      "must be unique, and the junction at",
    ],
    ["entities", `<!DOCTYPE a [<!ENTITY b "c">]>${CLEAN}`, ":1: XML entities are not expanded"],
    ["deep nesting", xodr("<userData>".repeat(200)), ":3: elements are nested deeper than the limit of 100"],
    ["too many lanes", xodr(road({ lanes: many(101) })), "over the limit of 100"],
    ["too long a road", xodr(road({ length: 2e6 })), "from 0 to 1000000"],
    [
      "too much lane",
      xodr(road({ length: 1e6, lanes: many(51) })),
      ":3: <road> takes the map past the limit of 50000 km",
    ],
    [
      "too much paint",
      xodr(
        road({
          lanes: many(100),
          inner: `<objects>${'<object id="1" name="StopLine" s="1" t="0"/>'.repeat(10_001)}</objects>`,
        }),
      ),
      ":3: there are more than the limit of 1000000 pairs",
    ],
    ["a spiral that winds up", xodr(road({ shape: '<spiral curvStart="0" curvEnd="1e6"/>' })), "from -2 to 2"],
  ])("%s", (_, content, wanted) => {
    const message = refusal(() => load(content));
    expect(message).toContain(wanted);
    expect(message).toMatch(/^\S*map\.xodr(:\d+)?: [^\n]*$/);
  });

  test("a file over the limit, packed or not", { timeout: 30_000 }, () => {
    const path = save("large.xodr", "");
    truncateSync(path, MAX_MAP_BYTES + 1);
    expect(refusal(() => loadMap(path))).toContain("larger than the limit of 256 MB");
    const packed = Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20, " "))));
    expect(refusal(() => load(packed))).toContain("unpacks to more than the limit of 256 MB");
  });
});

test.each([
  [xodr(road()).replace('revMinor="6"', 'revMinor="1"'), "this is OpenDRIVE 1.1"],
  [xodr(road({ lanes: section(0, [lane(1, "", 'type="drivng"')]) })), 'Cars keep off it. Did you mean "driving"?'],
  [xodr(road({ lanes: section(0, [lane(1, width(-3))]) })), "lane 1 has a negative width"],
  [xodr(road({ lanes: section(0, ['<lane id="1" type="driving"/>']) })), "lane 1 has no <width>"],
  [xodr(road()).replace('length="100"', 'length="120"'), "a geometry ends at s=100.00, but the road ends at s=120.00"],
  [
    xodr(road({ inner: `<lateralProfile>${cubic("shape", 's="0" t="0"', 0.1)}</lateralProfile>` })),
    "<shape> is not read",
  ],
  [xodr(road(), '<junction id="j" type="virtual"/>'), 'junction "j" is virtual'],
])("what is odd or not read is a warning (%#)", (text, wanted) => {
  expect(load(text).warnings).toEqual([expect.stringContaining(wanted)]);
});

test("a damaged file is refused, or gives finite lanes and a plot", { timeout: 30_000 }, () => {
  const shapes = [
    '<spiral curvStart="0" curvEnd="0.1"/>',
    cubic("poly3", "", 0, 0, 0.01),
    '<paramPoly3 aU="0" bU="20" cU="0" dU="0" aV="0" bV="0" cV="0" dV="0"/>',
  ];
  const inner = `<link><successor elementId="0"/></link><lateralProfile>${cubic("superelevation", 's="0"', 0.1)}</lateralProfile>
    <signals><signal id="1" s="1" t="0" type="206"/></signals><objects><object id="2" name="StopLine" s="1" t="0"/></objects>`;
  const lanes = section(0, [lane(-1, '<link><successor id="-1"/></link>')]) + section(10, [lane(-1)]);
  const parts = xodr(...shapes.map((shape, i) => road({ id: `${i}`, length: 20, shape, inner, lanes }))).split('"');
  const values = fc.constantFrom("0", "-1", "1e-300", "1e30", "-1e30", "1e-7", "500", "", "x", "-0", "constructor");
  const edits = fc.array(fc.tuple(fc.nat(Math.floor(parts.length / 2) - 1), values), { minLength: 1, maxLength: 3 });
  let accepted = 0;
  const property = fc.property(edits, (changes) => {
    const damaged = [...parts];
    for (const [i, value] of changes) damaged[2 * i + 1] = value;
    try {
      const network = parseOpenDrive(damaged.join('"'), "damaged");
      const numbers = [...sampleLanes(network, 5)].flatMap(({ point }) => Object.values(point));
      expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
      expect(plotMap({ name: "damaged", network })).not.toMatch(/NaN|Infinity/);
      accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(accepted).toBeGreaterThan(100);
});

test("every lane is sampled once at each step, and a section between two steps at its start", () => {
  const lanes = [0, 4, 4.5, 5].map((s) => section(s, [lane(-1)])).join("");
  const stations = [...sampleLanes(read(road({ length: 8, lanes })), 2)].map(({ s }) => s);
  expect(stations).toEqual([0, 2, 4, 4.5, 6, 8]);
});

describe("a map's name", () => {
  afterEach(() => vi.unstubAllEnvs());

  test("is looked up in LANECRAFT_MAPS and then under CARLA_ROOT, in any case", () => {
    const own = save("own/Town04.xodr.gz", gzipSync(CLEAN));
    const content = "carla/CarlaUE4/Content/Carla/Maps";
    const [, town05, town12] = ["OpenDrive/Town04", "OpenDrive/Town05", "Town12/OpenDrive/Town12"].map((name) =>
      save(`${content}/${name}.xodr`, CLEAN),
    );
    vi.stubEnv("LANECRAFT_MAPS", ["missing", dirname(own)].join(delimiter));
    vi.stubEnv("CARLA_ROOT", join(dirname(own), "../carla"));
    expect(["town04", "Town05", "Town12.xodr"].map(findMap)).toEqual([own, town05, town12]);
  });

  test("that is nowhere gets the places searched, the nearest name and a source", () => {
    vi.stubEnv("LANECRAFT_MAPS", "/my/maps");
    expect(refusal(() => loadMap("lop"))).toMatch(
      /Did you mean "loop"\?.*LANECRAFT_MAPS: \/my\/maps.*CARLA_ROOT.*releases/s,
    );
    const folder = dirname(save("near/city.xodr", CLEAN));
    expect(refusal(() => loadMap(join(folder, "ctiy.xodr")))).toContain('Did you mean "city.xodr"?');
    expect(refusal(() => loadMap(folder))).toContain("is a folder");
  });
});
