import { wrapAngle } from "../../geometry/angle.js";
import { norm } from "../../geometry/scalar.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Controls, Vehicle } from "../../vehicle/vehicle.js";
import type { Placement, WorldState } from "../world.js";
import { type CarlaOptions, CarlaWorld } from "./carla-world.js";
import type { Finding } from "./doctor.js";
import { onProvingGround, PROVING_GROUND } from "./proving-ground.js";
import { newActor } from "./rows.js";

const STEP = 0.05;
const START = onProvingGround(60, -2.5, 0);
/** m/s and rad at which the car is tried. */
const TEST_SPEED = 6;
const TEST_STEER = 0.1;

type Verdict = Omit<Finding, "name">;

/** The car on the proving ground, driven by hand. */
class Trial {
  constructor(
    private readonly world: CarlaWorld,
    readonly vehicle: Vehicle,
    readonly traffic: Actor[],
    public state: WorldState,
  ) {}

  get ego(): Actor {
    return { ...this.state.ego };
  }

  /** Drives until `done` or the time is up. Resolves with the s that it took and the m that the speeds add up to. */
  async drive(controls: Partial<Controls>, limit: number, done?: () => boolean): Promise<[number, number]> {
    let [seconds, metres] = [0, 0];
    for (; seconds < limit - STEP / 2 && !done?.(); seconds += STEP) {
      const before = this.state.ego.speed;
      this.state = await this.world.step({ controls: { steer: 0, acceleration: 0, reverse: false, ...controls } });
      metres += ((before + this.state.ego.speed) / 2) * STEP;
    }
    return [seconds, metres];
  }

  stop(reverse = false): Promise<[number, number]> {
    const acceleration = -this.vehicle.maxBrake;
    return this.drive({ acceleration, reverse }, 5, () => Math.abs(this.state.ego.speed) < 0.05);
  }
}

/** In the order of one drive: each begins where the last ended. */
const CHECKS: Record<string, (trial: Trial) => Promise<Verdict>> = {
  async frames({ ego }) {
    const [aside, above] = [norm(ego.x - START.x, ego.y - START.y), ego.z - START.z];
    const [turned, tilted] = [wrapAngle(ego.heading - START.heading), ego.pitch - START.pitch];
    return {
      passed: aside < 0.3 && Math.abs(above) < 0.3 && Math.abs(turned) < 0.02 && Math.abs(tilted) < 0.02,
      detail:
        `the car came to rest ${fixed(aside)} m from its place and ${fixed(above)} m above the road, ` +
        `off by ${fixed(turned, 3)} rad in heading and ${fixed(tilted, 3)} rad in pitch`,
    };
  },

  async units(trial) {
    const { ego: from, vehicle } = trial;
    const [, metres] = await trial.drive({ acceleration: 1.5 }, 10, () => trial.ego.speed > TEST_SPEED);
    const { ahead, left } = offset(from, trial.ego);
    const axlesInside = vehicle.rearAxle > 0 && vehicle.wheelbase - vehicle.rearAxle < vehicle.length / 2;
    return {
      passed: axlesInside && ahead > 5 && Math.abs(metres / ahead - 1) < 0.05 && Math.abs(left) < 0.1 * ahead,
      detail:
        `it drove ${fixed(ahead)} m ahead and ${fixed(left)} m left, and its speeds add up to ${fixed(metres)} m; ` +
        `length ${fixed(vehicle.length)} m, wheelbase ${fixed(vehicle.wheelbase)} m`,
    };
  },

  async steering(trial) {
    await trial.drive({ steer: TEST_STEER }, 0.6);
    const from = trial.ego;
    const [, metres] = await trial.drive({ steer: TEST_STEER }, 1);
    const angle = Math.atan((trial.vehicle.wheelbase * wrapAngle(trial.ego.heading - from.heading)) / metres);
    const { left } = offset(from, trial.ego);
    return {
      passed: left > 0 && Math.abs(angle / TEST_STEER - 1) < 0.25,
      detail: `steered ${TEST_STEER} rad to the left, it turned as by ${fixed(angle, 3)} rad and went ${fixed(left)} m left`,
    };
  },

  async braking(trial) {
    const { speed } = trial.ego;
    const [seconds] = await trial.stop();
    const stopped = trial.ego;
    await trial.drive({ acceleration: -1 }, 1);
    const crept = norm(trial.ego.x - stopped.x, trial.ego.y - stopped.y);
    return {
      passed: speed / seconds > 4 && speed / seconds < 30 && crept < 0.1,
      detail: `it braked from ${fixed(speed)} m/s for ${fixed(seconds)} s, then moved ${fixed(crept)} m in a second`,
    };
  },

  async reverse(trial) {
    const from = trial.ego;
    await trial.drive({ acceleration: 1, reverse: true }, 8, () => Math.abs(trial.ego.speed) > 2);
    const { speed } = trial.ego;
    const { ahead } = offset(from, trial.ego);
    await trial.stop(true);
    return { passed: speed < -1 && ahead < -0.5, detail: `it went ${fixed(-ahead)} m back, at ${fixed(speed)} m/s` };
  },

  async collision(trial) {
    const { x, y, z, heading, pitch } = trial.ego;
    const distance = trial.vehicle.length + 6;
    const place = { x: x + distance * Math.cos(heading), y: y + distance * Math.sin(heading), heading, pitch };
    const target = { ...newActor("target", "car", trial.vehicle), ...place, z: z + distance * Math.tan(pitch) };
    const hit = (): string | undefined => trial.state.contacts?.[0]?.other.id;
    trial.traffic.push(target);
    const [, metres] = await trial.drive({ acceleration: 1 }, 10, () => hit() !== undefined);
    return {
      passed: hit() === target.id && Math.abs(metres - 6) < 1.5,
      detail: `driven at a car 6 m ahead, it reported ${hit() ? `hitting ${hit()}` : "nothing"} after ${fixed(metres)} m`,
    };
  },
};

/** Drives a car on a road of its own, to see whether a server behaves as Lanecraft takes it to. */
export async function checkConformance(options: CarlaOptions): Promise<Finding[]> {
  const world = new CarlaWorld(options);
  try {
    const actors: Actor[] = [];
    const traffic = { actors, step: () => {}, remove: () => void actors.pop() };
    const setup = { map: PROVING_GROUND, step: STEP, actuation: "controls", ego: START, traffic } as const;
    const { vehicle, state } = await world.start(setup);
    const trial = new Trial(world, vehicle, actors, state);
    const findings: Finding[] = [];
    for (const [name, check] of Object.entries(CHECKS)) findings.push({ name, ...(await check(trial)) });
    return findings;
  } finally {
    await world.close();
  }
}

function offset(from: Placement, to: Placement): { ahead: number; left: number } {
  const [dx, dy, cos, sin] = [to.x - from.x, to.y - from.y, Math.cos(from.heading), Math.sin(from.heading)];
  return { ahead: dx * cos + dy * sin, left: dy * cos - dx * sin };
}

function fixed(value: number, digits = 2): string {
  return (Number(value.toFixed(digits)) || 0).toFixed(digits);
}
