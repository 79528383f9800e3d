import { Random } from "../../base/random.js";
import { Frame } from "../../geometry/frame.js";
import { boxCorners, polygonContains } from "../../geometry/polygon.js";
import type { Pose, Pose3 } from "../../geometry/pose.js";
import type { LoadedMap } from "../../opendrive/load.js";
import type { Lot } from "../../road/lot.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Traffic } from "../../world/world.js";
import type { Scenario } from "../schema.js";
import type { Stage } from "../stage.js";
import { Cruiser } from "./cruiser.js";
import { CIRCUIT, ENTRY, EXIT, ISLANDS, OUTLINE, ROWS, SPOT } from "./layout.js";
import type { LotSettings } from "./schema.js";
import { findSite } from "./site.js";
import { Visit } from "./visit.js";

/** m from the gate within which the ego sets the moving car off. */
const CUE = 10;

/** Lays a lot at the end of the route. `stageRoads` stages all that comes before it. */
export function stageLot(
  scenario: Scenario,
  settings: LotSettings,
  map: LoadedMap,
  stageRoads: (scenario: Scenario, map: LoadedMap) => Stage,
): Stage & { readonly lot: Lot } {
  const { route, gate } = findSite(scenario, map);
  const roads = stageRoads({ ...scenario, route }, map);
  const frame = new Frame(gate);
  const random = new Random(scenario.seed, "lot");
  const { spot, parked } = fillSpots(settings, random);
  const lot: Lot = {
    outline: OUTLINE.map((point) => frame.worldPoint(point)),
    islands: ISLANDS.map((island) => island.map((point) => frame.worldPoint(point))),
    bays: ROWS.flat().map((centre) => boxCorners({ ...frame.worldPose(centre), ...SPOT })),
    entry: frame.worldPose(ENTRY),
    exit: frame.worldPose(EXIT),
    spot: frame.worldPose(spot),
    leave: settings.leave,
  };
  const cars = parked.map((pose, i) => carAt(`parked-${i + 1}`, { ...frame.worldPose(pose), z: gate.z }, random));
  const moving = carAt("lot-car", gate, random);
  const cruiser = new Cruiser(
    moving,
    frame.worldPose(CIRCUIT.start),
    CIRCUIT.arcs,
    settings.movingCarSpeed,
    random.uniform(-8, 8),
  );
  if (settings.movingCarSpeed > 0) cars.push(moving);
  const visit = new Visit(lot, settings);
  return {
    ...roads,
    lot,
    traffic: withLot(roads.traffic, cars, cruiser, gate),
    ground(placement) {
      if (frame.localPoint(placement).x < 0 || !polygonContains(lot.outline, placement.x, placement.y))
        roads.ground(placement);
      else Object.assign(placement, { z: gate.z, pitch: 0 });
    },
    hasArrived(ego) {
      // The roads' own stage may follow the ego's progress by this call.
      roads.hasArrived(ego);
      visit.update(ego);
      return lot.leave ? visit.hasLeft : visit.hasSettled;
    },
  };
}

/** The ego's spot has cars all round it, so that it is never reached by driving through another. */
function fillSpots({ occupancy, facing }: LotSettings, random: Random): { spot: Pose; parked: Pose[] } {
  const own = random.pick(ROWS.flatMap((row) => row.slice(1, -1)))!;
  const turned = (pose: Pose, out: boolean): Pose => (out ? { ...pose, heading: -pose.heading } : pose);
  const spot = turned(own, facing === "either" ? random.next() < 0.5 : facing === "out");
  const parked: Pose[] = [];
  for (const other of ROWS.flat()) {
    const adjacent = Math.abs(other.x - own.x) < 3 && Math.abs(other.y - own.y) < 6;
    if (other === own || !(random.next() < occupancy || adjacent)) continue;
    const { x, y, heading } = turned(other, random.next() < 0.3);
    const askew = (limit: number): number => random.uniform(-limit, limit);
    parked.push({ x: x + askew(0.12), y: y + askew(0.2), heading: heading + askew(0.03) });
  }
  return { spot, parked };
}

function carAt(id: string, { x, y, z, heading }: Pose3, random: Random): Actor {
  const size = { length: random.uniform(4.2, 4.9), width: random.uniform(1.75, 1.95), height: 1.5 };
  return { id, kind: "car", x, y, z, heading, pitch: 0, speed: 0, ...size };
}

function withLot(roads: Traffic, lotCars: readonly Actor[], cruiser: Cruiser, gate: Pose): Traffic {
  let cars = lotCars;
  let cued = false;
  return {
    get actors() {
      return [...roads.actors, ...cars];
    },
    step(dt, ego, ...rest) {
      roads.step(dt, ego, ...rest);
      cued ||= Math.hypot(ego.x - gate.x, ego.y - gate.y) < CUE;
      if (cued) cruiser.step(dt, ego);
    },
    remove(id) {
      roads.remove(id);
      cars = cars.filter((car) => car.id !== id);
    },
  };
}
