import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Layer, Observation, Plan, Planner } from "../planner.js";
import type { Guidance, TownGuide } from "../town/guidance.js";
import { STANDING } from "./obstacles.js";
import { type Blockage, Recovery } from "./recovery/recovery.js";
import { Corridor, type Occupant } from "./road/corridor.js";
import { type Intent, LaneDriving } from "./road/lane-driving.js";
import { OnRoadPlanner } from "./road/on-road.js";

/** s that the car stands before it recovers: for an obstacle, and for someone who may yet move. */
const OBSTACLE_PATIENCE = 1;
const TRAFFIC_PATIENCE = 10;
/** m. An obstacle further off is not what has stopped the car. */
const BLOCKING_RANGE = 15;

/** Boss's behavioural executive (section 2): lane driving for as long as it works, and recovery when it does not. */
export class Boss implements Planner {
  readonly #vehicle: Vehicle;
  readonly #guide: TownGuide;
  readonly #driving: LaneDriving;
  readonly #onRoad: OnRoadPlanner;
  #recovery: Recovery | undefined;
  #blockedSince = 0;
  /** The obstacle for which the mission last looked for another route. */
  #reported: string | undefined;

  constructor(vehicle: Vehicle, guide: TownGuide) {
    this.#vehicle = vehicle;
    this.#guide = guide;
    this.#driving = new LaneDriving(guide);
    this.#onRoad = new OnRoadPlanner(vehicle, guide.surface, (actor, time, out) => guide.predict(actor, time, out));
  }

  plan(observation: Observation): Plan {
    const guide = this.#guide;
    const recovering = this.#recovery?.plan(observation);
    const guidance = guide.update(observation);
    if (recovering) {
      this.#onRoad.adopt(recovering, observation.time);
      return recovering;
    }
    if (this.#recovery) this.#resume(observation.time);
    const corridor = new Corridor(observation, guide.path, guidance);
    const intent = this.#driving.decide(corridor, guidance);
    const plan = this.#onRoad.plan(observation, intent);
    const blockage = this.#blockage(observation.time, corridor, guidance, intent);
    if (blockage) this.#recovery = new Recovery(guide, this.#vehicle, blockage, observation);
    else if (intent.blocker) this.#reportIfClosed(observation, corridor, intent.blocker);
    return { ...plan, decision: intent.decision };
  }

  layers(): readonly Layer[] {
    return (this.#recovery ?? this.#onRoad).layers();
  }

  #resume(time: number): void {
    this.#recovery = undefined;
    this.#blockedSince = time;
    this.#driving.reset();
  }

  /** A closed road that is seen in time is avoided at the junction before it. */
  #reportIfClosed({ ego }: Observation, corridor: Corridor, blocker: Occupant): void {
    if (blocker.actor.id === this.#reported || !corridor.closesRoad(blocker)) return;
    this.#reported = blocker.actor.id;
    this.#guide.block((blocker.rear + blocker.front) / 2);
    if (this.#guide.reroute(ego)) this.#driving.reset();
  }

  /** Section 5.8: the car has stood for a while, and neither a rule of the road nor traffic is the reason. */
  #blockage(time: number, corridor: Corridor, { stop }: Guidance, intent: Intent): Blockage | undefined {
    const { obstruction } = this.#onRoad;
    const blocker = intent.blocker ?? corridor.occupants.find(({ actor }) => actor.id === obstruction?.id);
    const isNear = blocker && blocker.rear < corridor.front + BLOCKING_RANGE;
    const isHeld = stop && blocker && stop.station < blocker.front && stop.reason !== "lane change";
    if (!isNear || isHeld || corridor.speed >= STANDING) {
      this.#blockedSince = time;
      return undefined;
    }
    const isObstacle = blocker === intent.blocker && blocker.actor.kind !== "pedestrian";
    if (time - this.#blockedSince < (isObstacle ? OBSTACLE_PATIENCE : TRAFFIC_PATIENCE)) return undefined;
    return { id: blocker.actor.id, from: blocker.rear, to: blocker.front, closesRoad: corridor.closesRoad(blocker) };
  }
}
