import type { Pose3 } from "../geometry/pose.js";
import { clamp } from "../geometry/scalar.js";
import type { Lane, LanePoint, LaneSection, Road, RoadMark, Side } from "./network.js";
import { OffsetCurve } from "./offset-curve.js";
import { addProfiles, cubicAt, indexAt, type Profile, recordAt, SAME_PLACE, valueAt, ZERO } from "./piecewise.js";
import { DRIVABLE_TYPES } from "./read-lanes.js";
import type { LaneRecord, MarkRecord, RoadRecord, SectionRecord } from "./records.js";
import { emptyReferencePoint } from "./reference-line.js";

export class MapRoad implements Road {
  readonly id: string;
  readonly name: string;
  readonly length: number;
  readonly junction: string | undefined;
  readonly sections: readonly MapSection[];

  constructor(readonly record: RoadRecord) {
    this.id = record.id;
    this.name = record.name;
    this.length = record.length;
    this.junction = record.junction;
    let end = 0;
    this.sections = record.sections.map((section, i) => {
      const start = end;
      end = clamp(record.sections[i + 1]?.s ?? record.length, start, record.length);
      return new MapSection(this, section, start, end);
    });
  }

  /** The point `t` m left of the reference line, which is continued straight past its ends, with that line's heading. */
  poseAt(s: number, t: number): Pose3 {
    const { geometries, elevation } = this.record;
    const within = clamp(s, 0, this.length);
    const reference = emptyReferencePoint();
    geometries[indexAt(geometries, within)]!.pointAt(within, reference);
    const { x, y, heading } = reference;
    const [cos, sin, beyond] = [Math.cos(heading), Math.sin(heading), s - within];
    const z = valueAt(cubicAt(elevation, within), within);
    return { x: x + beyond * cos - t * sin, y: y + beyond * sin + t * cos, z, heading };
  }
}

export class MapSection implements LaneSection {
  /** From left to right, looking towards rising s. */
  readonly lanes: readonly MapLane[];
  readonly #centreLine: OffsetCurve;

  constructor(
    road: MapRoad,
    readonly record: SectionRecord,
    readonly start: number,
    readonly end: number,
  ) {
    this.#centreLine = OffsetCurve.centreLane(road.record, start, end);
    const outwards = (records: readonly LaneRecord[]): MapLane[] => {
      const lanes: MapLane[] = [];
      for (const lane of records)
        lanes.push(new MapLane(road, this, lane, lanes.at(-1)?.outerEdge ?? this.#centreLine));
      return lanes;
    };
    this.lanes = [...outwards(record.left).reverse(), ...outwards(record.right)];
    for (let i = 1; i < this.lanes.length; i++) MapLane.adjoin(this.lanes[i - 1]!, this.lanes[i]!);
  }

  get centreMarks(): RoadMark[] {
    return visibleMarks(this.record.centreMarks, this);
  }

  centreLineAt(s: number, out: LanePoint): LanePoint {
    return this.#centreLine.pointAt(s, 1, out);
  }
}

export class MapLane implements Lane {
  readonly id: number;
  readonly type: string;
  readonly drivable: boolean;
  readonly direction: 1 | -1;
  readonly successors: MapLane[] = [];
  readonly predecessors: MapLane[] = [];
  left: MapLane | undefined;
  right: MapLane | undefined;
  readonly outerEdge: OffsetCurve;
  readonly #centre: OffsetCurve;
  readonly #width: Profile;
  /** The marks between this lane and the lane of next higher id, and of next lower. */
  #marksAbove: readonly MarkRecord[];
  #marksBelow: readonly MarkRecord[];

  constructor(
    readonly road: MapRoad,
    readonly section: MapSection,
    readonly record: LaneRecord,
    private readonly innerEdge: OffsetCurve,
  ) {
    const side = Math.sign(record.id);
    this.id = record.id;
    this.type = record.type;
    this.drivable = DRIVABLE_TYPES.includes(record.type);
    this.direction = (side < 0 !== road.record.leftHandTraffic) !== record.reversed ? 1 : -1;
    this.#width = record.border
      ? innerEdge.widthTo(record.border, side)
      : addProfiles(ZERO, 1, record.width, section.start, section.end);
    this.#centre = innerEdge.shifted(side / 2, this.#width, record.level);
    this.outerEdge = innerEdge.shifted(side, this.#width, record.level);
    this.#marksAbove = side > 0 ? record.marks : section.record.centreMarks;
    this.#marksBelow = side < 0 ? record.marks : section.record.centreMarks;
  }

  /** Introduces two lanes that lie side by side, `upper` having the higher id. */
  static adjoin(upper: MapLane, lower: MapLane): void {
    if (lower.id > 0) upper.#marksBelow = lower.record.marks;
    if (upper.id < 0) lower.#marksAbove = upper.record.marks;
    const oneWay = [upper, lower].every((lane) => lane.drivable && lane.type !== "bidirectional");
    if (!oneWay || upper.direction !== lower.direction) return;
    const [left, right] = upper.direction === 1 ? [upper, lower] : [lower, upper];
    left.right = right;
    right.left = left;
  }

  get marks(): RoadMark[] {
    return visibleMarks(this.record.marks, this.section);
  }

  centreAt(s: number, out: LanePoint): LanePoint {
    this.#centre.pointAt(s, this.direction, out);
    out.width = this.widthAt(s);
    if (this.record.level) out.roll = 0;
    return out;
  }

  innerEdgeAt(s: number, out: LanePoint): LanePoint {
    return this.innerEdge.pointAt(s, this.direction, out);
  }

  outerEdgeAt(s: number, out: LanePoint): LanePoint {
    return this.outerEdge.pointAt(s, this.direction, out);
  }

  widthAt(station: number): number {
    const s = clamp(station, this.section.start, this.section.end);
    return Math.max(0, valueAt(cubicAt(this.#width, s), s));
  }

  mayChange(side: Side, s: number): boolean {
    if ((side === "left") === (this.direction === 1))
      return recordAt(this.#marksAbove, this.#inside(s))?.increase ?? true;
    return recordAt(this.#marksBelow, this.#inside(s))?.decrease ?? true;
  }

  speedLimitAt(s: number): number | undefined {
    const within = this.#inside(s);
    return recordAt(this.record.speeds, within)?.limit ?? recordAt(this.road.record.speeds, within)?.limit;
  }

  /** Keeps clear of records that start where the section ends. */
  #inside(s: number): number {
    return clamp(s, this.section.start, this.section.end - 2 * SAME_PLACE);
  }
}

function visibleMarks(records: readonly MarkRecord[], section: LaneSection): RoadMark[] {
  return records
    .map(({ s, type, colour, width }, i) => {
      const end = Math.min(records[i + 1]?.s ?? section.end, section.end);
      return { start: Math.max(s, section.start), end, type, colour, width };
    })
    .filter((mark) => mark.type !== "none" && mark.end > mark.start);
}
