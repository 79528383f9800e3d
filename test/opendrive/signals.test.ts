import { describe, expect, test } from "vitest";
import type { Signal } from "../../src/opendrive/network.js";
import { lane, nameOf, read, road, section } from "./xodr.js";

const FOUR_LANES = section(0, [lane(2), lane(1), lane(-1), lane(-2), lane(-3, "", 'type="sidewalk"')]);

const signal = (attributes: string, inner = "", id = "s"): string =>
  `<signal id="${id}" s="90" t="-9" ${attributes}>${inner}</signal>`;
const validity = (from: number, to: number): string => `<validity fromLane="${from}" toLane="${to}"/>`;
const signed = (signals: string, attributes = ""): string =>
  road({ attributes, lanes: FOUR_LANES, inner: `<signals>${signals}</signals>` });
const placesOf = ({ places }: Signal): string[] => places.map(({ lane, s }) => `${nameOf(lane)} at ${s.toFixed(1)}`);

describe("a signal", () => {
  test.each<[string, string, string, Signal["turns"]?]>([
    ['type="1000001" subtype="-1"', "", "light"],
    ['type="1.000.011" subtype="40"', "", "light", ["left", "straight"]],
    ['type="1000002"', "", "other"],
    ['type="206"', "", "stop"],
    ['type=" R1-2 " country="US"', "", "yield"],
    ['type="294"', "", "stopLine"],
    ['type="306"', "", "priority"],
    ['type="274" subtype="10"', "", "other"],
    ['type="B" subtype="2" country="SE"', '<semantics><priority type="stop"/></semantics>', "stop"],
  ])("of %s%s is a %s", (attributes, inner, kind, turns) => {
    expect(read(signed(signal(attributes, inner))).signals).toMatchObject([
      { kind, turns, position: { x: 90, y: -9, z: 0 } },
    ]);
  });

  test.each<[string, string, string, number[], string?]>([
    ["the lanes that face it", "+", "", [-1, -2]],
    ["those that face it from the other side", "-", "", [2, 1]],
    ["those that face it in left-hand traffic", "+", "", [2, 1], 'rule="LHT"'],
    ["both directions", "none", "", [2, 1, -1, -2]],
    ["the lanes that it names", "+", validity(-2, -2), [-2]],
    ["a range written backwards", "+", validity(-1, -3), [-1, -2]],
    ["the facing half of a range across the road", "-", validity(-2, 2), [2, 1]],
    ["named lanes that do not face it, as RoadRunner writes", "-", validity(-1, -1), [-1]],
    ["no lane, where it names the centre", "+", validity(0, 0), []],
  ])("holds for %s", (_, orientation, inner, wanted, rule) => {
    const [found] = read(signed(signal(`type="206" orientation="${orientation}"`, inner), rule)).signals;
    expect(found!.places.map(({ lane }) => lane.id)).toEqual(wanted);
  });

  test("holds on other roads that refer to it, within their length", () => {
    const reference = '<signals><signalReference id="s" s="104" t="0" orientation="-"/></signals>';
    const network = read(road({ id: "2", y: 50, inner: reference }), signed(signal('type="1000001"', validity(0, 0))));
    expect(network.signals.map(placesOf)).toEqual([["2/1 at 100.0"]]);
  });
});

describe("paint", () => {
  const painted = (object: string): string =>
    road({ lanes: FOUR_LANES, inner: `<objects><object id="7" ${object}/></objects>` });

  test.each([
    ['name="Stencil_STOP" s="95" t="-6" hdg="0"', ["1/-2 at 95.0"]],
    ['name="Stencil_STOP" s="5" t="2" hdg="3.1"', ["1/1 at 5.0"]],
    ['name="Stencil_STOP" s="5" t="2" hdg="0"', []],
    ['name="StopLine" s="98" t="-4" hdg="1.57" length="8"', ["1/-1 at 98.0", "1/-2 at 98.0"]],
  ])("%s holds for the lanes that run over it", (object, wanted) => {
    expect(read(painted(object)).signals.map(placesOf)).toEqual([wanted]);
  });

  test("holds on another road of the junction that lists it", () => {
    const objects = '<objects><object id="7" name="Stencil_STOP" s="10" t="18" hdg="0"/></objects>';
    const network = read(
      road({ attributes: 'junction="j"', inner: objects }),
      road({ id: "2", y: 20, attributes: 'junction="j"' }),
    );
    expect(network.signals.map(placesOf)).toEqual([["2/-1 at 10.0"]]);
  });
});

test("a junction has its roads, its priorities, and its controllers in sequence", () => {
  const network = read(
    signed(signal('type="1000001"', "", "a") + signal('type="1000001"', "", "b"), 'junction="j"'),
    road({ id: "2", attributes: 'junction="j"' }),
    '<controller id="A"><control signalId="a"/><control signalId="a"/></controller>',
    '<controller id="B"><control signalId="b"/></controller>',
    '<junction id="j"><priority high="2" low="1"/><controller id="A" sequence="10"/><controller id="B" sequence="9"/></junction>',
  );
  const { roads, priorities, controllers } = network.junctions.get("j")!;
  expect(roads.map(({ id }) => id)).toEqual(["1", "2"]);
  expect(priorities.map(({ high, low }) => [high.id, low.id])).toEqual([["2", "1"]]);
  expect(controllers.map(({ signals }) => signals.map(({ id }) => id))).toEqual([["b"], ["a"]]);
});

test.each([
  [
    signed('<signal id="s" s="far"/>'),
    '<signal> has s="far", but it must be a finite number such as 3.5 or 1e3. The signal is left out.',
  ],
  [signed('<signalReference id="x" s="1"/>'), 'refers to signal "x", which is not in the file.'],
  [`${road()}<controller id="A"><control signalId="x"/></controller>`, 'controller "A" names signal "x"'],
  [`${road()}<junction id="j"><controller id="x"/></junction>`, 'junction "j" names controller "x"'],
  [`${road()}<junction id="j"><priority high="1" low="x"/></junction>`, 'junction "j" names road "x"'],
])("a mistake about signals is a warning (%#)", (text, wanted) => {
  expect(read(text).warnings).toEqual([expect.stringContaining(wanted)]);
});
