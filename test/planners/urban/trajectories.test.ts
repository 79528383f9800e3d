import fc from "fast-check";
import { expect, test } from "vitest";
import { wrapAngle } from "../../../src/geometry/angle.js";
import { type Box, boxesOverlap } from "../../../src/geometry/box.js";
import { MAX_LATERAL_ACCELERATION } from "../../../src/planners/urban/settings.js";
import type { RoadSurface } from "../../../src/road/surface.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../../../src/vehicle/trajectory.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";
import { actorAt, after, between, driveAmong, plainGuide, type Step, streetNetwork, urbanOn } from "./streets.js";

const RUNS = 25;
const { length, width, wheelbase, rearAxle } = SALOON;
const steer = (curvature: number): number => Math.atan(curvature * wheelbase);

/** The first way in which a trajectory is not one that the car could drive. */
function brokenLimit(trajectory: Trajectory): string | undefined {
  for (const [i, to] of trajectory.entries()) {
    if (!(Math.abs(steer(to.curvature)) <= SALOON.maxSteer)) return `steering angle at ${to.time} s`;
    if (Math.abs(to.curvature) * to.speed ** 2 > MAX_LATERAL_ACCELERATION)
      return `lateral acceleration at ${to.time} s`;
    const from = trajectory[i - 1];
    if (!from) continue;
    const dt = to.time - from.time;
    const gain = (Math.abs(to.speed) - Math.abs(from.speed)) / dt;
    if (!(gain <= SALOON.maxAccel && gain >= -SALOON.maxBrake - 1e-6)) return `acceleration at ${to.time} s`;
    if (Math.abs(steer(to.curvature) - steer(from.curvature)) > SALOON.maxSteerRate * dt)
      return `steering rate at ${to.time} s`;
    // The poses must be those that the curvatures and speeds lead to.
    const way = ((from.speed + to.speed) / 2) * dt;
    const turn = wrapAngle(to.heading - from.heading);
    const dx = to.x - from.x - rearAxle * (Math.cos(to.heading) - Math.cos(from.heading));
    const dy = to.y - from.y - rearAxle * (Math.sin(to.heading) - Math.sin(from.heading));
    const heading = from.heading + turn / 2;
    if (Math.abs(turn - (way * (from.curvature + to.curvature)) / 2) > 0.005) return `heading at ${to.time} s`;
    if (Math.hypot(dx - way * Math.cos(heading), dy - way * Math.sin(heading)) > 0.01)
      return `position at ${to.time} s`;
  }
  return undefined;
}

/** By true boxes, every 20 ms. The planner's grids have no part in it. */
function collision({ plan: { trajectory }, actors }: Step): string | undefined {
  const point = emptyPoint();
  for (let time = 0; time <= trajectory.at(-1)!.time; time += 0.02) {
    const { x, y, heading } = sampleTrajectory(trajectory, time, point);
    for (const actor of actors) {
      if (Math.abs(actor.x - x) > 8 + actor.speed * time) continue;
      const then = after(actor, time);
      const box = { x: then.x, y: then.y, heading: then.heading, length: actor.length, width: actor.width };
      if (boxesOverlap({ x, y, heading, length, width }, box)) return `${actor.id} is hit at ${time} s`;
    }
  }
  return undefined;
}

function offRoad(surface: RoadSurface, { x, y, heading }: Box): number {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const corner = (along: number, across: number): number =>
    surface.distanceOutside(x + along * cos - across * sin, y + along * sin + across * cos, 0);
  return Math.max(...[-1, 1].flatMap((end) => [-1, 1].map((side) => corner((end * length) / 2, (side * width) / 2))));
}

const situations = fc.record({
  turn: between(-1.7, 1.7),
  radius: fc.oneof(between(4.2, 8), between(8, 30)),
  laneWidth: between(3, 4),
  speed: fc.oneof(fc.constant(0), between(1, 9)),
  /** m to a car that is parked straight ahead, beyond what braking takes. */
  gap: fc.option(between(1, 3), { freq: 2 }),
  oneShot: fc.boolean(),
  purePursuit: fc.boolean(),
  obstacles: fc.array(
    fc.record({
      at: between(0, 1),
      offset: between(-2, 5),
      turn: between(-1, 1),
      length: between(0.3, 5),
      width: between(0.3, 2),
    }),
    { maxLength: 4 },
  ),
  walkers: fc.array(fc.record({ station: between(20, 60), offset: between(4, 12), speed: between(0.8, 2) }), {
    maxLength: 2,
  }),
});

test("every trajectory is continuous in curvature, within the limits, on the road and free", {
  timeout: 120_000,
}, () => {
  const seen = { arrived: 0, reversed: 0, yielded: 0 };
  const property = fc.property(
    situations,
    ({ turn, radius, laneWidth, speed, gap, obstacles, walkers, ...settings }) => {
      const path = [
        { x: 0, y: 0 },
        { x: 65, y: 0, radius },
        { x: 65 + 55 * Math.cos(turn), y: 55 * Math.sin(turn) },
      ];
      const guide = plainGuide(streetNetwork({ path, laneWidth, overtaking: true }), 10);
      // The nearest obstacle leaves just room to brake.
      const nearest = 6 + speed ** 2 / 8;
      const cast = [
        ...(gap === null
          ? []
          : [actorAt(guide, length + gap + speed ** 2 / 8, 0, 0, { id: "parked car", kind: "static" })]),
        ...obstacles.map(({ at, offset, turn, ...size }, i) =>
          actorAt(guide, nearest + 70 * at ** 2, offset, turn, { id: `obstacle ${i}`, kind: "static", ...size }),
        ),
        ...walkers.map(({ station, offset, speed }, i) =>
          actorAt(guide, station, -offset, Math.PI / 2, {
            id: `walker ${i}`,
            kind: "pedestrian",
            length: 0.5,
            width: 0.5,
            speed,
          }),
        ),
      ];
      const decisions = new Set<string | undefined>();
      let movedAt = 0;
      let last: Step | undefined;
      for (const step of driveAmong(urbanOn(guide, settings), guide, actorAt(guide, 0, 0, 0, { speed }), cast, 60)) {
        const { trajectory, decision } = step.plan;
        const stray = offRoad(guide.surface, step.ego) > 0.2 ? "off the road" : undefined;
        const fault = brokenLimit(trajectory) ?? collision(step) ?? stray;
        if (fault) throw new Error(`the plan "${decision}" made at ${step.time} s: ${fault}`);
        decisions.add(decision);
        last = step;
        if (step.ego.speed !== 0) movedAt = step.time;
        if (step.time > movedAt + 8) break;
      }
      seen.arrived += Number(last!.plan.decision === "destination" && last!.ego.speed > 0);
      seen.reversed += Number(decisions.has("reverse"));
      seen.yielded += Number(decisions.has("yield"));
    },
  );
  fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
  // A planner that stood still would keep every limit.
  expect(seen.arrived).toBeGreaterThan(0.6 * RUNS);
  expect(seen.reversed).toBeGreaterThan(0);
  expect(seen.yielded).toBeGreaterThan(0);
});
