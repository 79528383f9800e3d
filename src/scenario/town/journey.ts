import { InputError } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import { quoted } from "../../base/text.js";
import type { LoadedMap } from "../../opendrive/load.js";
import { fastestRoute } from "../../road/town/fastest-route.js";
import type { Journey } from "../../road/town/journey.js";
import { drawPlace, randomRoute } from "../../road/town/random-route.js";
import { townMapOf } from "../../road/town/town-map.js";
import { findPlace } from "../places.js";
import type { Scenario } from "../schema.js";
import { journeyOverSite } from "./site.js";

/** Starts that are tried for a random route before the map is said to have none. */
const START_TRIES = 300;
/** m added to a random route, so that the car drives the length that was asked for although it cuts corners. */
const SPARE = 10;

/** Between the scenario's two places, or else drawn from its seed. */
export function planJourney(scenario: Scenario, loaded: LoadedMap): Journey {
  const { name, route, town } = scenario;
  if (town!.via.length > 0 && !route?.to)
    throw new InputError("town.via: needs both route.from and route.to. Give them.");
  if (town!.site && town!.site.to + town!.site.checkpoint > town!.routeLength) {
    throw new InputError("town.site: its stretch and checkpoint do not fit into town.routeLength. Raise that.");
  }
  try {
    if (route?.to) return givenJourney(scenario, loaded);
    return town!.site && !route ? siteJourney(scenario, loaded) : randomJourney(scenario, loaded);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = route ? "Its route is written in road ids, which hold for one map only. " : "";
    throw new InputError(`Scenario ${quoted(name)} does not fit map ${quoted(loaded.name)}. ${cause}${error.message}`);
  }
}

function givenJourney({ route, town, ego }: Scenario, loaded: LoadedMap): Journey {
  const map = townMapOf(loaded.network);
  const from = findPlace(loaded, route!.from, "route.from");
  const via = town!.via.map((place, i) => findPlace(loaded, place, `town.via.${i}`));
  const to = findPlace(loaded, route!.to!, "route.to");
  const path = fastestRoute(map, from, to, { speed: ego.desiredSpeed, via });
  if (path) return { map, path, via, to };
  const by = via.length > 0 ? " by town.via" : "";
  throw new InputError(`route: no lanes lead from route.from${by} to route.to.`);
}

function siteJourney({ town, ego, seed }: Scenario, { network }: LoadedMap): Journey {
  const random = new Random(seed, "town/site");
  return journeyOverSite(townMapOf(network), town!.site!, town!.routeLength, ego.desiredSpeed, random);
}

function randomJourney({ route, town, ego, seed }: Scenario, loaded: LoadedMap): Journey {
  const map = townMapOf(loaded.network);
  const random = new Random(seed, "town/journey");
  const given = route && findPlace(loaded, route.from, "route.from");
  for (let i = 0; i < (given ? 1 : START_TRIES); i++) {
    const from = given ?? drawPlace(map, random);
    const path = from && randomRoute(map, from, town!.routeLength + SPARE, { speed: ego.desiredSpeed }, random);
    if (path) return { map, path, via: [], to: path.placeAt(path.goal) };
  }
  const start = given ? " from route.from" : "";
  throw new InputError(`town.routeLength: no route of ${town!.routeLength} m was found${start}. Lower it.`);
}
