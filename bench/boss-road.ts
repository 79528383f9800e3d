// Times Boss's on-road cycle in `town`, and replays the boundary problems that it met with and without the seed table.
// Times are CPU time. It fails if 1% of cycles take over 2 ms.
// Usage: npx tsx bench/boss-road.ts
import { wrapAngle } from "../src/geometry/angle.js";
import { Boss } from "../src/planners/boss/boss.js";
import { TrajectoryGenerator } from "../src/planners/boss/generator/generator.js";
import { Motion } from "../src/planners/boss/generator/motion.js";
import { modelOf } from "../src/planners/boss/generator/vehicle-model.js";
import { Samples } from "../src/run/samples.js";
import { STEP } from "../src/scenario/schema.js";
import { SALOON } from "../src/vehicle/vehicle.js";
import { drive } from "../test/support/run.js";

const SEEDS = [1, 2, 3];
const LIMIT_MS = 2;
/** rad between the car and a goal beyond which the goal is round a bend. */
const TURNING = 0.3;

type Problem = Parameters<TrajectoryGenerator["generate"]>;

function cpuMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function driveAll(): Promise<void> {
  for (const seed of SEEDS) await drive("town", { planner: "boss", seed });
}

async function collectProblems(): Promise<Problem[]> {
  const problems: Problem[] = [];
  const { generate } = TrajectoryGenerator.prototype;
  const out = new Motion();
  TrajectoryGenerator.prototype.generate = function (start, goal, profile, motion, k0) {
    problems.push([{ ...start }, { ...goal }, profile, out, k0]);
    return generate.call(this, start, goal, profile, motion, k0);
  };
  await driveAll();
  TrajectoryGenerator.prototype.generate = generate;
  return problems;
}

function replay(title: string, problems: readonly Problem[]): void {
  for (const seeded of [true, false]) {
    const generator = new TrajectoryGenerator(modelOf(SALOON), { seeded });
    let [iterations, reached] = [0, 0];
    const ms = cpuMs(() => {
      for (const problem of problems) {
        if (generator.generate(...problem)) reached++;
        iterations += problem[3].iterations;
      }
    });
    const each = (total: number): string => (total / problems.length).toFixed(2);
    const figures = `${each(iterations)} iterations, ${each(1000 * ms)} µs, ${each(100 * reached)}% reached`;
    console.log(`${problems.length} goals ${title}, ${seeded ? "with" : "without"} the seed table: ${figures}`);
  }
}

async function timeCycles(): Promise<void> {
  const cycles = new Samples();
  const { plan } = Boss.prototype;
  Boss.prototype.plan = function (observation) {
    let result!: ReturnType<typeof plan>;
    const ms = cpuMs(() => {
      result = plan.call(this, observation);
    });
    // At 10 Hz a cycle falls on every second step.
    if (Math.round(observation.time / STEP) % 2 === 0) cycles.add(ms);
    return result;
  };
  await driveAll();
  const { count, mean, p50, p99, max } = cycles.summarise()!;
  const figures = Object.entries({ mean, p50, p99, max }).map(([name, ms]) => `${name} ${ms.toFixed(2)}`);
  console.log(`${count} on-road cycles, town rules included, in ms: ${figures.join(", ")}`);
  if (p99 > LIMIT_MS) process.exitCode = 1;
}

const problems = await collectProblems();
const isTurning = ([start, goal]: Problem): boolean => Math.abs(wrapAngle(goal.heading - start.heading)) > TURNING;
replay("in all", problems);
replay("round a bend", problems.filter(isTurning));
await timeCycles();
