import { wrapAngle } from "../../geometry/angle.js";
import { halfExtent } from "../../geometry/box.js";
import { norm } from "../../geometry/scalar.js";
import type { Side } from "../../opendrive/network.js";
import type { ReferencePoint } from "../../road/town/reference-path.js";
import { STEP } from "../../scenario/schema.js";
import type { TownEvent } from "../../scenario/town/schema.js";
import type { Actor } from "../../vehicle/actor.js";

/** One step as an event sees it. */
export interface Moment {
  readonly time: number;
  readonly ego: Actor;
  readonly acceleration: number;
  readonly decision: string | undefined;
  /** m to the left of the first route, and that route's nearest point. */
  readonly offset: number;
  readonly route: ReferencePoint;
  /** The one that the event names. */
  readonly actor: Actor | undefined;
}

/** Gives an event's value so far, from the steps on which the event is watched. NaN until there is one. */
export type Measure = (moment: Moment) => number;

export interface MeasureKind {
  /** Reads on from "the car". */
  readonly describe: (value: string) => string;
  /** The least value that counts, where the scenario gives none. */
  readonly min: number;
  readonly create: (event: { name: string; side?: Side | undefined; text?: string }) => Measure;
}

/** m/s below which the ego is at rest, and below which it is waiting for someone. */
const AT_REST = 0.1;
const WAITING = 1.5;
/** m from the first route beyond which the ego is on another. */
const OFF_ROUTE = 12;
/** m within which two actors are abreast, and within which one drives over the other's trail. */
const ABREAST = 12;
const ON_TRAIL = 2;
/** s within which the ego must follow over the trail, and rad by which the other must have come from elsewhere. */
const TRAIL_LIFE = 15;
const CROSSWISE = 0.5;

const total = (part: Measure): Measure => {
  let sum = 0;
  return (moment) => (sum += part(moment));
};

const most = (value: Measure): Measure => {
  let best = Number.NaN;
  return (moment) => {
    const now = value(moment);
    if (Number.isNaN(best) || now > best) best = now;
    return best;
  };
};

const towards = (side: Side | undefined, left: number): number =>
  side ? (side === "left" ? left : -left) : Math.abs(left);

function reversals(): Measure {
  let reversing = false;
  return total(({ ego }) => {
    const begins = !reversing && ego.speed < -AT_REST;
    if (Math.abs(ego.speed) > AT_REST) reversing = ego.speed < 0;
    return Number(begins);
  });
}

function turned(side: Side | undefined): Measure {
  let last: number | undefined;
  const turn = total(({ ego }) => {
    const change = wrapAngle(ego.heading - (last ?? ego.heading));
    last = ego.heading;
    return change;
  });
  return most((moment) => towards(side, turn(moment)));
}

/** A measure of the step on which the actor goes from ahead of the ego to behind it, given the m that it is to the left. */
function whenAbreast(value: (moment: Moment, actor: Actor, left: number) => number): Measure {
  let wasAhead = false;
  return most((moment) => {
    const { ego, route, actor } = moment;
    const [dx, dy] = [actor!.x - ego.x, actor!.y - ego.y];
    const isAhead = dx * Math.cos(route.heading) + dy * Math.sin(route.heading) > 0;
    const goesBy = wasAhead && !isAhead && norm(dx, dy) < ABREAST;
    wasAhead = isAhead;
    return goesBy ? value(moment, actor!, dy * Math.cos(route.heading) - dx * Math.sin(route.heading)) : Number.NaN;
  });
}

const halfAcross = (actor: Actor, route: ReferencePoint): number =>
  halfExtent(actor.width, actor.length, actor.heading - route.heading);

function passed(side: Side | undefined): Measure {
  return whenAbreast(({ ego, route }, actor, left) =>
    ego.speed > AT_REST ? towards(side, -left) - halfAcross(ego, route) - halfAcross(actor, route) : Number.NaN,
  );
}

function pulledOff(side: Side | undefined): Measure {
  return whenAbreast(({ ego, offset, route }) => {
    const kerb = side ?? (route.oppositeLane < 0 ? "left" : "right");
    return Math.abs(ego.speed) < AT_REST
      ? towards(kerb, offset) - halfAcross(ego, route) - route.width / 2
      : Number.NaN;
  });
}

/** The s waited while the actor came from another direction, once the ego has then driven over its trail. */
function gaveWay(): Measure {
  const trail: { x: number; y: number; time: number }[] = [];
  let waited = 0;
  return most(({ time, ego, actor }) => {
    const { x, y, heading, speed } = actor!;
    if (speed > WAITING) trail.push({ x, y, time });
    while (trail[0] && trail[0].time < time - TRAIL_LIFE) trail.shift();
    if (ego.speed < WAITING && speed > WAITING && Math.abs(wrapAngle(heading - ego.heading)) > CROSSWISE)
      waited += STEP;
    return trail.some((mark) => norm(mark.x - ego.x, mark.y - ego.y) < ON_TRAIL) ? waited : Number.NaN;
  });
}

export const MEASURES: Record<TownEvent["check"], MeasureKind> = {
  stopped: {
    describe: (value) => `stood for ${value} s`,
    min: STEP / 2,
    create: () => total(({ ego }) => (Math.abs(ego.speed) < AT_REST ? STEP : 0)),
  },
  braked: {
    describe: (value) => `braked at ${value} m/s²`,
    min: 3,
    create: () => most(({ acceleration }) => -acceleration),
  },
  reversed: {
    describe: (value) => `reversed ${value} m`,
    min: 0.5,
    create: () => total(({ ego }) => Math.max(0, -ego.speed) * STEP),
  },
  reversals: { describe: (value) => `went into reverse ${value} times`, min: 1, create: reversals },
  turned: { describe: (value) => `turned by ${value} rad`, min: 1, create: ({ side }) => turned(side) },
  "turned-round": {
    describe: (value) => `faced ${value} rad away from its route`,
    min: 2.8,
    create: () =>
      most(({ ego, offset, route }) =>
        Math.abs(offset) < OFF_ROUTE ? Math.abs(wrapAngle(ego.heading - route.heading)) : 0,
      ),
  },
  "left-lane": {
    describe: (value) => `was ${value} m beside its route`,
    min: 1.5,
    create: ({ side }) => most(({ offset }) => towards(side, offset)),
  },
  rerouted: {
    describe: (value) => `drove ${value} m away from its first route`,
    min: 20,
    create: () =>
      total(({ ego, route }) => (norm(ego.x - route.x, ego.y - route.y) > OFF_ROUTE ? Math.abs(ego.speed) * STEP : 0)),
  },
  passed: { describe: (value) => `passed with ${value} m to spare`, min: 0, create: ({ side }) => passed(side) },
  "pulled-off": {
    describe: (value) => `stood ${value} m clear of its lane`,
    min: 0,
    create: ({ side }) => pulledOff(side),
  },
  "gave-way": { describe: (value) => `gave way for ${value} s`, min: 0.5, create: gaveWay },
  decision: {
    describe: (value) => `kept to that decision for ${value} s`,
    min: STEP / 2,
    create: ({ text }) => total(({ decision }) => (decision?.includes(text!) ? STEP : 0)),
  },
};
