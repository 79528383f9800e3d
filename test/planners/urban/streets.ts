import fc from "fast-check";
import { type StreetPlan, street } from "../../../maps/streets.js";
import { writeOpenDrive } from "../../../maps/write-opendrive.js";
import { followClothoid } from "../../../src/geometry/clothoid.js";
import type { RoadNetwork } from "../../../src/opendrive/network.js";
import { parseOpenDrive } from "../../../src/opendrive/parse.js";
import { Corridor } from "../../../src/planners/urban/corridor.js";
import type { ReferencePoint } from "../../../src/road/town/reference-path.js";

/** Spread evenly, which `fc.double` is not. */
export function between(min: number, max: number): fc.Arbitrary<number> {
  return fc.noBias(fc.integer({ min: 0, max: 10_000 })).map((n) => min + ((max - min) * n) / 10_000);
}

export function streetNetwork(plan: Omit<StreetPlan, "id" | "name">): RoadNetwork {
  return parseOpenDrive(writeOpenDrive("street", [street({ id: 1, name: "street", ...plan })]), "street.xodr");
}

/** Round station 0 of an arc through the origin, with the opposite lane 3.5 m to its left. */
export function arcCorridor(curvature: number, speed = 20): Corridor {
  const pointAt = (station: number, out: ReferencePoint): ReferencePoint => {
    followClothoid({ x: 0, y: 0, heading: 0 }, curvature, 0, station, out);
    return Object.assign(out, { curvature, passingLane: 3.5 });
  };
  const corridor = new Corridor();
  corridor.sample({ pointAt }, 0, () => speed);
  return corridor;
}
