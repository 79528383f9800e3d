import { describe, expect, test } from "vitest";
import { lane, laneOf, linksOf, read, road, section } from "./xodr.js";

const mark = (attributes: string, sOffset = 0): string => `<roadMark sOffset="${sOffset}" ${attributes}/>`;
const link = (inner: string): string => `<link>${inner}</link>`;
const toRoad = (name: string, id: string, contact: string): string =>
  `<${name} elementType="road" elementId="${id}" contactPoint="${contact}"/>`;
const toJunction = (name: string, id: string): string => `<${name} elementType="junction" elementId="${id}"/>`;
const onTo = (id: number): string => link(`<successor id="${id}"/>`);

describe("a road mark between two lanes", () => {
  /** Whether a car may cross it outwards, and inwards. */
  function crossings(attributes: string, side: 1 | -1, rule: string): boolean[] {
    const network = read(
      road({ attributes: `rule="${rule}"`, lanes: section(0, [lane(side, mark(attributes)), lane(2 * side)]) }),
    );
    const [inner, outer] = [laneOf(network, `1/${side}`), laneOf(network, `1/${2 * side}`)];
    const [outwards, inwards] = rule === "RHT" ? (["right", "left"] as const) : (["left", "right"] as const);
    expect([inner[outwards], outer[inwards]]).toEqual([outer, inner]);
    return [inner.mayChange(outwards, 50), outer.mayChange(inwards, 50)];
  }

  test.each<[string, 1 | -1, boolean[]]>([
    ['type="broken"', -1, [true, true]],
    ['type="solid"', -1, [false, false]],
    ['type="solid" laneChange="both"', -1, [true, true]],
    ['type="broken" laneChange="none"', 1, [false, false]],
    ['type="solid" laneChange="increase"', -1, [false, true]],
    ['type="solid" laneChange="increase"', 1, [true, false]],
    ['type="solid" laneChange="decrease"', -1, [true, false]],
    ['type="solid broken"', -1, [false, true]],
    ['type="solid broken"', 1, [false, true]],
    ['type="broken solid"', 1, [true, false]],
  ])("%s on side %i", (attributes, side, wanted) => {
    for (const rule of ["RHT", "LHT"]) expect(crossings(attributes, side, rule), rule).toEqual(wanted);
  });

  test("changes along the lane", () => {
    const marks =
      mark('type="broken" color="standard" width="0.2"') +
      mark('type="none"', 30) +
      mark('type="solid" color="yellow"', 60);
    const subject = laneOf(read(road({ lanes: section(0, [lane(-1, marks), lane(-2)]) })), "1/-1");
    expect([10, 40, 70].map((s) => subject.mayChange("right", s))).toEqual([true, true, false]);
    expect(subject.marks).toEqual([
      { start: 0, end: 30, type: "broken", colour: "white", width: 0.2 },
      { start: 60, end: 100, type: "solid", colour: "yellow", width: undefined },
    ]);
  });
});

test("neither an oncoming lane nor a pavement is a neighbour", () => {
  const network = read(road({ lanes: section(0, [lane(1), lane(-1), lane(-2, "", 'type="sidewalk"')]) }));
  expect(network.lanes.map(({ id, left, right }) => [id, left, right])).toEqual([
    [1, undefined, undefined],
    [-1, undefined, undefined],
  ]);
});

describe("speed limits", () => {
  const type = (s: number, speed: string): string =>
    `<type s="${s}" type="town">${speed && `<speed ${speed}/>`}</type>`;

  test.each([
    ['max="36" unit="km/h"', 10],
    ['max="50" unit="mph"', 22.352],
    ['max="12" unit="m/s"', 12],
    ['max="12"', 12],
    ['max="no limit"', Number.POSITIVE_INFINITY],
    ['max="undefined"', undefined],
    ['max="0"', undefined],
  ])("%s", (speed, wanted) => {
    expect(laneOf(read(road({ inner: type(0, speed) })), "1/-1").speedLimitAt(5)).toBe(wanted);
  });

  test("hold from their record to the next, and a lane's own come first", () => {
    const lanes = section(0, [lane(1), lane(-1, '<speed sOffset="40" max="7"/>')]);
    const network = read(road({ lanes, inner: type(20, 'max="10"') + type(60, "") + type(500, 'max="99"') }));
    const limits = (name: string) => [10, 30, 50, 100].map((s) => laneOf(network, name).speedLimitAt(s));
    expect(limits("1/1")).toEqual([undefined, 10, 10, undefined]);
    expect(limits("1/-1")).toEqual([undefined, 10, 7, 7]);
  });
});

