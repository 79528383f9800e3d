import { markupText } from "../../../base/markup.js";
import { Frame } from "../../../geometry/frame.js";
import { boundsOf, type Point } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { type Car, carOutline } from "./car.js";
import type { Waypoint } from "./path.js";
import type { ParkingCase } from "./tpcap.js";

/** px. */
const WIDTH = 960;
const TALLEST = 760;
const HEADER = 64;
/** m shown round the car's way. */
const MARGIN = 4;
/** Waypoints between two outlines of the car. */
const OUTLINE_EVERY = 8;
const COLOURS = { start: "#009e73", goal: "#d55e00", forward: "#0072b2", reverse: "#cc79a7", obstacle: "#9aa1a9" };

/** An SVG of a case, with the path of the rear axle and the ground that the car sweeps. */
export function drawParking(car: Car, problem: ParkingCase, path: readonly Waypoint[], caption: string): string {
  const outline = (pose: Pose): readonly Point[] => carOutline(car, pose, 0);
  const { minX, minY, maxX, maxY } = boundsOf([problem.start, problem.goal, ...path].flatMap(outline), MARGIN);
  const scale = Math.min(WIDTH / (maxX - minX), TALLEST / (maxY - minY));
  const height = Math.ceil(scale * (maxY - minY));
  // Coordinates can be too large for the single precision of viewers, so they are turned into pixels here.
  const frame = new Frame({ x: (minX + maxX) / 2, y: maxY, heading: 0 });
  const shape = (tag: string, points: readonly Point[], style = ""): string => {
    const pixels = points
      .map((point) => frame.localPoint(point))
      .map(({ x, y }) => `${(WIDTH / 2 + scale * x).toFixed(1)},${(HEADER - scale * y).toFixed(1)}`);
    return `<${tag} points="${pixels.join(" ")}"${style && ` ${style}`}/>`;
  };
  const colourOf = ({ direction }: Waypoint): string => (direction > 0 ? COLOURS.forward : COLOURS.reverse);
  const legs = legsOf(path);
  const swept = legs.flatMap((leg) => leg.filter((_, i) => i % OUTLINE_EVERY === 0));
  const end = (pose: Pose, colour: string): string => {
    const [frontLeft, , , frontRight] = outline(pose);
    const nose = new Frame(pose).worldPoint({ x: car.front - car.side, y: 0 });
    const style = `stroke="${colour}" stroke-width="2" fill="${colour}" fill-opacity="0.15"`;
    return shape("polygon", outline(pose), style) + shape("polygon", [frontLeft!, nose, frontRight!], style);
  };
  const bar = Math.max(1, 10 ** Math.floor(Math.log10(WIDTH / scale / 5)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEADER + height}" font-family="sans-serif" font-size="14">`,
    `<rect width="100%" height="100%" fill="#f6f7f8"/>`,
    `<g fill="${COLOURS.obstacle}">${problem.obstacles.map((polygon) => shape("polygon", polygon)).join("")}</g>`,
    `<g fill="none" stroke-opacity="0.3">`,
    ...swept.map((pose) => shape("polygon", outline(pose), `stroke="${colourOf(pose)}"`)),
    `</g>`,
    end(problem.start, COLOURS.start),
    end(problem.goal, COLOURS.goal),
    ...legs.map((leg) => shape("polyline", leg, `fill="none" stroke-width="2.5" stroke="${colourOf(leg[0]!)}"`)),
    `<rect width="100%" height="${HEADER}" fill="#fff"/>`,
    `<text x="16" y="26" font-size="17">${markupText(caption)}</text>`,
    ...Object.entries(COLOURS).map(
      ([name, colour], i) =>
        `<rect x="${16 + 100 * i}" y="39" width="12" height="12" fill="${colour}"/><text x="${33 + 100 * i}" y="50">${name}</text>`,
    ),
    `<path d="M${WIDTH - 16} 46h${(-bar * scale).toFixed(1)}" stroke="#000" stroke-width="2"/>`,
    `<text x="${(WIDTH - 24 - bar * scale).toFixed(1)}" y="50" text-anchor="end">${bar} m</text>`,
    "</svg>\n",
  ].join("\n");
}

function legsOf(path: readonly Waypoint[]): Waypoint[][] {
  const legs: Waypoint[][] = [];
  for (const [i, point] of path.entries()) {
    if (point.direction !== path[i - 1]?.direction) legs.push([]);
    legs.at(-1)!.push(point);
  }
  return legs;
}
