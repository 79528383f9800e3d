// `npm run build && npx tsx bench/highway/speed.ts [seconds]`: FELP's planning and the rest of a step, in floors.
// A floor is the bare arithmetic of one exhaustive search on this machine. Every figure is the best of three runs.
import { execFileSync } from "node:child_process";
import { STEP } from "../../src/scenario/schema.js";
import { measure, UNRECORDED } from "./measure.js";

const DURATION = Number(process.argv[2] ?? 1200);
const bestOfThree = <T>(run: () => T, cost: (result: T) => number): T =>
  [run(), run(), run()].sort((a, b) => cost(a) - cost(b))[0]!;

const floor = bestOfThree(
  () => Number(execFileSync(process.execPath, ["../shared/tools/floor.mjs"], { encoding: "utf8" })),
  (ms) => ms,
);
console.log(`floor ${floor} ms`);
console.log("scenario       agents  planning ms  floors  rest of a step ms  floors");
/** s to load the map and set the stage, which is no part of a step. */
const startUp = bestOfThree(
  () => measure("highway", "--duration", `${STEP}`, ...UNRECORDED).summary.wallSeconds,
  (seconds) => seconds,
);
const cases = [["highway", 8], ...[4, 8, 12, 80].map((agents) => ["highway-paper", agents])] as [string, number][];
for (const [scenario, agents] of cases) {
  // The sensor must see the whole of the widened window, or the planner would not be told of most agents.
  const flags = ["--agents", `${agents}`, "--duration", `${DURATION}`, "--set", "ego.sensorRange=1000", ...UNRECORDED];
  const { wallSeconds, metrics } = bestOfThree(
    () => measure(scenario, ...flags).summary,
    (summary) => summary.wallSeconds,
  );
  const planning = metrics.planningMs!.mean;
  const rest = ((wallSeconds - startUp) * 1000) / (DURATION / STEP) - planning;
  const cells = [
    planning.toFixed(3).padStart(11),
    (planning / floor).toFixed(1).padStart(6),
    rest.toFixed(3).padStart(17),
    (rest / floor).toFixed(2).padStart(6),
  ];
  console.log([scenario.padEnd(13), `${agents}`.padStart(6), ...cells].join("  "));
}
