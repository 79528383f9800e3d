import { expect, test } from "vitest";
import { mapFromText } from "../../src/opendrive/load.js";
import { orientation } from "../../src/record/foxglove/primitives.js";
import { mapScene } from "../../src/record/foxglove/scenes.js";
import { sceneryOf } from "../../src/record/scenery.js";
import { Surroundings } from "../../src/report/surroundings.js";
import type { Run } from "../../src/run/observer.js";

/** A road along x, with a lane of 3 m on each side, whose outer marks are both `type`. */
function sceneryWith(type: string): ReturnType<typeof sceneryOf> {
  const lane = (id: number): string =>
    `<lane id="${id}" type="driving"><width sOffset="0" a="3" b="0" c="0" d="0"/>
     <roadMark sOffset="0" type="${type}" color="yellow" width="0.1"/></lane>`;
  const text = `<OpenDRIVE><header revMajor="1" revMinor="4"/><road id="1" length="20" junction="-1">
    <planView><geometry s="0" x="0" y="0" hdg="0" length="20"><line/></geometry></planView>
    <lanes><laneSection s="0"><left>${lane(1)}</left><center><lane id="0" type="none"/></center>
    <right>${lane(-1)}</right></laneSection></lanes></road></OpenDRIVE>`;
  return sceneryOf({ map: mapFromText("road", text), stage: {} } as Run);
}

test("of a double line, the part that is named first is on the inside", () => {
  const strands = sceneryWith("solid broken").marks.map(({ dashed, points }) => [points[1], dashed]);
  expect(strands.sort(([a], [b]) => Number(a) - Number(b))).toEqual([
    [-3.1, true],
    [-2.9, false],
    [2.9, false],
    [3.1, true],
  ]);
});

test("Foxglove's dashes carry on around the corners of a line", () => {
  const points = [0, 0, 0, 2, 0, 0, 2, 5, 0, 2, 17, 0];
  const { entities } = mapScene({
    areas: [],
    signals: [],
    marks: [{ colour: "white", width: 0.1, dashed: true, points }],
  });
  const ends = entities[0]!.lines[0]!.points.map(({ x, y }) => x + y);
  expect(ends).toEqual([0, 2, 2, 3, 9, 12, 18, 19]);
});

test("a car that climbs has its nose up in Foxglove", () => {
  const { x, y, z, w } = orientation(1, 0.1);
  const nose = [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)];
  const wanted = [Math.cos(1) * Math.cos(0.1), Math.sin(1) * Math.cos(0.1), Math.sin(0.1)];
  expect(nose).toEqual(wanted.map((value) => expect.closeTo(value, 3)));
});

test("a report keeps the roads near the ego's way, and no others", () => {
  const areasFrom = (x: number): number => {
    const surroundings = new Surroundings();
    surroundings.visit({ x, y: 0 });
    return surroundings.crop(sceneryWith("solid")).areas.length;
  };
  expect([-490, 510, 1600].map(areasFrom)).toEqual([2, 2, 0]);
});
