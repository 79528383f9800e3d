import type { Waypoint } from "./alignment.js";
import { type JunctionPlan, street, withJunctions } from "./streets.js";
import type { RoadPlan } from "./write-opendrive.js";

/** m. The avenue is twice as wide as a street, so its junctions are larger. */
const AVENUE_REACH = 16;

/** Three blocks by two: a ring road, an avenue from west to east with two lanes each way, and two streets across. */
export function townRoads(): RoadPlan[] {
  const onAvenue = { y: 0, reach: AVENUE_REACH };
  const junctions = {
    west: { ...onAvenue, junction: 100, x: 0, sign: "light", main: [4, 9] },
    mill: { ...onAvenue, junction: 200, x: 150, sign: "light", main: [1, 2] },
    market: { ...onAvenue, junction: 300, x: 320, sign: "light", main: [2, 3] },
    east: { ...onAvenue, junction: 400, x: 470, sign: "stop" },
    northMill: { junction: 500, x: 150, y: 130, sign: "stop", main: [4, 5] },
    northMarket: { junction: 600, x: 320, y: 130, sign: "yield", main: [5, 6] },
    southMarket: { junction: 700, x: 320, y: -140, sign: "stop", main: [7, 8] },
    southMill: { junction: 800, x: 110, y: -140, reach: 18, sign: "yield", main: [8, 9] },
  } satisfies Record<string, JunctionPlan>;
  const { west, mill, market, east, northMill, northMarket, southMarket, southMill } = junctions;
  const corner = (x: number, y: number, radius: number): Waypoint => ({ x, y, radius, transition: radius / 3 });
  const avenue = { name: "avenue", lanes: [2, 2] } as const;
  const ring = { name: "ring road", overtaking: true };
  const millStreet = { name: "mill street", limitKmh: 30, overtaking: true };
  const marketStreet = { name: "market street", limitKmh: 30, overtaking: true };
  const streets = [
    street({ ...avenue, id: 1, path: [west, mill] }),
    street({ ...avenue, id: 2, path: [mill, market] }),
    street({ ...avenue, id: 3, path: [market, east] }),
    street({ ...ring, id: 4, path: [west, corner(0, 130, 30), northMill] }),
    street({ ...ring, id: 5, path: [northMill, northMarket] }),
    street({ ...ring, id: 6, path: [northMarket, corner(470, 130, 60), east] }),
    street({ ...ring, id: 7, path: [east, corner(470, -140, 20), southMarket] }),
    street({ ...ring, id: 8, path: [southMarket, southMill] }),
    street({ ...ring, id: 9, path: [southMill, corner(0, -140, 40), west] }),
    street({ ...millStreet, id: 10, path: [southMill, corner(150, -50, 60), mill] }),
    street({ ...millStreet, id: 11, path: [mill, northMill] }),
    street({ ...marketStreet, id: 12, path: [southMarket, market] }),
    street({ ...marketStreet, id: 13, path: [market, northMarket] }),
  ];
  return withJunctions(streets, Object.values(junctions));
}
