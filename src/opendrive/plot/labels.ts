import { clamp, lerp } from "../../geometry/scalar.js";
import { emptyLanePoint, type Lane, type Road, type RoadNetwork } from "../network.js";
import { type Sheet, short, tag, text } from "./sheet.js";

/** m, the heights of letters. A lane's id fits inside it, and those of connecting roads fit beside one another. */
const LANE_SIZE = 2.2;
const CONNECTING_SIZE = 1.1;
/** Pixels, for what is read before zooming. */
const ROAD_PIXELS = 13;
/** m between the labels of one lane, and the most that it gets. */
const REPEAT = 80;
const MAX_REPEATS = 40;
/** Shares of a stretch at which a label is tried, best first. */
const TRIES = [0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.28, 0.72, 0.1, 0.9];
/** A letter's width as a share of its height. */
const LETTER = 0.62;
/** Letters of an id that are given room. */
const MAX_LETTERS = 40;
/** Of covering one cell, and the most cells that one lane is asked for. */
const COSTS = { lane: 1, label: 10 };
const MAX_CELLS = 2000;

interface Spot {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
}

/** The ids of lanes with their arrows, and then of roads and junctions, which keep clear of what is there. */
export function drawLabels(network: RoadNetwork, sheet: Sheet): string[] {
  const roads = [...network.roads.values()].filter((road) => road.junction === undefined);
  const [small, large] = [new Space(CONNECTING_SIZE), new Space(ROAD_PIXELS * sheet.pixel)];
  for (const lane of network.lanes) large.avoid(lane, sheet);
  return [
    ...network.lanes.flatMap((lane) => labelLane(lane, sheet, small)),
    // The shortest roads have the least choice.
    ...roads.sort((a, b) => a.length - b.length).flatMap((road) => labelBeside([road], road.id, "road", sheet, large)),
    ...[...network.junctions.values()].flatMap(({ id, roads }) =>
      labelBeside(roads, `J${id}`, "junction", sheet, large),
    ),
  ];
}

function labelLane(lane: Lane, sheet: Sheet, space: Space): string[] {
  const { road, section } = lane;
  const connecting = road.junction !== undefined;
  const length = section.end - section.start;
  // Short sections get none of their own, but a road's longest always does.
  if (length < REPEAT / 8 && road.sections.some(({ start, end }) => end - start > length)) return [];
  const [words, size] = connecting ? [`${road.id}/${lane.id}`, CONNECTING_SIZE] : [`${lane.id}`, LANE_SIZE];
  const repeats = clamp(Math.round(length / REPEAT), 1, MAX_REPEATS);
  return Array.from({ length: repeats }, (_, i) => {
    const spots = TRIES.map((share) => {
      const point = lane.centreAt(lerp(section.start, section.end, (i + share) / repeats), emptyLanePoint());
      const [x, y] = sheet.place(point.x, point.y);
      return { x, y, heading: -point.heading };
    });
    const { x, y, heading } = space.claim(spots, words, size);
    // The words stay upright, and the arrow goes on whichever side is ahead.
    const upright = Math.cos(heading) >= 0;
    const [ahead, degrees] = [upright ? 1 : -1, (heading * 180) / Math.PI + (upright ? 0 : 180)];
    const base = ahead * ((words.length * LETTER) / 2 + 0.15) * size;
    const arrow = `M${short(base)} ${short(-0.4 * size)}v${short(0.8 * size)}l${short(ahead * size)} ${short(-0.4 * size)}z`;
    return tag(
      "g",
      {
        class: connecting ? "way" : "lane",
        transform: `translate(${short(x)} ${short(y)})rotate(${Math.round(degrees)})`,
        "font-size": size,
      },
      text(words, 0, 0) + tag("path", { d: arrow }),
    );
  });
}

/** Beside one of the roads, on either side. */
function labelBeside(roads: readonly Road[], words: string, kind: string, sheet: Sheet, space: Space): string[] {
  if (roads.length === 0) return [];
  const size = ROAD_PIXELS * sheet.pixel;
  const spots = TRIES.flatMap((share) =>
    roads.flatMap((road) => {
      const s = share * road.length;
      const section = road.sections.findLast(({ start }) => start <= s)!;
      const centre = section.centreLineAt(s, emptyLanePoint());
      const [sin, cos] = [Math.sin(centre.heading), Math.cos(centre.heading)];
      const clearance = size * (0.8 + (Math.abs(sin) * LETTER * (words.length - 1)) / 2);
      return [-1, 1].map((side) => {
        const lane = section.lanes.at(side === 1 ? 0 : -1);
        const edge = lane && Math.sign(lane.id) === side ? lane.outerEdgeAt(s, emptyLanePoint()) : centre;
        const [x, y] = sheet.place(edge.x - side * clearance * sin, edge.y + side * clearance * cos);
        return { x, y, heading: 0 };
      });
    }),
  );
  const { x, y } = space.claim(spots, words, size);
  return [text(words, x, y, { class: kind, "font-size": size })];
}

/** What it costs to cover each cell of the page with a label of about one size. */
class Space {
  readonly #costs = new Map<string, number>();
  readonly #cell: number;

  constructor(size: number) {
    this.#cell = size / 2;
  }

  /** Labels will rather lie elsewhere than on this lane. */
  avoid(lane: Lane, sheet: Sheet): void {
    const { start, end } = lane.section;
    const steps = clamp(Math.ceil((end - start) / this.#cell), 1, MAX_CELLS);
    const point = emptyLanePoint();
    for (let i = 0; i <= steps; i++) {
      lane.centreAt(lerp(start, end, i / steps), point);
      this.#costs.set(this.#cellAt(...sheet.place(point.x, point.y)), COSTS.lane);
    }
  }

  /** Takes the first of the cheapest spots. */
  claim(spots: readonly Spot[], words: string, size: number): Spot {
    const length = (Math.min(words.length, MAX_LETTERS) * LETTER + 0.5) * size;
    let best: { spot: Spot; cells: string[]; cost: number } | undefined;
    for (const spot of spots) {
      const cells = this.#cellsUnder(spot, length);
      const cost = cells.reduce((sum, cell) => sum + (this.#costs.get(cell) ?? 0), 0);
      if (!best || cost < best.cost) best = { spot, cells, cost };
      if (cost === 0) break;
    }
    for (const cell of best!.cells) this.#costs.set(cell, COSTS.label);
    return best!.spot;
  }

  #cellsUnder({ x, y, heading }: Spot, length: number): string[] {
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const cells: string[] = [];
    for (let ahead = -length / 2; ahead <= length / 2; ahead += this.#cell) {
      for (const aside of [-0.8 * this.#cell, 0, 0.8 * this.#cell]) {
        cells.push(this.#cellAt(x + ahead * cos - aside * sin, y + ahead * sin + aside * cos));
      }
    }
    return cells;
  }

  #cellAt(x: number, y: number): string {
    return `${Math.floor(x / this.#cell)} ${Math.floor(y / this.#cell)}`;
  }
}
