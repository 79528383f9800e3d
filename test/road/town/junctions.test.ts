import { expect, test } from "vitest";
import { loadMap } from "../../../src/opendrive/load.js";
import { LightCycle } from "../../../src/road/town/light-cycle.js";
import { colourOf } from "../../../src/road/town/lights.js";
import { hasRightOfWay } from "../../../src/road/town/right-of-way.js";
import { type TownMap, townMapOf } from "../../../src/road/town/town-map.js";
import { sharedMap } from "../../support/needs.js";
import { type Arm, across, bundledTown, crossroads } from "../../support/town.js";

const TIMING = { green: 10, yellow: 3, clearance: 2 };
const REAL_MAPS = ["carla/Town01", "carla/Town03", "netconvert/chatt"];

const movementOf = (map: TownMap, way: string) =>
  across(map, ...(way.split(" to ") as [Arm, Arm])).crossings[0]!.movement;
const movementsOf = (map: TownMap) => [...map.network.junctions.keys()].flatMap((id) => map.movementsOf(id));

const plain = crossroads();
const keepingLeft = crossroads({}, "LHT");
const signed = crossroads({ sign: "yield", main: [1, 3] });

test.for([
  ["west to east", "south to north", true],
  ["west to north", "east to west", true],
  ["west to east", "south to east", true],
  ["west to east", "east to west", false],
  ["west to south", "east to north", false],
  ["west to east", "west to north", false],
] as const)("%s and %s conflict: %s", ([a, b, conflict]) => {
  expect(movementOf(plain, a).conflicts.some(({ other }) => other === movementOf(plain, b))).toBe(conflict);
});

test.for([
  ["the car from the right", plain, "south to north", "west to east"],
  ["oncoming traffic before a left turn", plain, "east to west", "west to north"],
  ["a right turn before the oncoming left turn", plain, "east to north", "west to north"],
  ["where traffic keeps left, the car from the left", keepingLeft, "north to south", "west to east"],
  ["there, a left turn before the oncoming right turn", keepingLeft, "east to south", "west to south"],
  ["the main road before the car from the right", signed, "west to east", "south to north"],
  ["a left turn off the main road before the side road", signed, "west to north", "south to north"],
] as const)("%s has the right of way", ([, map, first, second]) => {
  expect(hasRightOfWay(map.network, movementOf(map, first), movementOf(map, second))).toBe(true);
  expect(hasRightOfWay(map.network, movementOf(map, second), movementOf(map, first))).toBe(false);
});

function expectOrderly(map: TownMap): void {
  const movements = movementsOf(map);
  const pairs = movements.flatMap((a) => a.conflicts.map(({ other }) => [a, other] as const));
  expect(pairs.length).toBeGreaterThan(50);
  expect(pairs.filter(([a, b]) => hasRightOfWay(map.network, a, b) === hasRightOfWay(map.network, b, a))).toHaveLength(
    0,
  );

  const cycle = new LightCycle(map, TIMING, 1);
  const crosswise = pairs.filter(
    ([a, b]) => a.turn === "straight" && b.turn === "straight" && Math.abs(Math.sin(a.heading - b.heading)) > 0.7,
  );
  const neverGreen = new Set(movements.filter(({ lights }) => lights.length > 0));
  expect(neverGreen.size).toBeGreaterThan(10);
  for (let time = 0; time < 75; time++) {
    const lights = cycle.at(time);
    const open = new Set(movements.filter((each) => (colourOf(each.lights, lights) ?? "red") !== "red"));
    for (const movement of open) neverGreen.delete(movement);
    expect(crosswise.filter(([a, b]) => open.has(a) && open.has(b))).toHaveLength(0);
  }
  expect(neverGreen.size).toBe(0);
}

test("one of any two conflicting movements goes first, crossing roads are never green together, and each gets its turn", () => {
  expectOrderly(bundledTown);
});

test.for(REAL_MAPS)("the same holds on %s", (name, context) => {
  expectOrderly(townMapOf(loadMap(sharedMap(context, `${name}.xodr`)).network));
});

test("a light shows green, yellow and red for the times that are set", () => {
  const map = crossroads({ sign: "light", main: [1, 3] });
  const cycle = new LightCycle(map, TIMING, 7);
  const seconds = { green: 0, yellow: 0, red: 0 };
  const { lights } = movementOf(map, "west to east");
  for (let time = 0; time < 30; time++) seconds[colourOf(lights, cycle.at(time))!]++;
  expect(seconds).toEqual({ green: 10, yellow: 3, red: 17 });
});

test("chatt's flyover, which has no heights, is found as one crossing of ten lanes, and Town03 has none", (context) => {
  const overlaps = (name: string) => {
    const map = townMapOf(loadMap(sharedMap(context, name)).network);
    return [...new Set(map.network.lanes.flatMap((lane) => map.overlapsOn(lane).map(({ siblings }) => siblings)))];
  };
  expect(overlaps("netconvert/chatt.xodr").map(({ length }) => length)).toEqual([10]);
  expect(overlaps("carla/Town03.xodr")).toEqual([]);
});
