import type { Side } from "../opendrive/network.js";
import type { GraphLane } from "../road/graph-lane.js";
import type { LaneView } from "./lane-view.js";
import type { RunEvent } from "./observer.js";
import type { Samples } from "./samples.js";

/** m sideways per m along, above which the ego is moving across its lane. */
const DRIFT = 0.003;
/** m in a step below which the slope cannot be told, and is taken to be as it was. */
const CRAWL = 0.005;
/** Steps after which a drift that has crossed no line is lane keeping, however it goes on. */
const LONGEST_DRIFT = 2400;

/**
 * Tells lane changes from lane keeping by the ego's motion alone. A change is an unbroken drift to one side in which
 * the centre of the box crosses a line. Until it does, the drift's samples are held back: they are induced braking if
 * it crosses, and path error if it does not.
 */
export class LaneChanges {
  count = 0;
  /** s at which the ego was first wholly in a lane that it had changed to, on each side. */
  readonly completed: Partial<Record<Side, number>> = {};
  readonly #pathError: Samples;
  readonly #inducedBrake: Samples;
  readonly #heldErrors: number[] = [];
  readonly #heldBrakes: number[] = [];
  #lane: GraphLane | undefined;
  #station = 0.5;
  #offset = 0.5;
  #drift: Side | undefined;
  #crossed = false;
  #entering: Side | undefined;

  constructor(pathError: Samples, inducedBrake: Samples) {
    this.#pathError = pathError;
    this.#inducedBrake = inducedBrake;
  }

  update(time: number, view: LaneView, events: RunEvent[]): void {
    const { station, offset } = view.axle;
    const lane = view.ego && view.position.lane;
    const crossing = lane === this.#lane ? undefined : sideOf(lane, this.#lane, view.position.station);
    if (crossing) {
      events.push({ time, kind: "lane-change", text: `changed to the lane on the ${crossing}` });
      this.#cross(crossing);
    } else if (lane !== this.#lane) {
      this.#settle();
    } else if (station - this.#station > CRAWL) {
      this.#follow((offset - this.#offset) / (station - this.#station), offset);
    }
    this.#lane = lane;
    this.#station = station;
    this.#offset = offset;
    if (this.#entering && view.withinOneLane) {
      this.completed[this.#entering] ??= time;
      this.#entering = undefined;
    }
    if (lane) this.#sample(view, lane);
    else if (view.offsetElsewhere !== undefined) this.#pathError.add(view.offsetElsewhere);
  }

  /** A drift towards another lane that the end of the run cuts short may have been a change, and gives no samples. */
  finish(): void {
    if (!this.#drift || !this.#lane?.neighbour(this.#drift, this.#station)) this.#settle();
  }

  /** Ends the drift that is under way. */
  #settle(): void {
    for (const error of this.#heldErrors) this.#pathError.add(error);
    this.#heldErrors.length = this.#heldBrakes.length = 0;
    this.#drift = undefined;
    this.#crossed = false;
  }

  #cross(side: Side): void {
    if (this.#drift !== side) this.#settle();
    for (const brake of this.#heldBrakes) this.#inducedBrake.add(brake);
    this.#heldErrors.length = this.#heldBrakes.length = 0;
    this.count++;
    this.#drift = side;
    this.#crossed = true;
    // Going back before the box was across is not an arrival in a new lane.
    this.#entering = this.#entering && this.#entering !== side ? undefined : side;
  }

  #follow(slope: number, offset: number): void {
    const drift = slope > DRIFT ? "left" : slope < -DRIFT ? "right" : undefined;
    const pastCentre = this.#crossed && slope * offset > 0;
    if (drift === this.#drift && !pastCentre && this.#heldErrors.length < LONGEST_DRIFT) return;
    this.#settle();
    this.#drift = drift;
  }

  #sample(view: LaneView, lane: GraphLane): void {
    const { station, offset } = view.axle;
    const error = view.offsetElsewhere ?? Math.abs(offset) * lane.foreshorteningAt(station);
    if (this.#crossed) {
      this.#inducedBrake.add(view.followerBrake(lane));
    } else if (this.#drift) {
      this.#heldErrors.push(error);
      this.#heldBrakes.push(view.followerBrake(lane.neighbour(this.#drift, station)));
    } else {
      this.#pathError.add(error);
    }
  }
}

function sideOf(lane: GraphLane | undefined, of: GraphLane | undefined, station: number): Side | undefined {
  if (!lane || !of) return undefined;
  return of.neighbour("left", station) === lane
    ? "left"
    : of.neighbour("right", station) === lane
      ? "right"
      : undefined;
}
