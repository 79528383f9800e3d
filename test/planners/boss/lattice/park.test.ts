import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { park, parkingCar } from "../../../../src/planners/boss/lattice/park.js";
import { countCusps, pathLength } from "../../../../src/planners/boss/lattice/path.js";
import { parseCase, readCase, TPCAP_CAR } from "../../../../src/planners/boss/lattice/tpcap.js";
import { lanecraft } from "../../../support/cli.js";
import { refusal, scratchFiles } from "../../../support/input.js";
import { need, ROOT } from "../../../support/needs.js";
import { faultsOf, KINDS, makeCase, rectangle } from "./support.js";

const car = parkingCar(TPCAP_CAR);
const save = scratchFiles();
const goal = { x: 0, y: 0, heading: 0 };
const start = { x: 20, y: 5, heading: 1 };
const room = (door: number) => [
  rectangle(-8, 8, 7, 8),
  rectangle(-8, 8, -8, -7),
  rectangle(-8, -7, -8, 8),
  rectangle(7, 8, door / 2, 8),
  rectangle(7, 8, -8, -door / 2),
];

test.for([1, 3, 5, 7, 9, 11, 13, 15, 17, 19])("TPCAP case %i is solved", (number, context) => {
  const file = resolve(ROOT, `../shared/parking/Case${number}.csv`);
  need(context, existsSync(file), "../shared/parking is missing");
  const problem = readCase(file);
  expect(faultsOf(problem, park(car, problem).path!)).toEqual([]);
});

test.for(Object.keys(KINDS))("a generated case of the kind %s is solved", (kind) => {
  const problem = makeCase(kind, 2);
  expect(faultsOf(problem, park(car, problem).path!)).toEqual([]);
});

test("the car gets out of a tight slot as well as into one", () => {
  const into = makeCase("parallel", 1);
  const problem = { ...into, start: into.goal, goal: into.start };
  expect(faultsOf(problem, park(car, problem).path!)).toEqual([]);
});

test.for([0, 0.3, -0.3, -25])("a goal %f m straight ahead takes just that", (x) => {
  const { path } = park(car, { start: { ...goal, x: -x }, goal, obstacles: [] });
  expect(pathLength(path!)).toBeCloseTo(Math.abs(x), 6);
  expect(countCusps(path!)).toBe(0);
});

test.for([
  { title: "walled in", obstacles: room(0), reason: "no room" },
  { title: "behind a door 4 cm narrower than the car", obstacles: room(1.9), reason: "no room" },
  { title: "on an obstacle", obstacles: [rectangle(3.7, 4, 0.9, 2)], reason: "at the goal" },
  {
    title: "far from a start that is inside an obstacle",
    obstacles: [rectangle(10, 30, -5, 15)],
    reason: "at the start",
  },
])("a goal that is $title has no path, without a search to the limit", ({ obstacles, reason }) => {
  expect(park(car, { start, goal, obstacles })).toEqual({ reason: expect.stringContaining(reason) });
});

const NUMBERS = [-8, 0.5, 0, 0, 0, -0.25, 1, 3, 1, 5, 2.5, 5, 2, 6];

test.for([
  ["a line", `${NUMBERS.join(",")}\r\n`],
  ["padded and quoted cells", `${NUMBERS.map((n) => ` "${n}"`).join(",")},,\n\n`],
  ["a column", NUMBERS.join("\r")],
  ["spaces", NUMBERS.join("  ")],
  ["a comment and tabs", `# a case\n${NUMBERS.join("\t")}`],
  ["semicolons and decimal commas", `sep=;\n${NUMBERS.join(";").replaceAll(".", ",")}`],
])("a case is read from %s", ([, text]) => {
  expect(parseCase(text!, "case.csv")).toEqual({
    start: { x: -8, y: 0.5, heading: 0 },
    goal: { x: 0, y: 0, heading: -0.25 },
    obstacles: [
      [
        { x: 1, y: 5 },
        { x: 2.5, y: 5 },
        { x: 2, y: 6 },
      ],
    ],
  });
});

test.for([
  ["", "ends after 0 numbers"],
  ["x,y,heading\n1,2,3", 'case.csv:1: number 1 is "x"'],
  ["0,0,0\n5,,0,0", "case.csv:2: number 5 is empty"],
  ["0,0,0,5,0,NaN,0", 'number 6 is "NaN"'],
  ["0,0,0,5,0,0,1e9,3", "before the number of corners of obstacle 2"],
  ["0,0,0,5,0,0,1.5", "is 1.5, but must be a whole number"],
  ["0,0,0,5,0,0,1,2,1,1,2,2", "at least 3"],
  [NUMBERS.slice(0, -1).join(), "holds 13 numbers, but its counts call for 14"],
  [[...NUMBERS, 1].join(), "holds 15 numbers"],
  ["0,0,0,5000,0,0,0", "The limit is 300 m"],
  ["1e300,0,0,1e300,0,0,0", "within ±1e+11"],
])("%j is refused", ([text, message]) => {
  expect(refusal(() => parseCase(text!, "case.csv"))).toContain(message);
});

test("the command prints the path in the case's own coordinates, and draws it", async () => {
  const text =
    "7e9,-5e9,0,7000000012,-4999999997,0.3,1,3,7000000005,-5000000003,7000000007,-5000000003,7000000006,-5000000001";
  const picture = save("picture.svg", "");
  const { code, stdout } = await lanecraft(["park", save("<a&b>.csv", text), "--json", "--out", picture]);
  const result = JSON.parse(stdout);
  expect([code, result.status, result.cusps]).toEqual([0, "found", 0]);
  expect(faultsOf(parseCase(text, ""), result.path)).toEqual([]);
  expect(readFileSync(picture, "utf8")).toContain(`&lt;a&amp;b&gt;.csv: ${result.length.toFixed(2)} m`);
});

test("the command exits with 1 where there is no path", async () => {
  const { code, stdout } = await lanecraft(["park", save("blocked.csv", "9,0,0,0,0,0,1,3,0,0,1,0,0,1"), "--json"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { status: "no-path", length: null, path: [] }]);
});
