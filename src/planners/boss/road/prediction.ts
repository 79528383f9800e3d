import { wrapAngle } from "../../../geometry/angle.js";
import { followClothoid } from "../../../geometry/clothoid.js";
import type { Actor } from "../../../vehicle/actor.js";
import { emptyPoint, sampleTrajectory, type Trajectory, type TrajectoryPoint } from "../../../vehicle/trajectory.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { emptyState, rearAxleOf } from "../generator/motion.js";
import {
  accelerationResponse,
  curvatureResponse,
  LATENCY,
  modelOf,
  type VehicleModel,
  type VehicleState,
} from "../generator/vehicle-model.js";

/** m and rad. A car this near to its trajectory is left to the controller, and planned for as if it were on it. */
const TRACKED_OFFSET = 0.25;
const TRACKED_HEADING = 0.08;

/** Section 5.2: the state that the car will have reached, on its last trajectory, when a new one takes effect. */
export class LatencyPrediction {
  /** The car as it is now, with the acceleration that it is under. */
  readonly now: TrajectoryPoint = emptyPoint();
  /** Its rear axle, `LATENCY` s later. */
  readonly state: VehicleState = emptyState();
  readonly #vehicle: Vehicle;
  readonly #model: VehicleModel;
  readonly #expected = emptyPoint();
  readonly #commanded = emptyPoint();

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
    this.#model = modelOf(vehicle);
  }

  /** `last` was planned `age` s ago. */
  update(ego: Readonly<Actor>, last: Trajectory | undefined, age: number): void {
    const { now, state } = this;
    const trajectory = last ?? [{ ...emptyPoint(), ...ego }];
    const expected = sampleTrajectory(trajectory, age, this.#expected);
    const commanded = sampleTrajectory(trajectory, age + LATENCY, this.#commanded);
    this.#place(ego, expected);
    const speed = Math.max(0, ego.speed);
    const command = commanded.speed > 0 ? Math.max(0, speed + commanded.speed - expected.speed) : 0;
    const acceleration = accelerationResponse(this.#model, speed, command, LATENCY);
    now.x = state.x + this.#vehicle.rearAxle * Math.cos(state.heading);
    now.y = state.y + this.#vehicle.rearAxle * Math.sin(state.heading);
    now.heading = wrapAngle(state.heading);
    now.curvature = expected.curvature;
    now.speed = speed;
    now.acceleration = acceleration;

    state.curvature = curvatureResponse(this.#model, now.curvature, commanded.curvature, LATENCY);
    state.speed = Math.max(0, speed + acceleration * LATENCY);
    followClothoid(state, (now.curvature + state.curvature) / 2, 0, ((speed + state.speed) / 2) * LATENCY, state);
  }

  /** Puts the state on the trajectory, abreast of the car, or on the car itself if that has strayed. */
  #place(ego: Readonly<Actor>, expected: TrajectoryPoint): void {
    const actual = rearAxleOf(ego, this.#vehicle);
    const planned = rearAxleOf(expected, this.#vehicle);
    const cos = Math.cos(planned.heading);
    const sin = Math.sin(planned.heading);
    const ahead = (actual.x - planned.x) * cos + (actual.y - planned.y) * sin;
    const aside = (actual.y - planned.y) * cos - (actual.x - planned.x) * sin;
    followClothoid(planned, expected.curvature, 0, ahead, planned);
    const tracked =
      Math.abs(aside) < TRACKED_OFFSET && Math.abs(wrapAngle(actual.heading - planned.heading)) < TRACKED_HEADING;
    Object.assign(this.state, tracked ? planned : actual);
  }
}
