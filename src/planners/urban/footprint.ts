import type { Box } from "../../geometry/box.js";
import type { Vehicle } from "../../vehicle/vehicle.js";

/** The car's box with margins in m at its ends and sides, moved about by the pose of its rear axle. */
export class Footprint implements Box {
  x = 0;
  y = 0;
  heading = 0;
  readonly length: number;
  readonly width: number;
  readonly #rearAxle: number;

  constructor(vehicle: Vehicle, endMargin: number, sideMargin: number) {
    this.length = vehicle.length + 2 * endMargin;
    this.width = vehicle.width + 2 * sideMargin;
    this.#rearAxle = vehicle.rearAxle;
  }

  at(x: number, y: number, heading: number): this {
    this.x = x + this.#rearAxle * Math.cos(heading);
    this.y = y + this.#rearAxle * Math.sin(heading);
    this.heading = heading;
    return this;
  }
}
