// Drives the `town` scenario on each map and seed, and lists every failure with the command that repeats it.
// Usage: npx tsx bench/town.ts [--planner urban] [--seeds 1-20] [--agents 10] <map>...
import { parseArgs } from "node:util";
import type { Summary } from "../src/run/summary.js";
import { drive, failures } from "../test/support/run.js";

/** The share of runs that must arrive. Every other criterion must hold in all of them. */
const ARRIVALS = 0.95;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    planner: { type: "string", default: "urban" },
    seeds: { type: "string", default: "1-20" },
    agents: { type: "string", default: "10" },
  },
});
const { planner, agents } = values;
const [first = 1, last = first] = values.seeds.split("-").map(Number);

async function driveOn(map: string): Promise<Summary[]> {
  const summaries: Summary[] = [];
  for (let seed = first; seed <= last; seed++) {
    const summary = await drive("town", { map, planner, seed, "traffic.agents": Number(agents) });
    const command = `lanecraft run town --map ${map} --planner ${planner} --seed ${seed} --agents ${agents}`;
    if (summary.status !== "passed") console.log([command, ...failures(summary)].join("\n  "));
    summaries.push(summary);
  }
  return summaries;
}

for (const map of positionals.length > 0 ? positionals : ["town"]) {
  const runs = await driveOn(map);
  const sum = (value: (run: Summary) => number): number => runs.reduce((total, run) => total + value(run), 0);
  const failed = (name: string): number =>
    sum(({ criteria }) => Number(criteria.some((each) => each.name === name && !each.passed)));
  const arrived = runs.length - failed("arrived");
  const faults = Object.fromEntries(runs[0]!.criteria.map(({ name }) => [name, failed(name)]));
  const broken = Object.entries(faults).filter(
    ([name, count]) => count > 0 && name !== "arrived" && name !== "not-stuck",
  );
  const figures = [
    `${arrived} of ${runs.length} arrived`,
    `${(sum(({ distance }) => distance) / 1000).toFixed(1)} km`,
    `shortest ${Math.min(...runs.map(({ distance }) => distance)).toFixed(0)} m`,
    `${sum(({ simulatedSeconds }) => simulatedSeconds).toFixed(0)} s simulated`,
    `${sum(({ fallbacks }) => fallbacks)} fallback steps`,
    `hardest braking ${(-Math.min(...runs.map(({ metrics }) => metrics.acceleration?.min ?? 0))).toFixed(1)} m/s²`,
    broken.map(([name, count]) => `${name} failed in ${count}`).join(", ") || "no other criterion failed",
  ];
  console.log(`${runs[0]!.map}, ${planner}: ${figures.join(", ")}`);
  if (arrived < ARRIVALS * runs.length || broken.length > 0) process.exitCode = 1;
}
