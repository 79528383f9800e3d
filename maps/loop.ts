import { type Alignment, bend, endOf, lengthOf, type Segment, slice, straight } from "./alignment.js";
import { constant, ease, LANE_WIDTH, type LinkPlan, type RoadPlan, through } from "./write-opendrive.js";

const [RING, BETWEEN_RAMPS, SERVICE_ROAD] = [1, 2, 3];
const [EXIT, ENTRY] = [100, 200];
const LIMIT_KMH = 110;
const RAMP_LIMIT_KMH = 70;
/** m along the highway: from where the ramp leaves to where it has joined again, and of each junction. */
const INTERCHANGE = 420;
const JUNCTION = 60;

/** Anticlockwise, with three lanes each way. A service road leaves on the outside and comes back as a fourth lane. */
export function loopRoads(): RoadPlan[] {
  const ring = closedRing();
  const ringLength = lengthOf(ring);
  const interchange = { start: { x: -INTERCHANGE, y: 0, heading: 0 }, segments: [straight(INTERCHANGE)] };
  const ramp = serviceRoad();
  const rampLength = lengthOf(ramp.segments);
  const bothWays = through(1, 2, 3, -1, -2, -3);
  const endOfRoad = (road: number): LinkPlan => ({ road, contact: "end" });
  const startOfRoad = (road: number): LinkPlan => ({ road, contact: "start" });
  const betweenJunctions = { predecessor: { junction: EXIT }, successor: { junction: ENTRY } };

  const carriageways = (junction: number, s: number, from: number, to: number): RoadPlan[] => {
    const alignment = slice(interchange, s, s + JUNCTION);
    const common = {
      junction,
      alignment,
      predecessor: endOfRoad(from),
      successor: startOfRoad(to),
      limitKmh: LIMIT_KMH,
    };
    return [
      {
        ...common,
        id: junction + 1,
        name: "outer carriageway",
        besideRamp: true,
        sections: [{ s: 0, lanes: through(-1, -2, -3) }],
      },
      { ...common, id: junction + 2, name: "inner carriageway", sections: [{ s: 0, lanes: through(1, 2, 3) }] },
    ];
  };

  return [
    {
      id: RING,
      name: "ring",
      predecessor: { junction: ENTRY },
      successor: { junction: EXIT },
      limitKmh: LIMIT_KMH,
      alignment: { start: { x: 0, y: 0, heading: 0 }, segments: ring },
      elevation: [constant(0, 0), ease(500, 400, 0, 10), constant(900, 10), ease(1300, 500, 10, 0), constant(1800, 0)],
      sections: [
        { s: 0, lanes: [...bothWays, { id: -4, width: [constant(0, LANE_WIDTH), ease(380, 120, LANE_WIDTH, 0)] }] },
        { s: 500, lanes: bothWays },
        {
          s: ringLength - 260,
          lanes: [...bothWays, { id: -4, width: [ease(0, 130, 0, LANE_WIDTH), constant(130, LANE_WIDTH)] }],
        },
      ],
    },
    {
      id: BETWEEN_RAMPS,
      name: "between the ramps",
      ...betweenJunctions,
      limitKmh: LIMIT_KMH,
      alignment: slice(interchange, JUNCTION, INTERCHANGE - JUNCTION),
      sections: [{ s: 0, lanes: bothWays }],
    },
    {
      id: SERVICE_ROAD,
      name: "service road",
      ...betweenJunctions,
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, JUNCTION, rampLength - JUNCTION),
      sections: [{ s: 0, lanes: through(-1) }],
    },
    ...carriageways(EXIT, 0, RING, BETWEEN_RAMPS),
    {
      id: EXIT + 3,
      name: "off-ramp",
      junction: EXIT,
      predecessor: endOfRoad(RING),
      successor: startOfRoad(SERVICE_ROAD),
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, 0, JUNCTION),
      sections: [{ s: 0, lanes: [{ id: -1, predecessor: -4, successor: -1 }] }],
    },
    ...carriageways(ENTRY, INTERCHANGE - JUNCTION, BETWEEN_RAMPS, RING),
    {
      id: ENTRY + 3,
      name: "on-ramp",
      junction: ENTRY,
      predecessor: endOfRoad(SERVICE_ROAD),
      successor: startOfRoad(RING),
      limitKmh: RAMP_LIMIT_KMH,
      alignment: slice(ramp, rampLength - JUNCTION),
      sections: [{ s: 0, lanes: [{ id: -1, predecessor: -1, successor: -4 }] }],
    },
  ];
}

/** From the origin round to the start of the interchange. Two straights take up what the bends leave open. */
function closedRing(): Segment[] {
  const ring = (north: number, east: number): Segment[] => [
    straight(160),
    ...bend(90, 220, 70),
    straight(80),
    ...bend(130, 90, 60),
    straight(60),
    ...bend(-70, 160, 60),
    straight(100),
    ...bend(30, 400, 70),
    straight(120),
    ...bend(90, 180, 70),
    straight(north),
    ...bend(90, 170, 70),
    straight(east),
  ];
  const open = endOf(ring(1, 1));
  return ring(1 + open.y, 1 - INTERCHANGE - open.x);
}

/** Swings out from the edge of the third lane, and back by the mirror image. */
function serviceRoad(): Alignment {
  const swing = (degrees: number): Segment[] => [...bend(degrees, 180, 25), ...bend(-degrees, 180, 25)];
  const middle = straight(INTERCHANGE - 2 * endOf(swing(-18)).x);
  return {
    start: { x: -INTERCHANGE, y: -3 * LANE_WIDTH, heading: 0 },
    segments: [...swing(-18), middle, ...swing(18)],
  };
}
