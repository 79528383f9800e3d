// `npm run build && npx tsx bench/highway/highway-env.ts <python>`: our hour beside highway-env's.
// <python> is an interpreter that has it: python3 -m venv /tmp/env && /tmp/env/bin/pip install highway-env
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { measure } from "./measure.js";

const HOUR = "3600";
const script = join(import.meta.dirname, "highway_env_hour.py");
const theirs = Number(
  execFileSync(process.argv[2] ?? "python3", [script, HOUR], { encoding: "utf8" })
    .trim()
    .split("\n")
    .at(-1),
);
const ours = measure("highway", "--duration", HOUR).seconds;
console.log(`highway-env, road steps alone:                   ${theirs.toFixed(1)} s`);
console.log(
  `lanecraft, with planning, recording and report:  ${ours.toFixed(1)} s, ${(theirs / ours).toFixed(1)} times as fast`,
);
