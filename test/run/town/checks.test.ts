import { expect, test } from "vitest";
import type { LightColour } from "../../../src/road/town/lights.js";
import type { RoutePath } from "../../../src/road/town/route-path.js";
import type { Check } from "../../../src/run/criteria.js";
import type { Frame } from "../../../src/run/observer.js";
import { ArrivalCheck } from "../../../src/run/town/arrival.js";
import { EventChecks } from "../../../src/run/town/events.js";
import { ReversingCheck } from "../../../src/run/town/reversing.js";
import { SignalCheck } from "../../../src/run/town/signals.js";
import { STEP } from "../../../src/scenario/schema.js";
import { townSchema } from "../../../src/scenario/town/schema.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { across, actorOn, crossroads } from "../../support/town.js";

const lit = crossroads({ sign: "light", main: [1, 3] });
const path = across(lit, "west", "east");
const DEFAULTS = townSchema.parse({});

/** So many seconds at one speed and offset. */
type Stretch = [seconds: number, speed: number, offset?: number];

function judge(
  check: Check,
  stretches: Stretch[],
  rest: (time: number) => Partial<Frame> = () => ({}),
  on: RoutePath = path,
) {
  let [time, station, before] = [0, 0, stretches[0]![1]];
  for (const [seconds, speed, offset] of stretches) {
    for (let i = 0; i < Math.round(seconds / STEP); i++, time += STEP, station += speed * STEP, before = speed) {
      const ego = actorOn(on, station, { speed, offset: offset ?? 0 });
      const frame = { time, ego, actors: [], plan: { trajectory: [] }, planningMs: 0, layers: () => [], ...rest(time) };
      check.step(frame, { acceleration: (Math.abs(speed) - Math.abs(before)) / STEP, jerk: 0, headway: 0, events: [] });
    }
  }
  return Object.fromEntries(check.results().map((result) => [result.name, result]));
}

test.for([
  ["red", false],
  ["yellow", true],
  ["green", true],
] as [LightColour, boolean][])("driving through on %s passes: %s", ([colour, passed]) => {
  const lights = new Map(lit.network.signals.map(({ id }) => [id, colour]));
  const result = judge(new SignalCheck(lit.network, DEFAULTS.criteria), [[12, 10]], () => ({ lights }))[
    "no-red-light"
  ]!;
  expect(result).toMatchObject({ passed, value: Number(!passed) });
  if (!passed) expect(result.reason).toMatch(/^ran the red light .* at 10.0 m\/s$/);
});

test("a stop sign is run by rolling through, and by halting far before it", () => {
  const map = crossroads({ sign: "stop" });
  const passes = (...stretches: Stretch[]) =>
    judge(new SignalCheck(map.network, DEFAULTS.criteria), stretches, undefined, across(map, "west", "east"))[
      "stops-at-signs"
    ]!.passed;
  expect(passes([5.5, 10], [1, 0], [5, 10])).toBe(true);
  expect(passes([5.5, 10], [1, 1], [5, 10])).toBe(false);
  expect(passes([2, 10], [1, 0], [9, 10])).toBe(false);
});

test("reversing is needless behind ordinary traffic, and not near a named actor", () => {
  const town = townSchema.parse({ actors: [{ id: "wall" }] });
  const near = (id: string) =>
    judge(
      new ReversingCheck(town, undefined),
      [
        [2, 5],
        [1, -1],
      ],
      () => ({ actors: [actorOn(path, 18, { id })] }),
    )["no-needless-reversing"];
  expect(near("agent-1")).toMatchObject({ passed: false, value: 1 });
  expect(near("wall")).toMatchObject({ passed: true, value: 0 });
});

test("arriving takes a stop at the destination, after every checkpoint", () => {
  const arrival = (via: RoutePath, ...stretches: Stretch[]) =>
    judge(new ArrivalCheck({ map: lit, path, via: [via.placeAt(120)], to: path.placeAt(150) }), stretches).arrived;
  expect(arrival(path, [15, 10], [1, 0])).toMatchObject({ passed: true });
  expect(arrival(path, [18, 10])).toMatchObject({
    passed: false,
    reason: expect.stringContaining("m from its destination"),
  });
  expect(arrival(across(lit, "west", "north"), [15, 10], [1, 0])!.reason).toContain(
    "without passing checkpoint 1 of 1",
  );
});

