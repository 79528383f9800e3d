import { type Alignment, bend, endOf, lengthOf, slice, straight } from "./alignment.js";
import { constant, ease, LANE_WIDTH, type RoadPlan, through } from "./write-opendrive.js";

const [BEFORE, AFTER, RAMP] = [1, 2, 3];
const ENTRY = 100;
const LIMIT_KMH = 100;
const RAMP_LIMIT_KMH = 80;
/** m along the highway, one after the other. */
const APPROACH = 400;
const JUNCTION = 60;
const ACCELERATION_LANE = 250;
const TAPER = 60;
const RUN_OUT = 1600;

/** A straight two-lane highway. A ramp comes in from the right, runs beside it and tapers to nothing. */
export function onRampRoads(): RoadPlan[] {
  const joined = APPROACH + JUNCTION;
  const laneEnd = ACCELERATION_LANE + TAPER;
  const highway = { start: { x: 0, y: 0, heading: 0 }, segments: [straight(joined + laneEnd + RUN_OUT)] };
  const ramp = rampTo(joined, -2 * LANE_WIDTH);
  const nose = lengthOf(ramp.segments) - JUNCTION;
  const lanes = through(-1, -2);
  const tapering = { id: -3, width: [constant(0, LANE_WIDTH), ease(ACCELERATION_LANE, TAPER, LANE_WIDTH, 0)] };
  const connecting = { junction: ENTRY, successor: { road: AFTER, contact: "start" } } as const;
  return [
    {
      id: BEFORE,
      name: "highway before the ramp",
      successor: { junction: ENTRY },
      limitKmh: LIMIT_KMH,
      alignment: slice(highway, 0, APPROACH),
      sections: [{ s: 0, lanes }],
    },
    {
      id: AFTER,
      name: "highway after the ramp",
      predecessor: { junction: ENTRY },
      limitKmh: LIMIT_KMH,
      alignment: slice(highway, joined),
      sections: [
        { s: 0, lanes: [...lanes, tapering] },
        { s: laneEnd, lanes },
      ],
    },
    {
      id: RAMP,
      name: "ramp",
      successor: { junction: ENTRY },
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, 0, nose),
      sections: [{ s: 0, lanes: through(-1) }],
    },
    {
      ...connecting,
      id: ENTRY + 1,
      name: "highway beside the ramp",
      predecessor: { road: BEFORE, contact: "end" },
      limitKmh: LIMIT_KMH,
      besideRamp: true,
      alignment: slice(highway, APPROACH, joined),
      sections: [{ s: 0, lanes }],
    },
    {
      ...connecting,
      id: ENTRY + 2,
      name: "end of the ramp",
      predecessor: { road: RAMP, contact: "end" },
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, nose),
      sections: [{ s: 0, lanes: [{ id: -1, predecessor: -1, successor: -3 }] }],
    },
  ];
}

/** A ramp that ends at this point, heading along the highway. */
function rampTo(x: number, y: number): Alignment {
  const degrees = 18;
  const heading = (degrees * Math.PI) / 180;
  const segments = [straight(140), ...bend(-degrees, 250, 35)];
  const reach = endOf(segments, { x: 0, y: 0, heading });
  return { start: { x: x - reach.x, y: y - reach.y, heading }, segments };
}
