import { InputError } from "../../base/errors.js";
import type { Random } from "../../base/random.js";
import type { LanePosition } from "../../road/route.js";
import { fastestRoute, RouteSearch, type Visit } from "../../road/town/fastest-route.js";
import type { Journey } from "../../road/town/journey.js";
import { legsStraightOn, lengthOfLegs } from "../../road/town/legs.js";
import { isStoppingPlace } from "../../road/town/random-route.js";
import { oppositePose } from "../../road/town/reference-path.js";
import { RoutePath } from "../../road/town/route-path.js";
import type { TownMap } from "../../road/town/town-map.js";
import { isHairpin, type Track, type TrackPlace, trackOf } from "../../road/town/track.js";
import type { SiteSettings } from "./schema.js";
import { needsOf, START_SPACING } from "./site-needs.js";

/** m beyond the wanted length within which a destination is looked for, and between those that are tried. */
const GOAL_REACH = 200;
const GOAL_SPACING = 10;
/** m by which the fastest route may differ from the way straight on, and still be that way. */
const SAME_WAY = 2;
/** m from a start whose routes failed within which others are not tried, as those searches are slow. */
const SAME_SITE = 30;

/** A journey of `length` m or a little more, straight on in the kerbside lane, over a stretch that suits `site`. */
export function journeyOverSite(
  map: TownMap,
  site: SiteSettings,
  length: number,
  speed: number,
  random: Random,
): Journey {
  const needs = needsOf(map, site, length);
  const starts = startsOn(map);
  const failed = new Map<Track, number[]>();
  let mostMet = 0;
  while (starts.length > 0) {
    const drawn = Math.floor(random.next() * starts.length);
    const { track, station } = starts[drawn]!;
    starts[drawn] = starts.at(-1)!;
    starts.pop();
    if (failed.get(track)?.some((other) => Math.abs(other - station) < SAME_SITE)) continue;
    const legs = legsStraightOn(track.lane, station, length + GOAL_REACH);
    const unmet = lengthOfLegs(legs) < length ? 0 : needs.findIndex(({ holds }) => !holds(legs));
    mostMet = Math.max(mostMet, unmet < 0 ? needs.length : unmet);
    if (unmet >= 0) continue;
    const journey = journeyAlong(new RoutePath(map, legs), site, length, speed);
    if (journey) return journey;
    failed.set(track, [...(failed.get(track) ?? []), station]);
  }
  const last = site.detour ? `a way round of at most ${site.detour} m for a car that turns back` : "a place to stop";
  const [first, ...others] = [...needs.map(({ text }) => text), last].slice(0, mostMet + 1);
  throw new InputError(`town.site: it has no ${first}${others.length > 0 ? ", with " : ""}${others.join(", and ")}.`);
}

function startsOn({ network }: TownMap): TrackPlace[] {
  return network.lanes.map(trackOf).flatMap((track) =>
    Array.from({ length: Math.ceil(track.length / START_SPACING) }, (_, i) => ({
      track,
      station: i * START_SPACING,
    })),
  );
}

/** To the first place that will do as a destination. */
function journeyAlong(way: RoutePath, site: SiteSettings, length: number, speed: number): Journey | undefined {
  const { map } = way;
  const detours = site.detour ? detoursFrom(way, site, speed) : undefined;
  for (let goal = length; goal < way.length; goal += GOAL_SPACING) {
    const to = way.placeAt(goal);
    const via = site.checkpoint ? [way.placeAt(goal - site.checkpoint)] : [];
    if (!isStoppingPlace(map, to.lane, stationOf(to)) || (detours && !leadsTo(detours, via[0] ?? to))) continue;
    const path = fastestRoute(map, way.placeAt(0), to, { speed, via });
    const isStraightOn = path?.changes.length === 0 && Math.abs(path.goal - goal) <= SAME_WAY;
    return isStraightOn ? { map, path, via, to } : undefined;
  }
  return undefined;
}

const stationOf = ({ lane, s }: LanePosition): number => trackOf(lane).stationOf(s);

function leadsTo(visits: readonly Visit[], place: LanePosition): boolean {
  return visits.some(({ lane, station }) => lane === place.lane && station <= stationOf(place));
}

/** Where a car gets to with no hairpin, if it turns round in the middle of the stretch and the road is closed at its end. */
function detoursFrom(way: RoutePath, { from, to, detour }: SiteSettings, speed: number): Visit[] {
  const turned = oppositePose(way, (from + to) / 2);
  const match = turned && way.map.match(turned)[0];
  if (!match) return [];
  const { lane, s } = way.placeAt(to);
  const start = { lane: match.track.lane, s: match.track.sAt(match.station) };
  const visits: Visit[] = [];
  for (const visit of new RouteSearch(way.map, start, { speed, closures: [{ road: lane.road, s }] }).visits(detour)) {
    if (isHairpin(visit.lane)) break;
    // The way back to the stretch itself ends at the closure.
    if (visit.lane.road !== lane.road) visits.push(visit);
  }
  return visits;
}
