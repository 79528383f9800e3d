import { type JunctionPlan, street, withJunctions } from "../../maps/streets.js";
import { type RoadPlan, writeOpenDrive } from "../../maps/write-opendrive.js";
import { loadMap, mapFromText } from "../../src/opendrive/load.js";
import type { LanePosition } from "../../src/road/route.js";
import { fastestRoute } from "../../src/road/town/fastest-route.js";
import type { RoutePath } from "../../src/road/town/route-path.js";
import { type TownMap, townMapOf } from "../../src/road/town/town-map.js";
import { findPlace } from "../../src/scenario/places.js";
import { BODIES } from "../../src/traffic/agent.js";
import type { Actor } from "../../src/vehicle/actor.js";

export const bundledTown = townMapOf(loadMap("town").network);

export function mapOf(roads: readonly RoadPlan[], rule: "RHT" | "LHT" = "RHT"): TownMap {
  const text = writeOpenDrive("test", roads).replaceAll("<road ", `<road rule="${rule}" `);
  return townMapOf(mapFromText("test", text).network);
}

/** Road 1, from the origin along x. */
export const avenueOf = (length: number, lanes: [forward: number, back: number]): RoadPlan =>
  street({
    id: 1,
    name: "avenue",
    path: [
      { x: 0, y: 0 },
      { x: length, y: 0 },
    ],
    lanes,
  });

/** The road id of each arm of `crossroads`. Each runs from 150 m out towards the junction, which is at the origin. */
export const ARMS = { west: 1, south: 2, east: 3, north: 4 } as const;
export type Arm = keyof typeof ARMS;

export function crossroads(plan: Pick<JunctionPlan, "sign" | "main"> = {}, rule?: "LHT"): TownMap {
  const junction = { junction: 100, x: 0, y: 0, ...plan };
  const ends = [
    { x: -150, y: 0 },
    { x: 0, y: -150 },
    { x: 150, y: 0 },
    { x: 0, y: 150 },
  ];
  return mapOf(
    withJunctions(
      ends.map((end, i) => street({ id: i + 1, name: "arm", path: [end, junction] })),
      [junction],
    ),
    rule,
  );
}

export function placeOn({ network }: TownMap, road: number, lane: number, s: number): LanePosition {
  return findPlace({ name: "test", path: undefined, text: "", network }, { road: String(road), lane, s }, "place");
}

/** From `back` m before the junction of a `crossroads` to the far end of another arm. */
export function across(map: TownMap, from: Arm, to: Arm, back = 60): RoutePath {
  const inward = -placeOn(map, ARMS[from], -1, 0).lane.direction;
  const { length } = map.network.roads.get(String(ARMS[from]))!;
  return fastestRoute(map, placeOn(map, ARMS[from], inward, length - back), placeOn(map, ARMS[to], -inward, 20))!;
}

/** An actor at a station of a path, `offset` m to its left. */
export function actorOn(path: RoutePath, station: number, rest: Partial<Actor> & { offset?: number } = {}): Actor {
  const { x, y, z, heading } = path.poseAt(station, { x: 0, y: 0, z: 0, heading: 0 });
  const { offset = 0, ...own } = rest;
  const place = { x: x - offset * Math.sin(heading), y: y + offset * Math.cos(heading), z, heading };
  return { id: "ego", ...BODIES[own.kind ?? "car"], ...place, pitch: 0, speed: 0, ...own };
}
