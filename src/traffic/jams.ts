import { Random } from "../base/random.js";

/** m ahead of the ego at which a jam begins. */
const LEAD = 25;
/** Each jam draws the m/s that it crawls at, a third being a full stop, and the m/s² that drivers brake for it with. */
const SPEEDS = [0, 2, 5];
const GENTLEST_BRAKE = 2;
const HARDEST_BRAKE = 6;
/** s in which the last of the speed is shed. */
const SETTLING = 0.5;

export interface JamSettings {
  /** s of free flow between two jams, on average, and s that each lasts. */
  readonly every: number;
  readonly duration: number;
}

/** Now and then everyone past a point just ahead of the ego brakes to a crawl, with no warning. The rest queue up. */
export class Jams {
  readonly #settings: JamSettings | null;
  readonly #random: Random;
  #next: number;
  #from = Number.POSITIVE_INFINITY;
  #speed = 0;
  #brake = 0;

  constructor(settings: JamSettings | null, seed: number) {
    this.#settings = settings;
    this.#random = new Random(seed, "jams");
    this.#next = this.#pause();
  }

  update(time: number, egoStation: number): void {
    if (time < this.#next) return;
    if (this.#from < Number.POSITIVE_INFINITY) {
      this.#from = Number.POSITIVE_INFINITY;
      this.#next = time + this.#pause();
      return;
    }
    this.#from = egoStation + LEAD;
    this.#speed = this.#random.pick(SPEEDS)!;
    this.#brake = this.#random.uniform(GENTLEST_BRAKE, HARDEST_BRAKE);
    this.#next = time + this.#settings!.duration;
  }

  /** The most m/s at a station. */
  speedAt(station: number): number {
    return station >= this.#from ? this.#speed : Number.POSITIVE_INFINITY;
  }

  /** The most m/s² that a driver there may accelerate with. */
  accelerationAt(station: number, speed: number): number {
    return Math.max(-this.#brake, (this.speedAt(station) - speed) / SETTLING);
  }

  #pause(): number {
    return this.#settings ? this.#settings.every * this.#random.uniform(0.5, 1.5) : Number.POSITIVE_INFINITY;
  }
}
