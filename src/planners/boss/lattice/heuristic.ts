import type { Car } from "./car.js";
import { NEVER } from "./cost.js";
import { FreeSpaceCost } from "./free-space.js";
import { GridDistance } from "./grid-distance.js";
import type { Lattice } from "./lattice.js";

/** A consistent estimate of the cost from the car to a state. */
export interface Heuristic {
  /** It changes whenever any estimate does. */
  readonly version: number;
  to(state: number): number;
}

/** The larger of the free-space table and the 2-D search (section 6.1). */
export class CombinedHeuristic implements Heuristic {
  version = 0;
  readonly #lattice: Lattice;
  readonly #table: Uint16Array;
  readonly #grid: GridDistance;
  #freeSpace: FreeSpaceCost;
  readonly #target: number;
  #car = 0;
  /** The 2-D cost of the car's own cell, which is not 0 once it has moved on from where that search started. */
  #travelled = NEVER;

  /** Most questions will be about the way to the cell `target`. */
  constructor(lattice: Lattice, table: Uint16Array, car: Car, target: number) {
    this.#target = target;
    this.#lattice = lattice;
    this.#table = table;
    this.#grid = new GridDistance(lattice.map, Math.min(car.front, car.back, car.side));
    this.#freeSpace = new FreeSpaceCost(table, 0);
  }

  /** Keeps the 2-D search. By the triangle inequality its costs, less the car's own, are still a lower bound. */
  moveTo(car: number): void {
    this.version++;
    this.#car = car;
    this.#freeSpace = new FreeSpaceCost(this.#table, car);
    if (this.#travelled < NEVER) this.#travelled = this.#grid.at(this.#lattice.cellOf(car));
    if (this.#travelled === NEVER) this.refresh();
  }

  /** Starts the 2-D search again. That is a must after any cost has fallen, and otherwise only sharpens the estimate. */
  refresh(): void {
    this.version++;
    this.#grid.startFrom(this.#lattice.cellOf(this.#car), this.#target);
    this.#travelled = 0;
  }

  to(state: number): number {
    return Math.max(this.throughFreeSpace(state), this.overGrid(this.#lattice.cellOf(state)));
  }

  throughFreeSpace(state: number): number {
    return this.#freeSpace.to(state);
  }

  /** `NEVER` proves that the car cannot bring its rear axle to the cell. */
  overGrid(cell: number): number {
    const cost = this.#grid.at(cell);
    return cost === NEVER ? NEVER : Math.max(0, cost - this.#travelled);
  }
}
