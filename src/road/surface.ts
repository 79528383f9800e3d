import Flatbush from "flatbush";
import { clamp, lerp, norm } from "../geometry/scalar.js";
import { emptyLanePoint, type Lane, type RoadNetwork } from "../opendrive/network.js";

/** m. Nothing further from the road is told apart. */
const REACH = 5;
/** m above or below a lane within which a point is at its level. */
const SAME_LEVEL = 2;
/** m of reference line. Quadrilaterals of 0.25 m follow an edge of 3 m radius to within a centimetre. */
const PATCH_LENGTH = 8;
const QUADS_PER_PATCH = 32;
/** A rung across the lane is x, y, z of its inner end and then of its outer. */
export const OUTER = 3;
export const RUNG = 6;

/** Where cars may be: the union of the drivable lanes. Only the parts that are asked about are ever outlined. */
export class RoadSurface {
  readonly #network: RoadNetwork;
  #patches: Patch[] = [];
  #index: Flatbush | undefined;

  constructor(network: RoadNetwork) {
    this.#network = network;
  }

  /** 0 on a drivable lane within 2 m of that height. Otherwise the distance in plan to the nearest such, up to 5 m. */
  distanceOutside(x: number, y: number, z: number): number {
    if (this.#network.lanes.length === 0) return REACH;
    this.#index ??= this.#buildIndex();
    let nearest = REACH;
    // The patches that may hold the point come first, and on the road they are all that is needed.
    for (const i of this.#index.search(x, y, x, y)) nearest = this.#patches[i]!.distance(x, y, z, nearest);
    if (nearest === 0) return 0;
    for (const i of this.#index.search(x - nearest, y - nearest, x + nearest, y + nearest)) {
      nearest = this.#patches[i]!.distance(x, y, z, nearest);
    }
    return nearest;
  }

  /** Short stretches of lane that may reach into a rectangle, each as rungs: x, y, z of the inner end, then the outer. */
  outlinesWithin(minX: number, minY: number, maxX: number, maxY: number): (readonly number[])[] {
    if (this.#network.lanes.length === 0) return [];
    this.#index ??= this.#buildIndex();
    return this.#index.search(minX, minY, maxX, maxY).map((i) => this.#patches[i]!.rungs);
  }

  #buildIndex(): Flatbush {
    this.#patches = this.#network.lanes.flatMap((lane) => {
      const { start, end } = lane.section;
      const count = Math.max(1, Math.ceil((end - start) / PATCH_LENGTH));
      return Array.from(
        { length: count },
        (_, i) => new Patch(lane, lerp(start, end, i / count), lerp(start, end, (i + 1) / count)),
      );
    });
    const index = new Flatbush(this.#patches.length);
    for (const { minX, minY, maxX, maxY } of this.#patches) index.add(minX, minY, maxX, maxY);
    index.finish();
    return index;
  }
}

const edge = emptyLanePoint();

/** A short stretch of one lane. */
class Patch {
  /** Generous until the patch is outlined, and tight from then on. */
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  #rungs: number[] | undefined;

  constructor(
    private readonly lane: Lane,
    private readonly start: number,
    private readonly end: number,
  ) {
    // Between three rungs, an edge strays by far less than half the patch's length.
    this.#outline(2, PATCH_LENGTH / 2);
  }

  get rungs(): number[] {
    this.#rungs ??= this.#outline(QUADS_PER_PATCH, 0);
    return this.#rungs;
  }

  /** The distance to this patch, or `nearest` if that is less. */
  distance(x: number, y: number, z: number, nearest: number): number {
    if (norm(x - clamp(x, this.minX, this.maxX), y - clamp(y, this.minY, this.maxY)) >= nearest) return nearest;
    const rungs = this.rungs;
    let least = nearest;
    for (let a = 0; a < QUADS_PER_PATCH * RUNG && least > 0; a += RUNG) {
      const b = a + RUNG;
      if (isPoint(rungs, a) && isPoint(rungs, b)) continue;
      const height = lerp(rungs[a + 2]!, rungs[a + OUTER + 2]!, fractionAlong(rungs, a, a + OUTER, x, y));
      if (Math.abs(z - height) > SAME_LEVEL) continue;
      const crossings =
        crosses(rungs, a, b, x, y) +
        crosses(rungs, a, a + OUTER, x, y) +
        crosses(rungs, b, b + OUTER, x, y) +
        crosses(rungs, a + OUTER, b + OUTER, x, y);
      if (crossings % 2 === 1) return 0;
      least = Math.min(
        least,
        sideDistance(rungs, a, b, x, y),
        sideDistance(rungs, a, a + OUTER, x, y),
        sideDistance(rungs, b, b + OUTER, x, y),
        sideDistance(rungs, a + OUTER, b + OUTER, x, y),
      );
    }
    return least;
  }

  /** Evenly spaced rungs. The bounds become theirs, widened by `margin`. */
  #outline(quads: number, margin: number): number[] {
    const rungs: number[] = [];
    for (let i = 0; i <= quads; i++) {
      const s = lerp(this.start, this.end, i / quads);
      this.lane.innerEdgeAt(s, edge);
      rungs.push(edge.x, edge.y, edge.z);
      if (this.lane.widthAt(s) > 0) this.lane.outerEdgeAt(s, edge);
      rungs.push(edge.x, edge.y, edge.z);
    }
    const xs = rungs.filter((_, i) => i % OUTER === 0);
    const ys = rungs.filter((_, i) => i % OUTER === 1);
    this.minX = Math.min(...xs) - margin;
    this.minY = Math.min(...ys) - margin;
    this.maxX = Math.max(...xs) + margin;
    this.maxY = Math.max(...ys) + margin;
    return rungs;
  }
}

/** Whether the lane has no width at this rung. */
function isPoint(rungs: number[], at: number): boolean {
  return rungs[at] === rungs[at + OUTER] && rungs[at + 1] === rungs[at + OUTER + 1];
}

/** How far along the side from corner `p` to corner `q` its point nearest to (x, y) lies, from 0 to 1. */
function fractionAlong(rungs: number[], p: number, q: number, x: number, y: number): number {
  const dx = rungs[q]! - rungs[p]!;
  const dy = rungs[q + 1]! - rungs[p + 1]!;
  const squared = dx * dx + dy * dy;
  return squared === 0 ? 0 : clamp(((x - rungs[p]!) * dx + (y - rungs[p + 1]!) * dy) / squared, 0, 1);
}

function sideDistance(rungs: number[], p: number, q: number, x: number, y: number): number {
  const along = fractionAlong(rungs, p, q, x, y);
  return norm(x - lerp(rungs[p]!, rungs[q]!, along), y - lerp(rungs[p + 1]!, rungs[q + 1]!, along));
}

/** 1 if a ray from (x, y) towards +x crosses the side, else 0. */
function crosses(rungs: number[], p: number, q: number, x: number, y: number): number {
  const py = rungs[p + 1]!;
  const qy = rungs[q + 1]!;
  return py > y !== qy > y && x < lerp(rungs[p]!, rungs[q]!, (y - py) / (qy - py)) ? 1 : 0;
}