describe("links", () => {
  const bothOn = section(0, [lane(1, onTo(1)), lane(-1, onTo(-1))]);
  const first = (successor: string, lanes = bothOn, attributes = ""): string =>
    road({ id: "a", attributes, lanes, inner: link(successor) });
  const junction = (attributes: string, onto: string): string =>
    `<junction id="b" ${attributes}><connection incomingRoad="a" ${onto} contactPoint="start"><laneLink from="-1" to="-1"/></connection></junction>`;
  const second = road({ id: "b", x: 100 });

  test.each<[string, string[], string[]]>([
    [
      "between sections, stated by either",
      [
        road({
          lanes:
            section(0, [lane(1), lane(-1, onTo(-1))]) + section(50, [lane(1, link('<predecessor id="1"/>')), lane(-1)]),
        }),
      ],
      ["1/-1 > 1/-1/1", "1/1/1 > 1/1"],
    ],
    ["from an end to a start", [first(toRoad("successor", "b", "start")), second], ["a/-1 > b/-1", "b/1 > a/1"]],
    [
      "from an end to an end",
      [
        first(toRoad("successor", "b", "end"), section(0, [lane(1, onTo(-1)), lane(-1, onTo(1))])),
        road({ id: "b", x: 200, heading: Math.PI }),
      ],
      ["a/-1 > b/1", "b/-1 > a/1"],
    ],
    ["with no contact point", [first('<successor elementId="b"/>'), second], ["a/-1 > b/-1", "b/1 > a/1"]],
    [
      "in left-hand traffic",
      [
        first(toRoad("successor", "b", "start"), bothOn, 'rule="LHT"'),
        road({ id: "b", x: 100, attributes: 'rule="LHT"' }),
      ],
      ["a/1 > b/1", "b/-1 > a/-1"],
    ],
    [
      "of a ring to itself",
      [
        road({
          length: 200 * Math.PI,
          shape: '<arc curvature="0.01"/>',
          lanes: bothOn,
          inner: link(toRoad("successor", "1", "start")),
        }),
      ],
      ["1/-1 > 1/-1", "1/1 > 1/1"],
    ],
    [
      "into a junction that shares a road's id",
      [
        first(toJunction("successor", "b")),
        road({ id: "b", x: 100, attributes: 'junction="b"' }),
        junction("", 'connectingRoad="b"'),
      ],
      ["a/-1 > b/-1"],
    ],
    [
      "through a direct junction",
      [
        first(toJunction("successor", "b")),
        road({ id: "Straße 7", x: 100 }),
        junction('type="direct"', 'linkedRoad="Straße 7"'),
      ],
      ["a/-1 > Straße 7/-1"],
    ],
  ])("%s", (_, parts, wanted) => {
    const network = read(...parts);
    expect(network.warnings).toEqual([]);
    expect(linksOf(network)).toEqual(wanted);
    for (const from of network.lanes) for (const to of from.successors) expect(to.predecessors).toContain(from);
  });

  const only = (id: number): string => first(toRoad("successor", "b", "start"), section(0, [lane(-1, onTo(id))]));
  test.each<[string, string[], string]>([
    ["a missing road", [only(-1)], 'road "a" links to road "b", which is not in the file.'],
    ["a missing junction", [first(toJunction("successor", "j"))], 'links to junction "j", which is not in the file.'],
    ["a missing lane", [only(-5), second], "the second does not exist"],
    ["an oncoming lane", [only(1), second], "they run against each other"],
    ["a road far away", [only(-1), road({ id: "b", x: 130 })], "30.00 m apart, so the link is left out"],
    [
      "a missing connecting road",
      [first(toJunction("successor", "b")), junction("", 'connectingRoad="c"')],
      'connects road "c"',
    ],
    ["nothing", [first("<successor/>")], "has no elementId"],
  ])("to %s are warnings", (_, parts, wanted) => {
    const network = read(...parts);
    expect(network.warnings).toEqual([expect.stringContaining(wanted)]);
    expect(network.warnings[0]).toMatch(/^test\.xodr:\d+: /);
    expect(linksOf(network)).toEqual([]);
  });
});
