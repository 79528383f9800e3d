// Drives straight on, and misbehaves as `plannerOptions` tell it to.
import { appendFileSync, existsSync } from "node:fs";

let runsInThisModule = 0;

export default function createPlanner({ seed, options }) {
  if (options.log) appendFileSync(options.log, `${seed} ${process.pid}\n`);
  if (runsInThisModule++ > 0) throw new Error("the module was used before");
  if (options.act === "refuse") throw new Error("not today");
  // Holds the sweep at a known place for as long as a test needs.
  while (seed >= options.holdFrom && existsSync(options.hold)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  return {
    plan({ time, ego }) {
      if (time > 0.28) misbehave(options.act);
      const speed = options.speed ?? ego.speed;
      const point = (t) => {
        const [x, y] = [ego.x + speed * t * Math.cos(ego.heading), ego.y + speed * t * Math.sin(ego.heading)];
        return { time: t, x, y, heading: ego.heading, curvature: 0, speed, acceleration: 0 };
      };
      return { trajectory: [0, 1, 2].map(point) };
    },
  };
}

function misbehave(act) {
  if (act === "throw") throw new Error("<b>lost</b> & confused");
  if (act === "exit") process.exit(7);
  if (act === "print") console.log("chatter");
  while (act === "hang");
}
