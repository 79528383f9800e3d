import { journeyRoads } from "./journey.js";
import { loopRoads } from "./loop.js";
import { onRampRoads } from "./on-ramp.js";
import { suburbRoads } from "./suburb.js";
import { townRoads } from "./town.js";
import { courseRoads, sharpTurnRoads, windingRoads } from "./urban-tests.js";
import { writeOpenDrive } from "./write-opendrive.js";

/** The text of each bundled map, by name. */
export function generateMaps(): Map<string, string> {
  const plans = {
    loop: loopRoads(),
    "on-ramp": onRampRoads(),
    town: townRoads(),
    "urban-course": courseRoads(),
    "sharp-turn": sharpTurnRoads(),
    winding: windingRoads(),
    suburb: suburbRoads(),
    journey: journeyRoads(),
  };
  return new Map(Object.entries(plans).map(([name, roads]) => [name, writeOpenDrive(name, roads)]));
}
