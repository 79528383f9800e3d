import type { Action } from "./actions.js";
import type { CellRange } from "./raster.js";
import { LAYERS, needsDense, stateAt } from "./state.js";

/** An action, laid out for the search. Its range is that of its footprint, from the cell where it starts. */
export class Edge implements CellRange {
  // These start as whole numbers and `| 0` keeps them so, which lets the compiled search read them unboxed.
  readonly dx: number = 0;
  readonly dy: number = 0;
  readonly left: number = 0;
  readonly right: number = 0;
  readonly bottom: number = 0;
  readonly top: number = 0;
  /** The state it ends in, less the state it starts from. */
  readonly stride: number = 0;
  /** On free ground. */
  readonly cost: number = 0;
  readonly startsDense: boolean;
  readonly endsDense: boolean;
  /** Where its spans start in `EdgeSet.cells`, where its links follow them, and where those end. */
  readonly firstSpan: number = 0;
  readonly firstLink: number = 0;
  readonly end: number = 0;

  /** `index` is its place among the edges that leave its layer. It adds its spans and links to `cells`. */
  constructor(
    readonly action: Action,
    readonly index: number,
    cells: number[],
  ) {
    const { from, to, dx, dy, cost, footprint, chain } = action;
    this.dx = dx | 0;
    this.dy = dy | 0;
    this.left = footprint.left | 0;
    this.right = footprint.right | 0;
    this.bottom = footprint.bottom | 0;
    this.top = footprint.top | 0;
    this.stride = stateAt(dx, dy, to - from);
    this.cost = cost | 0;
    this.startsDense = needsDense(from);
    this.endsDense = needsDense(to);
    this.firstSpan = cells.length;
    for (const span of footprint.spans) cells.push(span.dy, span.dx, span.width);
    this.firstLink = cells.length;
    for (const link of chain) cells.push(link.dy, link.dx, link.cost);
    this.end = cells.length;
  }

  /** Whether the footprint's range meets another, for the edge that starts in a cell. */
  crosses(column: number, row: number, range: CellRange): boolean {
    return (
      column + this.left <= range.right &&
      column + this.right >= range.left &&
      row + this.bottom <= range.top &&
      row + this.top >= range.bottom
    );
  }
}

/** All edges of an action set. They fit any map. */
export class EdgeSet {
  /** By layer. */
  readonly leaving: Edge[][] = Array.from({ length: LAYERS }, () => []);
  readonly entering: Edge[][] = Array.from({ length: LAYERS }, () => []);
  /** Those of `entering` that start from one of the 16 coarse headings. */
  readonly enteringFromCoarse: Edge[][];
  /** Triples of dy, dx, and the width of the span that starts in that cell or the cost of the 2-D step into it. */
  readonly cells: Int16Array;
  /** Cells that an edge goes at most, along either axis. */
  readonly reach: number;

  constructor(actions: readonly Action[]) {
    const cells: number[] = [];
    for (const action of actions) {
      const edge = new Edge(action, this.leaving[action.from]!.length, cells);
      this.leaving[action.from]!.push(edge);
      this.entering[action.to]!.push(edge);
    }
    this.enteringFromCoarse = this.entering.map((edges) => edges.filter((edge) => !edge.startsDense));
    this.cells = Int16Array.from(cells);
    this.reach = Math.max(...actions.map(({ dx }) => dx));
  }
}
