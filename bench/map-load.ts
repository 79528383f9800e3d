// `npx tsx bench/map-load.ts [map]`: how long a map takes to load, beside the XML parser alone. Fails at a second.
import { SaxesParser } from "saxes";
import { MEGABYTE } from "../src/base/input-file.js";
import { loadMap, mapFromText } from "../src/opendrive/load.js";

const LIMIT_MS = 1000;
const REPEATS = 5;
/** The size of CARLA's largest towns. */
const LARGE = 100 * MEGABYTE;
const IDS = /(<(?:road|junction|signal\w*|controller)\s[^>]*?\bid|elementId|\w+Road|signalId| junction)="(?!-1")/g;

function timed(work: () => unknown): { wall: number; cpu: number } {
  const [start, used] = [performance.now(), process.cpuUsage()];
  work();
  const { user, system } = process.cpuUsage(used);
  return { wall: performance.now() - start, cpu: (user + system) / 1000 };
}

function best(work: () => unknown): number {
  return Math.min(...Array.from({ length: REPEATS }, () => timed(work).wall));
}

/** The map's roads over and over, each time under new ids. */
function enlarge(text: string): string {
  const body = text.slice(text.indexOf("<road "), text.lastIndexOf("</OpenDRIVE>"));
  const copies = Array.from({ length: Math.ceil(LARGE / body.length) }, (_, i) => body.replace(IDS, `$1="${i}_`));
  return `<OpenDRIVE>${copies.join("")}</OpenDRIVE>`;
}

const path = process.argv[2] ?? "../shared/maps/carla/Town04.xodr";
const first = timed(() => loadMap(path));
const { name, text } = loadMap(path);
const warm = best(() => loadMap(path));
const xml = best(() => new SaxesParser().write(text).close());
const large = enlarge(text);
const enlarged = timed(() => mapFromText(name, large));

const size = (content: string): string => `${(content.length / MEGABYTE).toFixed(1)} MB`;
console.log(`${name}, ${size(text)}`);
console.log(`first load         ${first.wall.toFixed(0)} ms (${first.cpu.toFixed(0)} ms of CPU)`);
console.log(`best of ${REPEATS} more     ${warm.toFixed(0)} ms, ${(warm / xml).toFixed(1)} times the XML parser alone`);
console.log(`copied to ${size(large)} ${enlarged.wall.toFixed(0)} ms (${enlarged.cpu.toFixed(0)} ms of CPU)`);
console.log(`peak memory        ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`);
if (first.wall >= LIMIT_MS) process.exitCode = 1;
