// A planner of your own: it keeps its lane, two seconds behind whatever is ahead.
//   lanecraft run highway --map on-ramp --planner ./examples/cruise.js

/** @type {import("lanecraft").PlannerFactory} */
export default function cruise({ map, vehicle, desiredSpeed }) {
  const next = (waypoint) => map.front(waypoint, 1).find((ahead) => map.onRoute(ahead));
  let axle;

  return {
    plan({ ego, actors }) {
      // Follow the lane to the waypoint nearest the rear axle, and take a metre at a time from there.
      axle ??= map.locate({ ...ego, ...along(ego, -vehicle.rearAxle) });
      while (
        next(axle) &&
        distance(along(axle, vehicle.rearAxle), ego) > distance(along(next(axle), vehicle.rearAxle), ego)
      ) {
        axle = next(axle);
      }
      const lane = [axle];
      while (lane.length < 100 && next(lane.at(-1))) lane.push(next(lane.at(-1)));

      const blocked = lane.findIndex(
        (waypoint, metres) => metres > 3 && actors.some((actor) => distance(actor, waypoint) < 2),
      );
      const bend = Math.max(...lane.map(({ curvature }) => Math.abs(curvature)));
      const wanted = Math.min(
        desiredSpeed,
        Math.sqrt(2.5 / bend),
        blocked < 0 ? Infinity : Math.max(0, blocked - 10) / 2,
      );
      const acceleration = Math.max(-vehicle.maxBrake, Math.min(1.5, wanted - ego.speed));

      const trajectory = lane.slice(0, 30).map((waypoint, metres) => {
        const time = metres / Math.max(1, ego.speed);
        const { heading, curvature } = waypoint;
        const speed = Math.max(0, ego.speed + acceleration * time);
        return { time, ...along(waypoint, vehicle.rearAxle), heading, curvature, speed, acceleration };
      });
      return { trajectory, decision: blocked < 0 ? "cruise" : "follow" };
    },
  };
}

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const along = ({ x, y, heading }, metres) => ({ x: x + metres * Math.cos(heading), y: y + metres * Math.sin(heading) });
