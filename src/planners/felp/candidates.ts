import { emptyPoint } from "../../vehicle/trajectory.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Layer, LayerLine } from "../planner.js";
import type { Lattice } from "./lattice.js";
import { collides, type LatticeNode } from "./node.js";
import type { Rollout } from "./rollout.js";
import { placeOn } from "./trajectory.js";

const SEGMENTS = 8;
const point = emptyPoint();

/** The edges of the plan ending in `best` and those that lost to it, each with its cost or with why it was dropped. */
export function candidateLayer(lattice: Lattice, rollout: Rollout, best: LatticeNode, vehicle: Vehicle): Layer {
  const chosen = best.backtrace();
  const lines: LayerLine[] = [];
  for (const node of lattice.nodes.slice(1, lattice.size)) {
    // The search may never have needed the other first edges, but they are the ones a reader asks about.
    if (node.outcome === "pending" && node.depth === 1) rollout.simulate(node);
    if (node.outcome === "pending") continue;
    const start = node.parent!.endStation;
    const end = node.outcome === "refused" ? node.endStation : node.station;
    const points: number[] = [];
    for (let i = 0; i <= SEGMENTS; i++) {
      placeOn(node, start + ((end - start) * i) / SEGMENTS, vehicle, point);
      points.push(point.x, point.y);
    }
    const flaw = node.outcome === "refused" ? "refused" : collides(node) ? "collides" : undefined;
    const kind = flaw ?? (chosen.includes(node) ? "chosen" : "costlier");
    const name = node.action === undefined ? node.move : `${node.move} at ${node.action} m/s²`;
    lines.push({ points, kind, label: `${name}: ${flaw ?? node.cost.toFixed(2)}` });
  }
  return { name: "candidates", lines };
}
