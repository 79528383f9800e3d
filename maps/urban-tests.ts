// The roads of the urban A* paper's experiments, laid out from its descriptions.
import type { Waypoint } from "./alignment.js";
import { street, withJunctions } from "./streets.js";
import type { RoadPlan } from "./write-opendrive.js";

const corner = (x: number, y: number, radius: number): Waypoint => ({ x, y, radius, transition: radius / 4 });

/** A side street that gives way to a main road, which winds on for 700 m to its left. */
export function courseRoads(): RoadPlan[] {
  const junction = { junction: 100, x: 0, y: 0, sign: "yield", main: [2, 3] } as const;
  const main = { name: "main road", limitKmh: 40, overtaking: true };
  const bends = [corner(-240, 0, 60), corner(-330, 120, 80), corner(-330, 290, 50)];
  const streets = [
    street({ id: 1, name: "side street", limitKmh: 30, path: [{ x: 0, y: -110 }, junction] }),
    street({ ...main, id: 2, path: [junction, ...bends, { x: -130, y: 330 }] }),
    street({ ...main, id: 3, path: [{ x: 160, y: 0 }, junction] }),
  ];
  return withJunctions(streets, [junction]);
}

/** A narrow street with a right angle to each side. In the first, the lane's centre has a radius of 2.5 m. */
export function sharpTurnRoads(): RoadPlan[] {
  const path = [
    { x: 0, y: 0 },
    { x: 80, y: 0, radius: 4 },
    { x: 80, y: -50, radius: 4 },
    { x: 140, y: -50 },
  ];
  return [street({ id: 1, name: "narrow street", laneWidth: 3, limitKmh: 30, overtaking: true, path })];
}

/** A smooth road with bends of 25 m to 120 m radius. */
export function windingRoads(): RoadPlan[] {
  const bends = [
    corner(120, 0, 120),
    corner(230, 60, 40),
    corner(210, 170, 60),
    corner(310, 250, 25),
    corner(400, 170, 80),
    corner(510, 160, 30),
    corner(540, 290, 50),
    corner(670, 340, 100),
  ];
  const path = [{ x: 0, y: 0 }, ...bends, { x: 760, y: 450 }];
  return [street({ id: 1, name: "winding road", overtaking: true, path })];
}
