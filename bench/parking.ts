// Parking from exact pose to exact pose: `npx tsx bench/parking.ts [seeds]` on generated cases, after `npm run build`
// `npx tsx bench/parking.ts Case1.csv …` on files, each in a new process as a user would run it.
import { spawnSync } from "node:child_process";
import { basename, resolve } from "node:path";
import { table } from "../src/cli/table.js";
import { park, parkingCar } from "../src/planners/boss/lattice/park.js";
import { countCusps } from "../src/planners/boss/lattice/path.js";
import { tablesOf } from "../src/planners/boss/lattice/tables.js";
import { readCase, TPCAP_CAR } from "../src/planners/boss/lattice/tpcap.js";
import { faultsOf, KINDS, makeCase } from "../test/planners/boss/lattice/support.js";

const median = (values: number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
};

function onFiles(files: string[]): string[][] {
  const main = resolve(import.meta.dirname, "../dist/cli/main.js");
  const times: number[] = [];
  const rows = files.map((file) => {
    const { stdout } = spawnSync(process.execPath, [main, "park", file, "--json"], { encoding: "utf8" });
    const { status, length, cusps, planningMs, path } = JSON.parse(stdout);
    times.push(planningMs);
    const verdict = status === "found" ? faultsOf(readCase(file), path).join(", ") || "valid" : status;
    return [basename(file), verdict, length?.toFixed(1) ?? "", `${cusps ?? ""}`, planningMs.toFixed(0)];
  });
  return [["case", "path", "m", "cusps", "ms"], ...rows, ["median", "", "", "", median(times).toFixed(0)]];
}

function onGenerated(seeds: number): string[][] {
  const car = parkingCar(TPCAP_CAR);
  tablesOf(car);
  const rows = Object.keys(KINDS).map((kind) => {
    const times: number[] = [];
    const cusps: number[] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const problem = makeCase(kind, seed);
      const began = performance.now();
      const { path, reason } = park(car, problem);
      times.push(performance.now() - began);
      const faults = path ? faultsOf(problem, path) : [reason];
      if (faults.length > 0) console.error(`${kind} ${seed}: ${faults.join(", ")}`);
      else cusps.push(countCusps(path!));
    }
    const figures = [median(cusps), Math.max(...cusps), median(times), Math.max(...times)];
    return [kind, `${cusps.length} of ${seeds}`, ...figures.map((value) => value.toFixed(0))];
  });
  return [["kind", "valid", "median cusps", "most", "median ms", "most"], ...rows];
}

const args = process.argv.slice(2);
const rows = args.some((arg) => Number.isNaN(Number(arg))) ? onFiles(args) : onGenerated(Number(args[0] ?? 40));
console.log(table(rows, 2).join("\n"));
