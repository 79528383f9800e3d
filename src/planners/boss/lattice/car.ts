import { boxCorners, type Polygon } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { modelOf, type VehicleModel } from "../generator/vehicle-model.js";

/** The car as the lattice planner sees it, from its rear axle. */
export interface Car {
  /** m from the rear axle to each bumper and to either side. */
  readonly front: number;
  readonly back: number;
  readonly side: number;
  /** m kept from obstacles. */
  readonly margin: number;
  /** 1/m that plans may use. */
  readonly maxCurvature: number;
  readonly model: VehicleModel;
}

/** `lock` is the share of the tightest curvature that plans may use. The rest is left for tracking them. */
export function carOf(vehicle: Vehicle, margin: number, lock: number): Car {
  const model = modelOf(vehicle);
  return {
    front: vehicle.length / 2 + vehicle.rearAxle,
    back: vehicle.length / 2 - vehicle.rearAxle,
    side: vehicle.width / 2,
    margin,
    maxCurvature: lock * model.maxCurvature,
    model,
  };
}

export function carOutline({ front, back, side }: Car, { x, y, heading }: Pose, margin: number): Polygon {
  const ahead = (front - back) / 2;
  return boxCorners({
    x: x + ahead * Math.cos(heading),
    y: y + ahead * Math.sin(heading),
    heading,
    length: front + back + 2 * margin,
    width: 2 * (side + margin),
  });
}
