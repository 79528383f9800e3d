/** A planner that stands, and says when the run has got going. */
export default () => ({
  plan({ time, ego: { x, y, heading } }) {
    if (time === 0.5) console.error("under way");
    return { trajectory: [{ time: 0, x, y, heading, curvature: 0, speed: 0, acceleration: 0 }] };
  },
});
