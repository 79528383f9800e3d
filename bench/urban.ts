// `npx tsx bench/urban.ts`: the urban planner on `urban-course`, beside the figures of its paper (section IV-A).
import { Configuration } from "../src/planners/urban/configuration.js";
import { EdgeCost } from "../src/planners/urban/cost.js";
import { VehicleModel } from "../src/planners/urban/model.js";
import { OneShot } from "../src/planners/urban/one-shot.js";
import { PURSUIT_STEP, pursue } from "../src/planners/urban/pure-pursuit.js";
import { Replanner, type Situation } from "../src/planners/urban/replanner.js";
import { type Query, Search } from "../src/planners/urban/search.js";
import { CREEP_SPEED, EDGE_LENGTH, URBAN_DEFAULTS, type UrbanSettings } from "../src/planners/urban/settings.js";
import { SALOON } from "../src/vehicle/vehicle.js";
import { drive } from "../test/support/run.js";

const SEEDS = [1, 2, 3];
/** An expansion is too short to time once. Of several batches the quickest counts, which leaves interruptions out. */
const REPEATS = 20;
const BATCHES = 5;
/** The paper's budget in s, which is spent on every tenth search of one seed. */
const BUDGET = 0.4;
const BUDGET_EVERY = 10;

// With `--cpu` every clock, the planner's too, counts this process's CPU time: a busy machine then matters less.
if (process.argv.includes("--cpu")) {
  performance.now = () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  };
}

const model = new VehicleModel(SALOON);
const samples = new Map<string, number[]>();
const record = (name: string, value: number): void => void samples.set(name, [...(samples.get(name) ?? []), value]);
const mean = (name: string): number =>
  samples.get(name)!.reduce((sum, value) => sum + value) / samples.get(name)!.length;
const worst = (name: string): number => Math.max(...samples.get(name)!);

/** Drives the course, and calls `inspect` after each search that succeeds with the ms to its first solution. */
async function driveCourse(seed: number, inspect: (replanner: Replanner, query: Query, ms: number) => void) {
  const { plan } = Replanner.prototype;
  const { run } = Search.prototype;
  let query: Query;
  Search.prototype.run = function (this: Search, asked: Query) {
    query = asked;
    return run.call(this, asked);
  };
  Replanner.prototype.plan = function (this: Replanner, situation: Situation) {
    const began = performance.now();
    const path = plan.call(this, situation);
    if (path) inspect(this, query, this.search.firstSolutionAt - began);
    return path;
  };
  const summary = await drive("urban-course", { seed });
  Replanner.prototype.plan = plan;
  Search.prototype.run = run;
  if (summary.status !== "passed") throw new Error(`urban-course failed on seed ${seed}`);
  return summary;
}

const searches = new Map<string, Search>();

/** The same search again with other settings, and without the last plan to start from. */
function searchAfresh(name: string, { corridor, grids }: Replanner, query: Query, settings: Partial<UrbanSettings>) {
  const search = searches.get(name) ?? new Search(model, corridor, grids, { ...URBAN_DEFAULTS, ...settings });
  searches.set(name, search);
  const began = performance.now();
  if (search.run({ ...query, lastPlan: [] })) record(name, search.firstSolutionAt - began);
  else record("unsolved", 1);
  return search;
}

function timeExpansions({ corridor, grids }: Replanner, { root, goal }: Query): void {
  const start = new Configuration().copy(root);
  start.speed = Math.max(CREEP_SPEED, root.speed);
  const at = new Configuration();
  const shot = new OneShot(model, corridor);
  const edges = new EdgeCost(model, corridor, grids);
  edges.begin(start);
  const time = (name: string, work: () => void): void => {
    const batches = Array.from({ length: BATCHES }, () => {
      const began = performance.now();
      for (let i = 0; i < REPEATS; i++) work();
      return performance.now() - began;
    });
    record(name, (1000 * Math.min(...batches)) / REPEATS);
  };
  for (const lane of [0, corridor.otherLane[goal]!].filter(Number.isFinite)) {
    const end = corridor.place(goal, lane, new Configuration());
    time("newton", () => shot.connect(start, end));
    time("one-shot", () => {
      if (!shot.connect(at.copy(start), end)) return;
      for (let i = 0; i < shot.arcs && edges.drive(at, shot.arcLength, shot.curvatures[i]!, shot.speeds[i]!); i++);
    });
  }
  time("pursuit", () => {
    at.copy(start);
    for (let driven = 0; driven < EDGE_LENGTH && pursue(model, corridor, edges, at); driven += PURSUIT_STEP);
  });
}

const cold = await driveCourse(1, (_replanner, _query, ms) => record("cold", ms));
for (const seed of SEEDS) {
  // Runs repeat exactly, so each search is timed three times. Its median is what it takes when nothing interrupts it.
  const runs: number[][] = [[], [], []];
  for (const times of runs) {
    const summary = await driveCourse(seed, (_replanner, _query, ms) => times.push(ms));
    record("pace", summary.simulatedSeconds / summary.wallSeconds);
    for (const ms of times) record("first", ms);
  }
  for (const i of runs[0]!.keys()) record("median", runs.map((times) => times[i]!).sort((a, b) => a - b)[1]!);
}
await driveCourse(1, timeExpansions);
await driveCourse(1, (replanner, query) => {
  searchAfresh("with", replanner, query, { purePursuit: false, expansions: 0 });
  searchAfresh("without", replanner, query, { purePursuit: false, oneShot: false, expansions: 0 });
});
let count = 0;
await driveCourse(1, (replanner, query) => {
  if (count++ % BUDGET_EVERY !== 0) return;
  record("solutions", searchAfresh("budget", replanner, query, { timeBudget: BUDGET }).solutions);
});

const round = (value: number): number => Number(value.toPrecision(3));
const row = (ours: number, paper?: number) => ({ ours: round(ours), ...(paper && { paper }) });
console.table({
  "first solution with its grids, mean (ms)": row(mean("first"), 10),
  "  worst (ms)": row(worst("first"), 108),
  "  worst, by the median of three runs (ms)": row(worst("median")),
  "  mean in a new process (ms)": row(mean("cold")),
  "  worst in a new process (ms)": row(worst("cold")),
  "one-shot, checked and costed (µs)": row(mean("one-shot"), 25),
  "  both Newton stages alone (µs)": row(mean("newton")),
  "pure-pursuit edge, checked and costed (µs)": row(mean("pursuit"), 7.8),
  "solutions in 0.4 s, mean": row(mean("solutions"), 3211),
  "first solution afresh, with one-shots, mean (ms)": row(mean("with"), 10.4),
  "  worst with (ms)": row(worst("with"), 162.1),
  "first solution afresh, plain A*, mean (ms)": row(mean("without"), 21.8),
  "  worst without (ms)": row(worst("without"), 321.3),
  "searches afresh that found nothing": row(samples.get("unsolved")?.length ?? 0),
  "searches on the course": row(samples.get("cold")!.length, 288),
  "times faster than real time": row(mean("pace")),
  "  in a new process": row(cold.simulatedSeconds / cold.wallSeconds),
});
