import { bend, endOf, lengthOf, slice, straight } from "./alignment.js";
import { onRampRoads } from "./on-ramp.js";
import { type JunctionPlan, street, withJunctions } from "./streets.js";
import { constant, ease, LANE_WIDTH, type RoadPlan, through } from "./write-opendrive.js";

const [HIGHWAY, RUN_OUT, OFF_RAMP] = [2, 4, 5];
const EXIT = 200;
const RAMP_LIMIT_KMH = 60;
/** m along the highway after the on-ramp: where the exit lane starts to open, and where it leaves. */
const EXIT_LANE = 780;
const LEAVES = 1000;
const TAPER = 60;
const JUNCTION = 60;
/** m from the end of the off-ramp to the centre of its junction. */
const REACH = 12;

/** The on-ramp's highway, an exit from it, and a few streets that lead to a dead end with room for a parking lot. */
export function journeyRoads(): RoadPlan[] {
  const entry = onRampRoads();
  const highway = entry.find(({ id }) => id === HIGHWAY)!;
  const lanes = through(-1, -2);
  const opening = { id: -3, width: [ease(0, TAPER, 0, LANE_WIDTH), constant(TAPER, LANE_WIDTH)] };
  const { x } = slice(highway.alignment, LEAVES).start;
  const ramp = {
    start: { x, y: -2 * LANE_WIDTH, heading: 0 },
    segments: [...bend(-20, 200, 30), ...bend(-70, 90, 30), straight(50)],
  };
  const { limitKmh } = highway;
  const connecting = { junction: EXIT, predecessor: { road: HIGHWAY, contact: "end" } } as const;
  const town = streetsFrom(endOf([...ramp.segments, straight(REACH)], ramp.start));
  const roads: RoadPlan[] = [
    ...entry.filter((road) => road !== highway),
    {
      ...highway,
      successor: { junction: EXIT },
      alignment: slice(highway.alignment, 0, LEAVES),
      sections: [...highway.sections, { s: EXIT_LANE, lanes: [...lanes, opening] }],
    },
    {
      ...connecting,
      id: EXIT + 1,
      name: "highway beside the exit",
      successor: { road: RUN_OUT, contact: "start" },
      limitKmh,
      besideRamp: true,
      alignment: slice(highway.alignment, LEAVES, LEAVES + JUNCTION),
      sections: [{ s: 0, lanes }],
    },
    {
      ...connecting,
      id: EXIT + 2,
      name: "exit",
      successor: { road: OFF_RAMP, contact: "start" },
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, 0, JUNCTION),
      sections: [{ s: 0, lanes: [{ id: -1, predecessor: -3, successor: -1 }] }],
    },
    {
      id: RUN_OUT,
      name: "highway after the exit",
      predecessor: { junction: EXIT },
      limitKmh,
      alignment: slice(highway.alignment, LEAVES + JUNCTION, LEAVES + 400),
      sections: [{ s: 0, lanes }],
    },
    {
      id: OFF_RAMP,
      name: "off-ramp",
      predecessor: { junction: EXIT },
      successor: { junction: town.junctions[0]!.junction },
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, JUNCTION, lengthOf(ramp.segments)),
      sections: [{ s: 0, lanes: through(-1) }],
    },
  ];
  return withJunctions([...roads, ...town.streets], town.junctions);
}

/** One block with lights, south of where the off-ramp gives way. */
function streetsFrom({ x, y }: { x: number; y: number }): { streets: RoadPlan[]; junctions: JunctionPlan[] } {
  const ramp: JunctionPlan = { junction: 300, x, y, reach: REACH, sign: "yield", main: [6, 7] };
  const lights: JunctionPlan = { junction: 400, x: x + 120, y, sign: "light", main: [7, 8] };
  const corner: JunctionPlan = { junction: 500, x: x + 120, y: y - 100, sign: "stop", main: [6, 10] };
  const bendAt = (dx: number, dy: number) => ({ x: x + dx, y: y + dy, radius: 25, transition: 8 });
  const streets = [
    street({ id: 6, name: "west street", path: [ramp, bendAt(-70, 0), bendAt(-70, -100), corner] }),
    street({ id: 7, name: "high street", path: [ramp, lights] }),
    street({ id: 8, name: "high street", path: [lights, { x: x + 260, y }] }),
    street({ id: 9, name: "shop street", limitKmh: 30, path: [lights, corner] }),
    street({ id: 10, name: "way to the lot", limitKmh: 30, path: [corner, { x: x + 190, y: y - 100 }] }),
  ];
  return { streets, junctions: [ramp, lights, corner] };
}
