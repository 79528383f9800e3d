import type { Findings, Frame } from "../../src/run/observer.js";
import { STEP } from "../../src/scenario/schema.js";
import type { Actor } from "../../src/vehicle/actor.js";
import { emptyPoint } from "../../src/vehicle/trajectory.js";

export function car(id: string, x = 0): Actor {
  return { id, kind: "car", x, y: 0, z: 0, heading: 0, pitch: 0, speed: 10, length: 4.7, width: 1.9, height: 1.5 };
}

export function frame(step: number, changes: Partial<Frame> = {}): Frame {
  const plan = { trajectory: [emptyPoint()] };
  return { time: step * STEP, ego: car("ego"), actors: [], plan, planningMs: 1, layers: () => [], ...changes };
}

export function findings(changes: Partial<Findings> = {}): Findings {
  return { acceleration: 0, jerk: 0, headway: Number.NaN, events: [], ...changes };
}
