import { Auto } from "../planners/auto/auto.js";
import { endingInLot } from "../planners/auto/lot-handover.js";
import { Boss } from "../planners/boss/boss.js";
import { createLotDriver } from "../planners/boss/lattice/lot-driver.js";
import type { Planner } from "../planners/planner.js";
import type { TownGuide } from "../planners/town/guidance.js";
import type { Run } from "./observer.js";
import { guideFor } from "./town/guide-for.js";

export function createBoss(run: Run): Planner {
  return withLot(run, new Boss(run.vehicle, guideFor(run)));
}

/** A scenario without a town is all highway. */
export function createAuto(run: Run, highway: () => Planner, streets: (guide: TownGuide) => Planner): Planner {
  if (!run.stage.journey) return withLot(run, highway());
  const guide = guideFor(run);
  return withLot(run, new Auto(guide, { highway, streets: () => streets(guide) }));
}

function withLot({ vehicle, stage: { lot } }: Run, road: Planner): Planner {
  return lot ? endingInLot(road, createLotDriver(vehicle, lot), lot) : road;
}
