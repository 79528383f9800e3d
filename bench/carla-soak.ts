// `npx tsx bench/carla-soak.ts [car] [seconds] [seed]`: `highway` on Town04 through the bridge, with the bridge's
// memory along the way. Fails if the run does, or if memory grows by over 2 MB after the first tenth.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseOverride } from "../src/base/document.js";
import { summaryText } from "../src/cli/summary-text.js";
import type { Observer } from "../src/run/observer.js";
import { runScenario } from "../src/run/run-scenario.js";
import { loadScenario } from "../src/scenario/load.js";
import { Rig } from "../test/stand-in/rig.js";
import { ROOT } from "../test/support/needs.js";

const MAX_GROWTH_MB = 2;
const [car = "saloon", duration = "3600", seed = "1"] = process.argv.slice(2);
const maps = process.env.LANECRAFT_MAPS ?? join(ROOT, "../shared/maps/carla");

function residentMegabytes(pid: number): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))![1]) / 1024;
}

const rig = await new Rig({ maps, server: ["--random-cars", "20"] }).start();
const megabytes: number[] = [];
const gauge: Observer = {
  step({ time }) {
    if (time < ((megabytes.length + 1) * Number(duration)) / 10 - 1) return;
    const processes = [rig.bridge.process.pid!, ...rig.bridge.children()];
    megabytes.push(processes.reduce((sum, pid) => sum + residentMegabytes(pid), 0));
  },
};
try {
  const carla = { "carla.bridge": rig.endpoint, "carla.blueprint": `vehicle.standin.${car}` };
  const keys = Object.entries({ world: "carla", map: "Town04", duration, seed, ...carla });
  const overrides = keys.map(([key, value]) => parseOverride(`${key}=${value}`));
  const { summary } = await runScenario(loadScenario("highway", overrides), { observers: [gauge] });
  console.log(summaryText(summary));
  console.log(`\nMB of the bridge and its worker, by tenths: ${megabytes.map((size) => size.toFixed(1)).join(" ")}`);
  if (summary.status !== "passed" || Math.max(...megabytes) - megabytes[0]! > MAX_GROWTH_MB) process.exitCode = 1;
} finally {
  await rig.stop();
}
