// `npx tsx bench/carla-step.ts`: a step with 9 cars through Node, ZeroMQ and the bridge, beside the same batch, tick
// and snapshot straight from Python. Each has a stand-in server, and they take short turns, so that a change in the
// machine's speed meets both. Fails above 1.5 times.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CarlaWorld } from "../src/world/carla/carla-world.js";
import { onProvingGround, PROVING_GROUND } from "../src/world/carla/proving-ground.js";
import { wirePose } from "../src/world/carla/rows.js";
import { PYTHON, Rig } from "../test/stand-in/rig.js";
import { Procession } from "../test/world/procession.js";

const LIMIT = 1.5;
const ROUNDS = 7;
const TURNS = 10;
const STEPS_A_TURN = 100;
const CARS = Array.from({ length: 9 }, (_, i) => onProvingGround(20 + 8 * i, i === 0 ? 0 : 5, 4));

interface Side {
  /** Resolves with the ms of each step. */
  turn(): Promise<number[]>;
  close(): Promise<unknown>;
}

async function throughBridge({ endpoint }: Rig): Promise<Side> {
  const traffic = new Procession();
  for (const [i, car] of CARS.slice(1).entries()) traffic.add(`${i}`, "car", [4.7, 1.9], car);
  const world = new CarlaWorld({ endpoint });
  await world.start({ map: PROVING_GROUND, step: 0.05, actuation: "controls", ego: CARS[0]!, traffic });
  return {
    async turn() {
      const durations: number[] = [];
      while (durations.length < STEPS_A_TURN) {
        const began = performance.now();
        await world.step({ controls: { steer: 0, acceleration: 0, reverse: false } });
        durations.push(performance.now() - began);
      }
      return durations;
    },
    close: () => world.close(),
  };
}

function direct({ port }: Rig): Side {
  const cars = JSON.stringify(CARS.map((car) => [...wirePose(car), car.speed]));
  const args = [join(import.meta.dirname, "carla_direct.py"), `${port}`, cars];
  const python = spawn(PYTHON, args, { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(python.stdout)[Symbol.asyncIterator]();
  return {
    async turn() {
      python.stdin.write(`${STEPS_A_TURN}\n`);
      return JSON.parse((await lines.next()).value);
    },
    close() {
      python.stdin.end();
      return once(python, "exit");
    },
  };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

const [ours, theirs] = [new Rig(), new Rig()];
try {
  await Promise.all([ours.start(), theirs.start()]);
  // It gives the baseline's server the same road.
  await (await throughBridge(theirs)).close();
  const ratios: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const sides = [await throughBridge(ours), direct(theirs)];
    const durations: number[][] = [[], []];
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [i, side] of sides.entries()) durations[i]!.push(...(await side.turn()));
    }
    for (const side of sides) await side.close();
    const [bridged, bare] = durations.map(median) as [number, number];
    ratios.push(bridged / bare);
    console.log(`round ${round}: ${bridged.toFixed(3)} ms through the bridge, ${bare.toFixed(3)} ms direct`);
  }
  console.log(`median ratio ${median(ratios).toFixed(2)}, limit ${LIMIT}`);
  if (median(ratios) > LIMIT) process.exitCode = 1;
} finally {
  await Promise.all([ours.stop(), theirs.stop()]);
}
