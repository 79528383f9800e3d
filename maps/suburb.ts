import type { Waypoint } from "./alignment.js";
import { type JunctionPlan, street, withJunctions } from "./streets.js";
import type { RoadPlan } from "./write-opendrive.js";

/**
 * Three ways between two junctions, so that one can be blocked: an avenue that is wide enough for a U-turn, a street
 * that takes a three-point turn, and a narrow one with shoulders.
 */
export function suburbRoads(): RoadPlan[] {
  const west: JunctionPlan = { junction: 100, x: 0, y: 0, reach: 16, sign: "yield", main: [1, 2] };
  const east: JunctionPlan = { junction: 200, x: 240, y: 0, reach: 16, sign: "yield", main: [2, 3] };
  const round = (y: number): Waypoint[] => [
    west,
    ...[west, east].map(({ x }) => ({ x, y, radius: 20, transition: 8 })),
    east,
  ];
  const avenue = { name: "avenue", lanes: [2, 2] } as const;
  const streets = [
    street({ ...avenue, id: 1, path: [{ x: -100, y: 0 }, west] }),
    street({ ...avenue, id: 2, path: [west, east] }),
    street({ ...avenue, id: 3, path: [east, { x: 360, y: 0 }] }),
    street({ id: 4, name: "wide street", path: round(55), laneWidth: 5.25, overtaking: true }),
    street({ id: 5, name: "narrow street", path: round(-55), shoulder: 3, overtaking: true }),
  ];
  return withJunctions(streets, [west, east]);
}
