// Drives straight on whatever is in its way, and draws what `plannerOptions` tell it to.
export default function createPlanner({ options }) {
  let here;
  return {
    plan({ time, ego }) {
      if (time >= options.killAt) process.kill(process.pid, "SIGKILL");
      const { x, y, heading, speed } = ego;
      here = { x, y };
      const point = (t) => {
        const ahead = { x: x + speed * t * Math.cos(heading), y: y + speed * t * Math.sin(heading) };
        return { time: t, ...ahead, heading, curvature: 0, speed, acceleration: 0 };
      };
      return { trajectory: [0, 1, 2].map(point), decision: options.word };
    },
    layers() {
      const { word = "fan" } = options;
      const lines = [-4, 4].map((side) => ({
        points: [here.x, here.y, here.x + 20, here.y + side],
        kind: word,
        label: word,
      }));
      const grid = {
        x: here.x + 5,
        y: here.y - 2,
        cellSize: 2,
        columns: 3,
        cells: Uint8Array.of(0, 90, 255, 255, 90, 0),
      };
      return [{ name: word, lines }, { name: "cost", grid }, ...(options.extraLayers ?? [])];
    },
  };
}
