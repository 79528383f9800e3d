import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { writeWhole } from "../base/files.js";
import { printable, quoted } from "../base/text.js";
import { park, parkingCar } from "../planners/boss/lattice/park.js";
import { countCusps, pathLength } from "../planners/boss/lattice/path.js";
import { drawParking } from "../planners/boss/lattice/picture.js";
import { tablesOf } from "../planners/boss/lattice/tables.js";
import { readCase, TPCAP_CAR } from "../planners/boss/lattice/tpcap.js";

export function addParkCommand(program: Command): void {
  program
    .command("park")
    .description("plan a parking manoeuvre for a case of the TPCAP benchmark")
    .argument("<case.csv>", "start, goal and obstacles, in the benchmark's format")
    .option("--json", "print one JSON document, with the path")
    .option("--out <file.svg>", "save a picture of the result")
    .action(parkCase);
}

function parkCase(file: string, { json, out }: { json?: boolean; out?: string }): void {
  // The likeliest slip is to give the case's own name.
  if (out !== undefined && !/\.svg$/i.test(out)) {
    throw new InputError(`--out is ${quoted(out)}, but it must be the name of a file that ends in .svg.`);
  }
  // A single plan mostly waits for V8's optimiser. With less inlining that is done sooner, which saves about 15%.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  const problem = readCase(file);
  const car = parkingCar(TPCAP_CAR);
  tablesOf(car);
  const began = performance.now();
  const { path, reason } = park(car, problem);
  const planningMs = Math.round(10 * (performance.now() - began)) / 10;
  const length = path ? pathLength(path) : null;
  const cusps = path ? countCusps(path) : null;
  const outcome = path
    ? `${length!.toFixed(2)} m with ${cusps} ${cusps === 1 ? "cusp" : "cusps"}`
    : `no path: ${reason}`;
  const caption = `${printable(basename(file))}: ${outcome}`;
  const result = {
    formatVersion: 1,
    status: path ? "found" : "no-path",
    reason,
    length,
    cusps,
    planningMs,
    path: (path ?? []).map(({ x, y, heading, curvature, direction }) => ({ x, y, heading, curvature, direction })),
  };
  if (out !== undefined) writeWhole(out, drawParking(car, problem, path ?? [], caption));
  process.stdout.write(`${json ? JSON.stringify(result) : `${caption} (${planningMs.toFixed(0)} ms)`}\n`);
  if (!path) process.exitCode = 1;
}
