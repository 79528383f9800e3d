import { matchChoice } from "../base/text.js";
import { type Cubic, inOrder, type Profile, ZERO } from "./piecewise.js";
import type { XmlElement } from "./xml.js";

/** m. A road may be 1000 km long. */
export const MAX_ROAD_LENGTH = 1e6;

const METRES_PER_SECOND = { "m/s": 1, "km/h": 1 / 3.6, mph: 0.44704 };
const SPEED_UNITS = Object.keys(METRES_PER_SECOND) as (keyof typeof METRES_PER_SECOND)[];

/** A record's place along the road: its `s`, or its `sOffset` from the `sectionStart` if there is one. */
export function readStation(element: XmlElement, sectionStart?: number): number {
  const station = element.numberWithin(sectionStart === undefined ? "s" : "sOffset", -MAX_ROAD_LENGTH, MAX_ROAD_LENGTH);
  return station + (sectionStart ?? 0);
}

/** The attributes a to d, each followed by `suffix`. */
export function readCubic(element: XmlElement, s: number, suffix = ""): Cubic {
  return {
    s,
    a: element.number(`a${suffix}`),
    b: element.number(`b${suffix}`),
    c: element.number(`c${suffix}`),
    d: element.number(`d${suffix}`),
  };
}

export function readProfile(elements: readonly XmlElement[] | undefined, sectionStart?: number): Profile {
  if (!elements?.length) return ZERO;
  return inOrder(elements.map((element) => readCubic(element, readStation(element, sectionStart))));
}

/** In m/s, which is also the unit where the file names none. */
export function readSpeedLimit(element: XmlElement): number | undefined {
  const word = matchChoice(element.text("max"), ["no limit", "undefined"]);
  if (word) return word === "no limit" ? Number.POSITIVE_INFINITY : undefined;
  const limit = element.number("max") * METRES_PER_SECOND[element.choice("unit", SPEED_UNITS) ?? "m/s"];
  // Converters write 0 or −1 for a limit that they do not know.
  return limit > 0 ? limit : undefined;
}
