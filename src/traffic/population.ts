import { Random } from "../base/random.js";
import type { Body, Habits } from "./agent.js";
import { type Driver, NOMINAL_DRIVER } from "./car-following.js";

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Each is drawn uniformly, once per driver. */
export interface Population {
  /** m/s. The speed on appearing and the desired speed are separate draws. */
  readonly speed: Range;
  readonly timeGap: Range;
  readonly standstillGap: Range;
  readonly reactionTime: Range;
  /** The shares of drivers, from 0 to 1, who do not yield and who change lanes by MOBIL. */
  readonly unyielding: number;
  readonly laneChanging: number;
}

export interface Profile {
  readonly body: Body;
  readonly driver: Driver;
  readonly habits: Habits;
  readonly speed: number;
  readonly desiredSpeed: number;
}

/** A driver and a car, from a stream of their own: the same name and seed give the same pair whatever else happened. */
export function drawProfile(population: Population, seed: number, name: string): Profile {
  const random = new Random(seed, `driver/${name}`);
  const draw = ({ min, max }: Range): number => random.uniform(min, max);
  // From a city car to a van.
  const size = random.next();
  return {
    body: { kind: "car", length: 3.8 + 1.4 * size, width: 1.7 + 0.3 * size, height: 1.5 },
    driver: { ...NOMINAL_DRIVER, timeGap: draw(population.timeGap), standstillGap: draw(population.standstillGap) },
    speed: draw(population.speed),
    desiredSpeed: draw(population.speed),
    habits: {
      manner: random.next() < population.unyielding ? "unyielding" : "yielding",
      reactionTime: draw(population.reactionTime),
      restless: random.next() < population.laneChanging,
    },
  };
}
