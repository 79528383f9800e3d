import type { Grid } from "../../geometry/grid.js";
import type { Layer, LayerGrid, LayerLine } from "../planner.js";
import { Configuration } from "./configuration.js";
import type { Grids } from "./grids.js";
import type { Path } from "./path.js";
import type { Replanner } from "./replanner.js";
import { INTERVALS } from "./settings.js";
import { EDGE_KINDS, type Tree } from "./tree.js";

/** A picture keeps every other cell each way, and no more edges than this. */
const STRIDE = 2;
const MAX_EDGES = 1500;

/** Pictures of the last search. */
export function drawLayers({ grids, search }: Replanner, path: Path | undefined): Layer[] {
  const { moving } = grids;
  // The sooner a cell is occupied, the darker.
  const soonest = (i: number): number => {
    const bits = moving.cells[i]!;
    return bits === 0 ? 0 : 40 + (215 * (Math.clz32(bits & -bits) + 1)) / INTERVALS;
  };
  return [
    { name: "static grid", grid: staticGrid(grids) },
    { name: "dynamic grids", ...(grids.hasMoving && { grid: picture(moving, soonest) }) },
    { name: "search tree", lines: treeLines(search.tree) },
    { name: "solution", lines: path ? solutionLines(path) : [] },
  ];
}

/** Darkest where the car may not be, and fading with the distance from there. */
function staticGrid({ road, obstacles, hasObstacles }: Grids): LayerGrid {
  const { field } = road;
  return picture(field, (i) => {
    if (field.cells[i] === 0) return 0;
    const x = field.centreX(i);
    const y = field.centreY(i);
    const cell = hasObstacles ? obstacles.indexAt(x, y) : -1;
    const obstacle = cell < 0 ? 0 : 1 - obstacles.cells[cell]! / obstacles.reach;
    return 255 * Math.max(obstacle, 1 - field.cells[i]! / field.reach);
  });
}

function picture(grid: Grid<Float32Array | Int32Array>, shade: (index: number) => number): LayerGrid {
  const columns = Math.floor(grid.columns / STRIDE);
  const cells = new Uint8Array(columns * Math.floor(grid.rows / STRIDE));
  for (let i = 0; i < cells.length; i++) {
    cells[i] = shade(STRIDE * (Math.floor(i / columns) * grid.columns + (i % columns)));
  }
  return { x: grid.x, y: grid.y, cellSize: STRIDE * grid.cellSize, columns, cells };
}

function treeLines(tree: Tree): LayerLine[] {
  const at = new Configuration();
  const end = new Configuration();
  const lines: LayerLine[] = [];
  for (let node = 1; node < Math.min(tree.size, MAX_EDGES); node++) {
    const { x, y, curvature } = tree.read(tree.parent(node), at);
    tree.read(node, end);
    at.advance(tree.length(node) / 2, (curvature + end.curvature) / 2);
    const kind = tree.length(node) < 0 ? "reverse" : EDGE_KINDS[tree.kind(node)]!;
    lines.push({ points: [x, y, at.x, at.y, end.x, end.y], kind });
  }
  return lines;
}

/** One line for each run of arcs of a kind. */
function solutionLines({ samples }: Path): LayerLine[] {
  const lines: { points: number[]; kind: string }[] = [];
  for (let i = 1; i < samples.length; i++) {
    const { at, arc } = samples[i]!;
    const kind = arc.length < 0 ? "reverse" : EDGE_KINDS[arc.kind]!;
    if (lines.at(-1)?.kind !== kind) lines.push({ points: [samples[i - 1]!.at.x, samples[i - 1]!.at.y], kind });
    lines.at(-1)!.points.push(at.x, at.y);
  }
  return lines;
}
