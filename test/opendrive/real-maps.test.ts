import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, type TestContext, test } from "vitest";
import { wrapAngle } from "../../src/geometry/angle.js";
import { norm } from "../../src/geometry/scalar.js";
import { type LoadedMap, loadMap } from "../../src/opendrive/load.js";
import type { RoadNetwork } from "../../src/opendrive/network.js";
import { carlaPython, sharedMap } from "../support/needs.js";
import { centre, laneOf, linksOf, nameOf } from "./xodr.js";

type LaneKey = [road: string, section: number, lane: number];
type Point = { lane: LaneKey } & Record<"s" | "x" | "y" | "z" | "heading" | "width", number>;
interface Opinion {
  points: Point[];
  links: [LaneKey, LaneKey][];
  signals: { id: string; road: string; lanes: number[] }[];
}

const TOLERANCE = { metres: 0.01, degrees: 0.1 };
const TIMEOUT = 60_000;

const maps = new Map<string, LoadedMap>();
const opinions = new Map<string, Opinion>();

function open(context: TestContext, name: string): LoadedMap {
  const path = name.includes("/") ? sharedMap(context, `${name}.xodr`) : name;
  if (!maps.has(name)) maps.set(name, loadMap(path));
  return maps.get(name)!;
}

function ask(context: TestContext, reader: "carla" | "standard", name: string): Opinion {
  const command = [join(import.meta.dirname, `${reader}_lanes.py`), open(context, name).path!];
  if (!opinions.has(`${command}`)) {
    const output = execFileSync(carlaPython(context), command, { encoding: "utf8", maxBuffer: 2 ** 27, stdio: "pipe" });
    opinions.set(`${command}`, JSON.parse(output));
  }
  return opinions.get(`${command}`)!;
}

function keyOf([road, section, lane]: LaneKey): string {
  return `${road}/${lane}${section > 0 ? `/${section}` : ""}`;
}

function worstErrors(network: RoadNetwork, points: readonly Point[]): typeof TOLERANCE {
  expect(points.length).toBeGreaterThan(100);
  const worst = { metres: 0, degrees: 0 };
  for (const theirs of points) {
    const ours = centre(network, keyOf(theirs.lane), theirs.s);
    const distance = norm(norm(ours.x - theirs.x, ours.y - theirs.y), ours.z - theirs.z);
    worst.metres = Math.max(worst.metres, distance, Math.abs(ours.width - theirs.width));
    worst.degrees = Math.max(worst.degrees, (Math.abs(wrapAngle(ours.heading - theirs.heading)) * 180) / Math.PI);
  }
  return worst;
}

const TOWNS = ["carla/Town01", "carla/Town03", "carla/Town04", "carla/Town06"];
const CARLA_IS_RIGHT = [
  ...TOWNS,
  "asam-alks/alks_road_different_curvatures",
  "esmini/e6mini-lht",
  "esmini/highway_example_with_merge_and_split",
  "esmini/soderleden",
  "esmini/straight_500m_signs_lht",
  "esmini/two_plus_one",
  "maliput/Highway",
];
const CARLA_IS_WRONG = {
  "asam-qc/Ex_Entry_Exit": "throws",
  "asam-qc/lane_border": "ignores borders",
  "esmini/parking_demo": "fails on spirals that are arcs",
  "esmini/velodrome": "ignores superelevation",
  "netconvert/chatt": "tabulates cubics coarsely",
  "scenic/Issue189": "lets the wrong lane offset win",
};

describe("lane centres are within 1 cm and 0.1°", { timeout: TIMEOUT }, () => {
  test.for([...CARLA_IS_RIGHT, "loop", "on-ramp", "town"])("of CARLA's on %s", (name, context) => {
    const worst = worstErrors(open(context, name).network, ask(context, "carla", name).points);
    expect(worst.metres).toBeLessThan(TOLERANCE.metres);
    expect(worst.degrees).toBeLessThan(TOLERANCE.degrees);
  });

  test.for(Object.entries(CARLA_IS_WRONG))("of the standard's on %s, where CARLA %s", ([name], context) => {
    const worst = worstErrors(open(context, name).network, ask(context, "standard", name).points);
    // Sums in double precision allow a hundredth of the tolerance.
    expect(worst.metres).toBeLessThan(TOLERANCE.metres / 100);
    expect(worst.degrees).toBeLessThan(TOLERANCE.degrees / 100);
  });
});

