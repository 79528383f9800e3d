// Times Boss's on-road cycle in `town`, and replays the boundary problems that it met with and without the seed table.
// Usage: npx tsx bench/boss-road.ts
import { TrajectoryGenerator } from "../src/planners/boss/generator/generator.js";
import { Motion } from "../src/planners/boss/generator/motion.js";
import { modelOf } from "../src/planners/boss/generator/vehicle-model.js";
import { Samples } from "../src/run/samples.js";
import { SALOON } from "../src/vehicle/vehicle.js";
import { drive } from "../test/support/run.js";

const SEEDS = [1, 2, 3];
type Problem = Parameters<TrajectoryGenerator["generate"]>;

async function timeCycles(): Promise<void> {
  const cycles = new Samples();
  for (const seed of SEEDS) {
    let step = 0;
    // At 10 Hz a cycle falls on every second step. The first step of a process also loads the code.
    await drive(
      "town",
      { planner: "boss", seed },
      { step: ({ planningMs }) => void (step++ % 2 || cycles.add(planningMs)) },
    );
  }
  const { count, mean, p50, p99, max } = cycles.summarise()!;
  console.log(`${count} on-road cycles, town rules included, in ms: mean ${mean}, p50 ${p50}, p99 ${p99}, max ${max}`);
}

async function collectProblems(): Promise<Problem[]> {
  const problems: Problem[] = [];
  const { generate } = TrajectoryGenerator.prototype;
  const out = new Motion();
  TrajectoryGenerator.prototype.generate = function (start, goal, profile, motion, k0) {
    problems.push([{ ...start }, { ...goal }, profile, out, k0]);
    return generate.call(this, start, goal, profile, motion, k0);
  };
  for (const seed of SEEDS) await drive("town", { planner: "boss", seed });
  TrajectoryGenerator.prototype.generate = generate;
  return problems;
}

function replay(problems: readonly Problem[], seeded: boolean): void {
  const generator = new TrajectoryGenerator(modelOf(SALOON), { seeded });
  let [iterations, reached] = [0, 0];
  const began = performance.now();
  for (const problem of problems) {
    if (generator.generate(...problem)) reached++;
    iterations += problem[3].iterations;
  }
  const each = (total: number): string => (total / problems.length).toFixed(2);
  const figures = `${each(iterations)} iterations, ${each(1000 * (performance.now() - began))} µs, ${each(100 * reached)}% reached`;
  console.log(`${problems.length} trajectories ${seeded ? "with" : "without"} the seed table: ${figures}`);
}

await timeCycles();
const problems = await collectProblems();
for (const seeded of [true, false]) replay(problems, seeded);
