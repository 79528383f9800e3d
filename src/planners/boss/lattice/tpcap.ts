import { InputError } from "../../../base/errors.js";
import { MEGABYTE, readInputFile } from "../../../base/input-file.js";
import { decodeText, lineAt, parseDecimal, printable, quoted } from "../../../base/text.js";
import type { Polygon } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { distanceBetween } from "./path.js";

/** A case of the Trajectory Planning Competition for Automated Parking. Poses are of the rear axle. */
export interface ParkingCase {
  readonly start: Pose;
  readonly goal: Pose;
  readonly obstacles: readonly Polygon[];
}

/** Its wheelbase is 2.8 m, and it overhangs by 0.96 m in front and 0.929 m behind. */
export const TPCAP_CAR: Vehicle = {
  length: 4.689,
  width: 1.942,
  height: 1.5,
  wheelbase: 2.8,
  rearAxle: 4.689 / 2 - 0.929,
  maxSteer: 0.75,
  maxSteerRate: 0.5,
  maxAccel: 1,
  maxBrake: 1,
};

const MAX_BYTES = 4 * MEGABYTE;
/** m from start to goal. */
export const MAX_DISTANCE = 300;
/** Beyond this, a number's last digit is worth more than a tenth of a millimetre. */
const MAX_VALUE = 1e11;
const HEAD = 7;
const LAYOUT =
  "A case is start x, y, heading; goal x, y, heading; the number of obstacles; the number of corners of each; " +
  "and then x, y of every corner.";

export function readCase(path: string): ParkingCase {
  const source = printable(path);
  return parseCase(decodeText(readInputFile(path, MAX_BYTES), source), source);
}

export function parseCase(text: string, source: string): ParkingCase {
  const values = readNumbers(text, source);
  const refuse = (problem: string): never => {
    throw new InputError(`${source}: ${problem}. ${LAYOUT}`);
  };
  const count = (index: number, what: string, least: number): number => {
    const value = values[index] ?? refuse(`ends after ${values.length} numbers, before ${what}`);
    if (Number.isInteger(value) && value >= least) return value;
    return refuse(`number ${index + 1}, ${what}, is ${value}, but must be a whole number of at least ${least}`);
  };
  const sizes: number[] = [];
  for (let i = 0, total = count(HEAD - 1, "the number of obstacles", 0); i < total; i++) {
    sizes.push(count(HEAD + i, `the number of corners of obstacle ${i + 1}`, 3));
  }
  const needed = sizes.reduce((sum, size) => sum + 2 * size, HEAD + sizes.length);
  if (values.length !== needed) refuse(`holds ${values.length} numbers, but its counts call for ${needed}`);
  let next = HEAD + sizes.length;
  const obstacles = sizes.map((length) => Array.from({ length }, () => ({ x: values[next++]!, y: values[next++]! })));
  const poseAt = (i: number): Pose => ({ x: values[i]!, y: values[i + 1]!, heading: values[i + 2]! });
  const [start, goal] = [poseAt(0), poseAt(3)];
  const distance = distanceBetween(start, goal);
  if (distance > MAX_DISTANCE) {
    throw new InputError(
      `${source}: the goal is ${Math.ceil(distance)} m from the start. The limit is ${MAX_DISTANCE} m.`,
    );
  }
  return { start, goal, obstacles };
}

/** One row, one column or several rows. Where semicolons or tabs part the cells, a comma is a decimal point. */
function readNumbers(text: string, source: string): number[] {
  const body = text.replace(/\r\n?/g, "\n").replace(/^"?sep=.*|^#[ \t].*/gim, "");
  const separator = [";", "\t"].find((mark) => new RegExp(`[\\d"] *${mark} *[-+−"\\d.]`).test(body)) ?? ",";
  const values: number[] = [];
  let offset = 0;
  for (const line of body.split("\n")) {
    const cells = line.split(line.includes(separator) ? separator : /(?<=\S) +(?=\S)/).map(bare);
    while (cells.at(-1) === "") cells.pop();
    for (const cell of cells) {
      const value = parseDecimal(cell.replace(",", ".").replace("−", "-"));
      if (value === undefined || Math.abs(value) > MAX_VALUE) {
        const wanted = value === undefined ? "a number such as -1.25" : `within ±${MAX_VALUE.toExponential()}`;
        const place = `${source}:${lineAt(body, offset)}: number ${values.length + 1}`;
        throw new InputError(`${place} is ${cell === "" ? "empty" : quoted(cell)}, but must be ${wanted}. ${LAYOUT}`);
      }
      values.push(value);
    }
    offset += line.length + 1;
  }
  return values;
}

const bare = (cell: string): string =>
  cell
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .trim();
