/** The ego's dimensions and limits, as its world reports them. */
export interface Vehicle {
  /** The box, in m. */
  readonly length: number;
  readonly width: number;
  readonly height: number;
  readonly wheelbase: number;
  /** m from the centre of the box back to the rear axle. */
  readonly rearAxle: number;
  /** rad at the front wheel of the equivalent bicycle. */
  readonly maxSteer: number;
  /** rad/s. */
  readonly maxSteerRate: number;
  /** m/s², both positive. */
  readonly maxAccel: number;
  readonly maxBrake: number;
}

/** A mid-size saloon: the embedded world's ego. */
export const SALOON: Vehicle = {
  length: 4.7,
  width: 1.9,
  height: 1.5,
  wheelbase: 2.85,
  rearAxle: 1.4,
  maxSteer: 0.6,
  maxSteerRate: 0.6,
  maxAccel: 3,
  maxBrake: 8,
};

/** What the tracking controller asks of the car. A world turns it into whatever its car takes. */
export interface Controls {
  /** rad at the front wheel of the equivalent bicycle, positive left. */
  steer: number;
  /** m/s² in the direction of the gear: negative brakes, and never starts the car the other way. */
  acceleration: number;
  reverse: boolean;
}
