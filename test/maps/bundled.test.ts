import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generateMaps } from "../../maps/bundled.js";
import { wrapAngle } from "../../src/geometry/angle.js";
import { norm } from "../../src/geometry/scalar.js";
import { bundledMaps, loadMap } from "../../src/opendrive/load.js";
import { emptyLanePoint, type Lane, type LanePoint } from "../../src/opendrive/network.js";
import { ROOT } from "../support/needs.js";

const generated = generateMaps();

function endOf(lane: Lane, which: "entry" | "exit"): LanePoint {
  const atStart = (lane.direction === 1) === (which === "entry");
  return lane.centreAt(atStart ? lane.section.start : lane.section.end, emptyLanePoint());
}

test("the generator, the folder and the list name the same maps", () => {
  const names = [...generated.keys()].sort();
  const files = readdirSync(join(ROOT, "maps")).filter((file) => file.endsWith(".xodr"));
  expect(files.map((file) => file.replace(".xodr", "")).sort()).toEqual(names);
  expect(
    bundledMaps()
      .map(({ name }) => name)
      .sort(),
  ).toEqual(names);
});

describe.each([...generated])("%s", (name, text) => {
  const { text: onDisk, network } = loadMap(name);

  test("is what `npm run maps` writes, and reads without a warning", () => {
    expect(onDisk.replaceAll("\r\n", "\n") === text, "run `npm run maps`").toBe(true);
    expect(network.warnings).toEqual([]);
  });

  test("has lanes that meet their successors in place, height, heading and width", () => {
    for (const lane of network.lanes) {
      for (const next of lane.successors) {
        const [p, q] = [endOf(lane, "exit"), endOf(next, "entry")];
        const joint = `${lane.road.id}/${lane.id} to ${next.road.id}/${next.id}`;
        expect(norm(p.x - q.x, p.y - q.y) + Math.abs(p.z - q.z), joint).toBeLessThan(1e-4);
        expect(Math.abs(wrapAngle(p.heading - q.heading)), joint).toBeLessThan(1e-6);
        expect(p.width, joint).toBeCloseTo(q.width, 5);
      }
    }
  });

  test("has lanes that never jump or double back", () => {
    const step = 0.25;
    for (const lane of network.lanes) {
      let worst = 0;
      for (let s = lane.section.start + step; s <= lane.section.end; s += step) {
        const [p, q] = [lane.centreAt(s - step, emptyLanePoint()), lane.centreAt(s, emptyLanePoint())];
        const chord = Math.atan2(lane.direction * (q.y - p.y), lane.direction * (q.x - p.x));
        worst = Math.max(worst, Math.abs(wrapAngle(chord - p.heading)), Math.abs(q.z - p.z));
      }
      expect(worst, `${lane.road.id}/${lane.id}`).toBeLessThan(0.1);
    }
  });
});

describe("the town", () => {
  const { network } = loadMap("town");

  test("can be driven from any lane to any other", () => {
    for (const first of network.lanes) {
      const reached = new Set([first]);
      for (const lane of reached)
        for (const next of [...lane.successors, lane.left, lane.right]) reached.add(next ?? lane);
      expect(reached.size).toBe(network.lanes.length);
    }
  });

  test("has no bend tighter than 7 m", () => {
    const curvatures = network.lanes.flatMap((lane) =>
      Array.from({ length: Math.ceil(lane.road.length) }, (_, s) =>
        Math.abs(lane.centreAt(s, emptyLanePoint()).curvature),
      ),
    );
    expect(1 / Math.max(...curvatures)).toBeGreaterThan(7);
  });

  test("says for each way into a junction what holds there", () => {
    const ruled = new Map(network.signals.flatMap(({ kind, places }) => places.map(({ lane }) => [lane, kind])));
    expect(new Set(ruled.values())).toEqual(new Set(["light", "stop", "yield"]));
    for (const { roads, priorities, controllers } of network.junctions.values()) {
      for (const road of roads) {
        const kind = ruled.get(road.sections[0]!.lanes[0]!.predecessors[0]!);
        expect(
          priorities.some(({ high }) => high === road),
          road.name,
        ).toBe(kind === undefined);
        expect(controllers.length, road.name).toBe(kind === "light" ? 2 : 0);
      }
    }
  });
});
