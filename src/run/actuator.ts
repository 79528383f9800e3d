import { Tracker } from "../control/tracker.js";
import { STEP } from "../scenario/schema.js";
import type { Actor } from "../vehicle/actor.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../vehicle/trajectory.js";
import type { Command } from "../world/world.js";
import type { Run } from "./observer.js";

/** Turns a trajectory into the world's next command. */
export type Actuator = (trajectory: Trajectory, ego: Actor) => Command;

export function createActuator({ scenario, stage, vehicle }: Run): Actuator {
  if (scenario.actuation === "controls") {
    const tracker = new Tracker(vehicle);
    return (trajectory, ego) => ({ controls: tracker.follow(trajectory, ego) });
  }
  const next = emptyPoint();
  return (trajectory, { z, pitch }) => {
    const { x, y, heading, speed } = sampleTrajectory(trajectory, STEP, next);
    const placement = { x, y, z, heading, pitch, speed };
    stage.ground(placement);
    return { placement };
  };
}
