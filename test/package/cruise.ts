// A user's planner, which .ci/package compiles against the installed package and then sweeps.
import type { PlannerFactory, Summary, TrajectoryPoint } from "lanecraft";

/** m between two points of the plan. */
const SPACING = 5;

const createPlanner: PlannerFactory = ({ map }) => ({
  plan({ ego }) {
    const trajectory: TrajectoryPoint[] = [];
    let waypoint = map.locate(ego);
    for (let i = 0; i < 10; i++) {
      const { x, y, heading, curvature } = waypoint;
      trajectory.push({ time: (i * SPACING) / ego.speed, x, y, heading, curvature, speed: ego.speed, acceleration: 0 });
      waypoint = map.front(waypoint, SPACING)[0] ?? waypoint;
    }
    return { trajectory };
  },
});

export default createPlanner;

// @ts-expect-error If the types came out as `any`, this would compile.
export const status: Summary["status"] = "unheard of";
