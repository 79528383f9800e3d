import { once } from "node:events";
import type { Command } from "commander";
import { csvText } from "../base/csv.js";
import { InputError } from "../base/errors.js";
import { writeWhole } from "../base/files.js";
import { parseDecimal, printable, quoted } from "../base/text.js";
import { loadMap } from "../opendrive/load.js";
import type { RoadNetwork } from "../opendrive/network.js";
import { plotMap } from "../opendrive/plot/plot.js";
import { sampleLanes } from "../opendrive/sample.js";
import { type MapSummary, summariseMap } from "../opendrive/summary.js";

const MAP_HELP = "a .xodr or .xodr.gz file, a bundled map, or a name such as Town04";
/** m. Finer than this, rows would differ by less than their last digit. */
const MIN_STEP = 0.001;
/** Characters gathered for one write. */
const BATCH = 65_536;

export function addMapCommand(program: Command): void {
  const map = program.command("map").description("inspect an OpenDRIVE map");
  map
    .command("info")
    .description("print a map's sizes, and every warning about the file")
    .argument("<map>", MAP_HELP)
    .option("--json", "print one JSON document")
    .action(async (name: string, options: { json?: boolean }) => {
      const summary = summariseMap(loadMap(name));
      await print(options.json ? [JSON.stringify(summary, null, 2)] : infoLines(summary));
    });
  map
    .command("sample")
    .description("print the centres of the drivable lanes as CSV")
    .argument("<map>", MAP_HELP)
    .option("--step <m>", "metres of reference line between rows", "2")
    .action(async (name: string, options: { step: string }) => {
      const step = parseDecimal(options.step);
      if (step === undefined || step < MIN_STEP) {
        throw new InputError(
          `--step is ${quoted(options.step)}, but it must be a number of metres, at least ${MIN_STEP}.`,
        );
      }
      await print(sampleLines(loadMap(name).network, step));
    });
  map
    .command("plot")
    .description("draw a map as SVG, with the ids of its roads and lanes and the direction of traffic")
    .argument("<map>", MAP_HELP)
    .option("--out <file.svg>", "write to a file instead of standard output")
    .action(async (name: string, { out }: { out?: string }) => {
      // The likeliest slip is to give the map's own name.
      if (out !== undefined && !/\.svg$/i.test(out)) {
        throw new InputError(`--out is ${quoted(out)}, but it must be the name of a file that ends in .svg.`);
      }
      const svg = plotMap(loadMap(name));
      if (out === undefined) await print([svg]);
      else writeWhole(out, `${svg}\n`);
    });
}

function infoLines(summary: MapSummary): string[] {
  const { bounds, warnings } = summary;
  const range = (axis: "x" | "y" | "z"): string =>
    bounds ? `${bounds[axis].map((end) => end.toFixed(1)).join(" to ")} m` : "none";
  const rows = [
    ["map", summary.name],
    ["file", summary.path ?? "none"],
    ["OpenDRIVE", summary.version ?? "version not stated"],
    ["roads", `${summary.roads} (${(summary.roadLength / 1000).toFixed(2)} km)`],
    ["junctions", `${summary.junctions}`],
    ["drivable lanes", `${summary.lanes} (${(summary.laneLength / 1000).toFixed(2)} km)`],
    ["x", range("x")],
    ["y", range("y")],
    ["height", range("z")],
    ["warnings", `${warnings.length}`],
  ] as const;
  return [...rows.map(([label, value]) => label.padEnd(16) + printable(value)), ...warnings.map((line) => `  ${line}`)];
}

function* sampleLines(network: RoadNetwork, step: number): Generator<string> {
  yield "road,lane,s,x,y,z,heading,curvature,width,type";
  for (const { lane, s, point } of sampleLanes(network, step)) {
    const place = [s, point.x, point.y, point.z].map((metres) => fixed(metres, 4));
    const shape = [fixed(point.heading, 6), fixed(point.curvature, 8), fixed(point.width, 4)];
    yield [csvText(lane.road.id), lane.id, ...place, ...shape, lane.type].join(",");
  }
}

/** Never "-0.000". */
function fixed(value: number, digits: number): string {
  return (Math.abs(value) < 0.5 / 10 ** digits ? 0 : value).toFixed(digits);
}

/** Writes to standard output no faster than its reader takes it. */
async function print(lines: Iterable<string>): Promise<void> {
  let batch = "";
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < BATCH) continue;
    if (!process.stdout.write(batch)) await once(process.stdout, "drain");
    batch = "";
  }
  process.stdout.write(batch);
}