describe("where CARLA is wrong in part, the rest agrees", { timeout: TIMEOUT }, () => {
  // CARLA's headings on a lane that widens in a bend are up to 4° off the line through its own positions.
  test("the positions of Issue189, off roads 16 and 17", (context) => {
    const points = ask(context, "carla", "scenic/Issue189").points.filter(
      ({ lane }) => !["16", "17"].includes(lane[0]),
    );
    expect(worstErrors(open(context, "scenic/Issue189").network, points).metres).toBeLessThan(TOLERANCE.metres);
  });

  test("chatt, within the error of CARLA's table", (context) => {
    const worst = worstErrors(
      open(context, "netconvert/chatt").network,
      ask(context, "carla", "netconvert/chatt").points,
    );
    expect(worst.metres).toBeLessThan(0.025);
    expect(worst.degrees).toBeLessThan(0.35);
  });
});

describe("links and signals", { timeout: TIMEOUT }, () => {
  test.for([...TOWNS, "maliput/Highway", "netconvert/chatt", "town"])(
    "%s has the links that CARLA finds",
    (name, context) => {
      // CARLA links a lane that leads nowhere to itself.
      const pairs = ask(context, "carla", name).links.filter(([from, to]) => keyOf(from) !== keyOf(to));
      const theirs = new Set(pairs.map(([from, to]) => `${keyOf(from)} > ${keyOf(to)}`));
      const { network } = open(context, name);
      const driving = (link: string): boolean =>
        link.split(" > ").every((key) => laneOf(network, key).type === "driving");
      expect(linksOf(network).filter(driving)).toEqual([...theirs].sort());
    },
  );

  test.for([...TOWNS, "town"])("the lights of %s hold on the lanes that CARLA names", (name, context) => {
    const { network } = open(context, name);
    const theirs = ask(context, "carla", name).signals.flatMap(({ id, road, lanes }) =>
      lanes.filter((lane) => lane !== 0).map((lane) => `${id} on ${road}/${lane}`),
    );
    const ours = network.signals
      .filter(({ kind }) => kind === "light")
      .flatMap(({ id, places }) => places.map(({ lane }) => `${id} on ${lane.road.id}/${lane.id}`));
    expect(ours.length).toBeGreaterThan(10);
    expect(new Set(ours)).toEqual(new Set(theirs));
  });

  test.for([
    ["carla/Town03", 22],
    ["carla/Town04", 10],
  ] as const)("each painted stop of %s lies on a lane", ([name, count], context) => {
    const stops = open(context, name).network.signals.filter(({ kind }) => kind === "stop");
    expect(stops.filter(({ places }) => places.length > 0)).toHaveLength(count);
  });

  test("netconvert's lights stand at the ends of lanes, one for each way on", (context) => {
    const { signals } = open(context, "netconvert/chatt").network;
    expect(signals.filter(({ kind, places }) => kind === "light" && places.length === 1)).toHaveLength(82);
    const arrow = signals.find(({ id }) => id === "202698315_5")!;
    expect([arrow.turns, arrow.places[0]!.lane.id]).toEqual([["right"], -2]);
    expect(arrow.places[0]!.s).toBeCloseTo(arrow.places[0]!.lane.road.length, 6);
  });

  test("direct junctions join a ramp to its motorway", (context) => {
    expect(laneOf(open(context, "esmini/soderleden").network, "5/-1").successors.map(nameOf)).toEqual(["0/-3"]);
    expect(linksOf(open(context, "asam-qc/Ex_Entry_Exit").network)).toContain("292/-1/1 > 313/-4");
  });
});
