import { quoted } from "../base/text.js";
import { norm } from "../geometry/scalar.js";
import { emptyLanePoint } from "./network.js";
import { type ConnectionRecord, ENDS, type End, type Warn } from "./records.js";
import type { MapLane, MapRoad, MapSection } from "./road.js";

/** m between the ends of linked lanes, beyond what a change of width explains: enough to warn, and to cut the link. */
const NOTABLE_GAP = 0.5;
const IMPASSABLE_GAP = 5;

/** One end of a lane section. */
interface Joint {
  readonly road: MapRoad;
  readonly section: MapSection;
  readonly end: End;
}

/** Fills in every lane's successors and predecessors. A link counts whichever of its two lanes states it. */
export class Linker {
  constructor(
    private readonly roads: ReadonlyMap<string, MapRoad>,
    private readonly junctions: ReadonlySet<string>,
    private readonly warn: Warn,
  ) {}

  linkRoad(road: MapRoad): void {
    for (let i = 1; i < road.sections.length; i++) {
      const before: Joint = { road, section: road.sections[i - 1]!, end: "end" };
      const after: Joint = { road, section: road.sections[i]!, end: "start" };
      this.#followLaneLinks(before, after);
      this.#followLaneLinks(after, before);
    }
    for (const end of ENDS) {
      const link = road.record.links[end];
      if (!link) continue;
      const other = link.kind === "junction" ? undefined : this.roads.get(link.id);
      const here = endOf(road, end);
      if (other) {
        this.#followLaneLinks(here, link.contact ? endOf(other, link.contact) : nearestEnd(other, [here]));
      } else if (link.kind === "road" || !this.junctions.has(link.id)) {
        const target = `${link.kind ?? "road"} ${quoted(link.id)}`;
        this.warn(link.place, `road ${quoted(road.id)} links to ${target}, which is not in the file.`);
      }
    }
  }

  linkConnection({ place, junction, incoming, onto, contact, laneLinks }: ConnectionRecord): void {
    const from = this.roads.get(incoming);
    const to = this.roads.get(onto);
    if (!from || !to) {
      const missing = quoted(from ? onto : incoming);
      this.warn(place, `junction ${quoted(junction)} connects road ${missing}, which is not in the file.`);
      return;
    }
    const entries = (contact ? [contact] : ENDS).map((end) => endOf(to, end));
    const stated = ENDS.filter(
      (end) => from.record.links[end]?.kind !== "road" && from.record.links[end]?.id === junction,
    );
    // A road may meet one junction with both its ends, or fail to say that it meets it at all.
    const exit = stated.length === 1 ? endOf(from, stated[0]!) : nearestEnd(from, entries);
    const entry = contact ? entries[0]! : nearestEnd(to, [exit]);
    for (const link of laneLinks) this.#link(exit, link.from, entry, link.to, place);
  }

  #followLaneLinks(from: Joint, to: Joint): void {
    for (const lane of from.section.lanes) {
      for (const id of lane.record.links[from.end]) this.#link(from, lane.id, to, id, lane.record.place);
    }
  }

  #link(from: Joint, fromId: number, to: Joint, toId: number, place: string): void {
    const a = from.section.lanes.find((lane) => lane.id === fromId);
    const b = to.section.lanes.find((lane) => lane.id === toId);
    const warn = (problem: string): void =>
      this.warn(place, `${describe(from, fromId)} links to ${describe(to, toId)}, but ${problem}.`);
    if (!a || !b) {
      warn(`the ${a ? "second" : "first"} does not exist`);
      return;
    }
    if (!a.drivable || !b.drivable) return;
    if (leavesAt(a, from.end) === leavesAt(b, to.end)) {
      if (a.type !== "bidirectional" && b.type !== "bidirectional") warn("they run against each other");
      return;
    }
    const [earlier, later] = leavesAt(a, from.end) ? [a, b] : [b, a];
    if (earlier.successors.includes(later)) return;

    const p = a.centreAt(from.section[from.end], emptyLanePoint());
    const q = b.centreAt(to.section[to.end], emptyLanePoint());
    const gap = norm(p.x - q.x, p.y - q.y);
    const unexplained = gap - Math.abs(p.width - q.width) / 2;
    if (unexplained > IMPASSABLE_GAP) {
      warn(`they are ${gap.toFixed(2)} m apart, so the link is left out`);
      return;
    }
    if (unexplained > NOTABLE_GAP) warn(`they are ${gap.toFixed(2)} m apart`);
    earlier.successors.push(later);
    later.predecessors.push(earlier);
  }
}

function endOf(road: MapRoad, end: End): Joint {
  return { road, end, section: road.sections.at(end === "start" ? 0 : -1)! };
}

function leavesAt(lane: MapLane, end: End): boolean {
  return (lane.direction === 1) === (end === "end");
}

function nearestEnd(road: MapRoad, targets: readonly Joint[]): Joint {
  const [start, end] = [endOf(road, "start"), endOf(road, "end")];
  const gap = (joint: Joint): number => Math.min(...targets.map((target) => distance(joint, target)));
  return gap(start) <= gap(end) ? start : end;
}

function distance(a: Joint, b: Joint): number {
  const p = a.section.centreLineAt(a.section[a.end], emptyLanePoint());
  const q = b.section.centreLineAt(b.section[b.end], emptyLanePoint());
  return norm(p.x - q.x, p.y - q.y);
}

function describe({ road, section, end }: Joint, laneId: number): string {
  return `lane ${laneId} of road ${quoted(road.id)} at s=${section[end].toFixed(1)}`;
}
