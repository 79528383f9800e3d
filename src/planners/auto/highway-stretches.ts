import { emptyReferencePoint, type ReferencePath, type ReferencePoint } from "../../road/town/reference-path.js";

/** The stations between which a path is on a highway. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** m/s: just under 70 km/h. */
const LEAST_LIMIT = 19.4;
/** 1/m. A way through a junction that bends more is a turning, not a ramp. */
const RAMP_CURVATURE = 1 / 60;
/** m. A shorter stretch is not worth two handovers. */
const LEAST_LENGTH = 300;
const STRIDE = 5;

/** A highway is a fast road on which nobody has to pass in the face of oncoming traffic, with its ramps. */
export function highwayStretches(path: ReferencePath): Stretch[] {
  const stretches: Stretch[] = [];
  const point = emptyReferencePoint();
  let from = 0;
  for (let station = 0; station < path.length + STRIDE; station += STRIDE) {
    if (station < path.length && isHighway(path.pointAt(station, point))) continue;
    if (station - from >= LEAST_LENGTH) stretches.push({ from, to: station });
    from = station + STRIDE;
  }
  return stretches;
}

function isHighway({ speedLimit, passingLane, oppositeLane, inJunction, curvature }: ReferencePoint): boolean {
  return (
    speedLimit >= LEAST_LIMIT && (inJunction ? Math.abs(curvature) < RAMP_CURVATURE : passingLane !== oppositeLane)
  );
}
