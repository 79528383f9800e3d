// `npx tsx bench/carla-step.ts`: a step with 9 cars through Node, ZeroMQ and the bridge, beside the same batch, tick
// and snapshot straight from Python, in turns on one stand-in server. Fails above 1.5 times.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { CarlaWorld } from "../src/world/carla/carla-world.js";
import { onProvingGround, PROVING_GROUND } from "../src/world/carla/proving-ground.js";
import { wirePose } from "../src/world/carla/rows.js";
import { PYTHON, Rig } from "../test/stand-in/rig.js";
import { Procession } from "../test/world/procession.js";

const LIMIT = 1.5;
const ROUNDS = 7;
const STEPS = 1000;
const CARS = Array.from({ length: 9 }, (_, i) => onProvingGround(20 + 8 * i, i === 0 ? 0 : 5, 4));

async function throughBridge({ endpoint }: Rig): Promise<number[]> {
  const traffic = new Procession();
  for (const [i, car] of CARS.slice(1).entries()) traffic.add(`${i}`, "car", [4.7, 1.9], car);
  const world = new CarlaWorld({ endpoint });
  await world.start({ map: PROVING_GROUND, step: 0.05, actuation: "controls", ego: CARS[0]!, traffic });
  const durations: number[] = [];
  while (durations.length < STEPS) {
    const began = performance.now();
    await world.step({ controls: { steer: 0, acceleration: 0, reverse: false } });
    durations.push(performance.now() - began);
  }
  await world.close();
  return durations;
}

function direct({ port }: Rig): number[] {
  const cars = JSON.stringify(CARS.map((car) => [...wirePose(car), car.speed]));
  const args = [join(import.meta.dirname, "carla_direct.py"), `${port}`, `${STEPS}`, cars];
  return JSON.parse(execFileSync(PYTHON, args, { encoding: "utf8" }));
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

const rig = await new Rig().start();
try {
  const ratios: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const [bridged, bare] = [median(await throughBridge(rig)), median(direct(rig))];
    ratios.push(bridged / bare);
    console.log(`round ${round}: ${bridged.toFixed(3)} ms through the bridge, ${bare.toFixed(3)} ms direct`);
  }
  console.log(`median ratio ${median(ratios).toFixed(2)}, limit ${LIMIT}`);
  if (median(ratios) > LIMIT) process.exitCode = 1;
} finally {
  await rig.stop();
}
