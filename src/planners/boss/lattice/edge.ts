import type { Action } from "./actions.js";
import type { CellRange } from "./raster.js";
import { needsDense, stateAt } from "./state.js";

/** An action, laid out for a map of some width. Its range is that of its footprint, from the cell where it starts. */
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
  /** Pairs of a cell's offset and the width of the span that starts there. */
  readonly spans: number[] = [];
  /** Pairs of a cell's offset and the cost of the 2-D step into it. */
  readonly chain: number[] = [];

  /** `index` is its place among the edges that leave its layer. */
  constructor(
    readonly action: Action,
    readonly index: number,
    columns: number,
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
    for (const span of footprint.spans) this.spans.push((span.dy * columns + span.dx) | 0, span.width | 0);
    for (const link of chain) this.chain.push((link.dy * columns + link.dx) | 0, link.cost | 0);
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
