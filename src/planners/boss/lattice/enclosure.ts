import { alongArc } from "../../../geometry/arc.js";
import type { Bounds, Point } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { clamp, lerp, norm } from "../../../geometry/scalar.js";
import { NEVER } from "./cost.js";
import { CostMap, type Patch } from "./cost-map.js";
import type { Ground } from "./fine-search.js";
import { GridDistance } from "./grid-distance.js";
import { FORBIDDEN } from "./zone.js";

/**
 * Whether every way between two poses leads through a gap narrower than the car. The grid alone cannot tell, so each
 * such gap gets a wall across it. The middle of the car never comes within half its width of such a wall.
 */
export function isEnclosed({ car, map, contact }: Ground, bounds: Bounds, from: Pose, to: Pose): boolean {
  const width = Math.min(2 * car.side, car.front + car.back);
  const patches: Patch[] = [];
  for (const polygon of map.solids) {
    patches.push({ polygon, cost: FORBIDDEN });
    for (const corner of polygon) {
      // Leaving walls out is safe, and keeps crowded outlines from making millions.
      const gaps = new Map<number, Point>();
      contact.forEachEdge(corner.x, corner.y, width, (edge) => {
        const across = nearestOn(edge, corner);
        const [dx, dy] = [across.x - corner.x, across.y - corner.y];
        if (norm(dx, dy) < width) gaps.set(Math.round(4 * dx) * 64 + Math.round(4 * dy), across);
      });
      for (const across of gaps.values()) patches.push({ polygon: [corner, across], cost: FORBIDDEN });
    }
  }
  const walled = new CostMap(bounds);
  walled.replace([], patches);
  const [source, target] = [from, to].map((pose) => {
    const middle = alongArc(pose, 0, (car.front - car.back) / 2, { ...pose });
    return walled.grid.indexAt(middle.x, middle.y);
  });
  const distance = new GridDistance(walled, width / 2);
  distance.startFrom(source!, target!);
  return distance.at(target!) === NEVER;
}

function nearestOn([ax, ay, bx, by]: Float64Array, { x, y }: Point): Point {
  const [dx, dy] = [bx! - ax!, by! - ay!];
  const share = clamp(((x - ax!) * dx + (y - ay!) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return { x: lerp(ax!, bx!, share), y: lerp(ay!, by!, share) };
}