const side = across(lit, "south", "north");
const parked = (): Actor => actorOn(path, 40, { id: "other" });
const crossing = (time: number): Actor => actorOn(side, 10 * time, { id: "other", speed: 10 });
const wrongWay = (time: number): Actor => actorOn(path, 60 - 10 * time, { id: "other", speed: 10, heading: Math.PI });

interface Case {
  readonly event: Record<string, unknown>;
  readonly other?: (time: number) => Actor;
  readonly happens: Stretch[];
  readonly value: number;
  readonly doesNot: Stretch[];
}

const cases: Case[] = [
  {
    event: { check: "stopped", from: 15, to: 30 },
    happens: [
      [2, 10],
      [2, 0],
    ],
    value: 2,
    doesNot: [
      [2, 0],
      [4, 10],
      [2, 0],
    ],
  },
  {
    event: { check: "braked" },
    happens: [
      [1, 5],
      [1, 4.8],
    ],
    value: 4,
    doesNot: [
      [1, 5],
      [1, 4.9],
    ],
  },
  {
    event: { check: "reversed", actor: "other" },
    other: parked,
    happens: [
      [3, 10],
      [2, -1],
    ],
    value: 2,
    doesNot: [
      [1, 10],
      [2, -1],
    ],
  },
  {
    event: { check: "reversals", max: 1 },
    happens: [
      [1, 5],
      [1, -1],
      [1, 0],
      [1, -1],
    ],
    value: 1,
    doesNot: [
      [1, -1],
      [1, 5],
      [1, -1],
    ],
  },
  { event: { check: "left-lane", side: "left" }, happens: [[1, 5, 3]], value: 3, doesNot: [[1, 5, -3]] },
  { event: { check: "rerouted" }, happens: [[3, 10, 15]], value: 30, doesNot: [[3, 10, 3.5]] },
  {
    event: { check: "passed", actor: "other", side: "left" },
    other: parked,
    happens: [[6, 10, 3]],
    value: 1.1,
    doesNot: [[6, 10, -3]],
  },
  {
    event: { check: "pulled-off", actor: "other" },
    other: wrongWay,
    happens: [[8, 0, -3]],
    value: 0.3,
    doesNot: [[8, 0, -2]],
  },
  {
    event: { check: "gave-way", actor: "other" },
    other: crossing,
    happens: [
      [5.5, 10],
      [3, 0],
      [4, 5],
    ],
    value: 3,
    doesNot: [
      [5.5, 10],
      [0.3, 0],
      [6, 20],
    ],
  },
];

test.for(cases)(
  "the event $event.check holds only if it really happened",
  ({ event, other, happens, value, doesNot }) => {
    const { events } = townSchema.parse({ events: [{ name: "it", ...event }] });
    const result = (stretches: Stretch[]) =>
      judge(new EventChecks(events, path), stretches, (time) => ({ actors: other ? [other(time)] : [] })).it;
    expect(result(happens)).toMatchObject({ passed: true, value: expect.closeTo(value, 2) });
    expect(result(doesNot)).toMatchObject({ passed: false, reason: expect.any(String) });
  },
);

test("a turn is told by its side, and is no turning round", () => {
  const turning = across(lit, "west", "north");
  const wanted = [
    { name: "left", check: "turned", side: "left" },
    { name: "right", check: "turned", side: "right" },
    { name: "round", check: "turned-round" },
  ];
  const results = judge(
    new EventChecks(townSchema.parse({ events: wanted }).events, turning),
    [[10, 10]],
    undefined,
    turning,
  );
  expect(results).toMatchObject({
    left: { passed: true, value: expect.closeTo(Math.PI / 2, 2) },
    right: { passed: false },
    round: { passed: false },
  });
});

test("an event that has to follow another does not count before it", () => {
  const { events } = townSchema.parse({
    events: [
      { name: "stops", check: "stopped" },
      { name: "backs", check: "reversed", after: "stops" },
    ],
  });
  expect(
    judge(new EventChecks(events, path), [
      [1, 0],
      [1, -1],
    ]).backs!.passed,
  ).toBe(true);
  expect(
    judge(new EventChecks(events, path), [
      [1, -1],
      [1, 0],
    ]).backs!.passed,
  ).toBe(false);
  expect(judge(new EventChecks(events, path), [[1, -1]]).backs!.reason).toMatch(/has to follow .stops./);
});
