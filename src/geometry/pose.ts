/** Metres and radians in OpenDRIVE's right-handed frame: heading 0 is +x, and positive turns left. */
export interface Pose {
  x: number;
  y: number;
  heading: number;
}

/** A pose with its height in m, which tells a bridge from the road under it. */
export interface Pose3 extends Pose {
  z: number;
}

/** A pose on a path, with the path's curvature in 1/m, positive left. */
export interface PathPoint extends Pose {
  curvature: number;
}
