import { readdirSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { InputError, messageOf } from "../base/errors.js";
import { isFile, MEGABYTE, readInputFile } from "../base/input-file.js";
import { didYouMean } from "../base/nearest.js";
import { decodeText, matchChoice, printable, quoted } from "../base/text.js";
import type { RoadNetwork } from "./network.js";
import { parseOpenDrive } from "./parse.js";

/** Of a map, packed or unpacked. CARLA's largest towns are about 100 MB. */
export const MAX_MAP_BYTES = 256 * MEGABYTE;

const EXTENSION = /\.xodr(\.gz)?$/i;
/** Two folders up from both src/opendrive and dist/opendrive. */
const BUNDLED_FOLDER = fileURLToPath(new URL("../../maps", import.meta.url));
/** Where CARLA keeps its content: in a release and in a source tree, for Unreal Engine 4 and 5. */
const CARLA_PROJECTS = ["CarlaUE4", "CarlaUnreal", "Unreal/CarlaUE4", "Unreal/CarlaUnreal"];

export interface LoadedMap {
  /** The file's name without its extension. */
  readonly name: string;
  /** Undefined for a map that came as text. */
  readonly path: string | undefined;
  readonly text: string;
  readonly network: RoadNetwork;
}

export function bundledMaps(): { name: string; description: string }[] {
  return [
    { name: "loop", description: "a closed 3 km highway with bends, a hill, ramps and a lane drop" },
    { name: "on-ramp", description: "an open two-lane highway, joined by a ramp whose lane ends" },
    { name: "town", description: "six blocks around a four-lane avenue, with lights, stop signs and give-way signs" },
    { name: "urban-course", description: "a side street that gives way to a long two-way road" },
    { name: "sharp-turn", description: "a narrow street with two corners too tight to take on the lane's centre" },
    { name: "winding", description: "a smooth two-way road of 1.1 km with eight bends" },
    { name: "suburb", description: "two junctions, joined by an avenue, a wide street and a narrow one" },
    { name: "journey", description: "an on-ramp, a highway, an exit, and a few streets with room for a lot" },
  ];
}

/** Reads the map that `findMap` finds, or says where it looked. */
export function loadMap(nameOrPath: string): LoadedMap {
  const path = findMap(nameOrPath);
  if (path === undefined) throw new InputError(explainMiss(nameOrPath));
  const text = readMapText(path);
  return { name: mapName(path), path, text, network: parseOpenDrive(text, path) };
}

/** A map that is in no file, such as the one a simulator sends. */
export function mapFromText(name: string, text: string): LoadedMap {
  return { name, path: undefined, text, network: parseOpenDrive(text, name) };
}

/**
 * The file for a path, a bundled name, or a name in the folders of LANECRAFT_MAPS or under CARLA_ROOT. A bare name is
 * tried as a file last, so that a stray file called `loop` does not hide the map.
 */
export function findMap(nameOrPath: string): string | undefined {
  const asFile = isFile(nameOrPath) ? nameOrPath : undefined;
  if (hasFolder(nameOrPath) || (asFile && EXTENSION.test(nameOrPath))) return asFile;
  const name = mapName(nameOrPath);
  for (const folder of searchFolders()) {
    const files = mapFilesIn(folder);
    const match = matchChoice(name, files.map(mapName));
    if (match !== undefined) return files.find((file) => mapName(file) === match);
  }
  return asFile;
}

function readMapText(path: string): string {
  const source = printable(path);
  let bytes = readInputFile(path, MAX_MAP_BYTES);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = unpack(bytes, source);
  const declared = /<\?xml\s[^<>]*?encoding\s*=\s*["']\s*([\w.:-]+)/i.exec(bytes.toString("latin1", 0, 65536))?.[1];
  return decodeText(bytes, source, declared);
}

function unpack(bytes: Buffer, source: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_MAP_BYTES, chunkSize: MEGABYTE });
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError(`${source}: unpacks to more than the limit of ${MAX_MAP_BYTES / MEGABYTE} MB.`);
    }
    throw new InputError(`${source}: is a damaged gzip file (${messageOf(error)}). Fetch or pack it again.`);
  }
}

function hasFolder(nameOrPath: string): boolean {
  return basename(nameOrPath) !== nameOrPath;
}

export function mapName(path: string): string {
  return basename(path).replace(EXTENSION, "");
}

function searchFolders(): string[] {
  return [BUNDLED_FOLDER, ...userFolders(), ...carlaFolders()];
}

function userFolders(): string[] {
  return (process.env.LANECRAFT_MAPS ?? "").split(delimiter).filter((folder) => folder !== "");
}

/** Towns share one OpenDrive folder; large maps and imported packages each have their own. */
function carlaFolders(): string[] {
  const root = process.env.CARLA_ROOT;
  if (!root) return [];
  const packages = CARLA_PROJECTS.flatMap((project) => entriesOf(join(root, project, "Content")));
  const maps = packages.map((folder) => join(folder, "Maps"));
  return [root, ...[...maps, ...maps.flatMap(entriesOf)].map((folder) => join(folder, "OpenDrive"))];
}

function mapFilesIn(folder: string): string[] {
  return entriesOf(folder).filter((path) => EXTENSION.test(path) && isFile(path));
}

/** Sorted, so that the same map wins on every machine. Empty for what is not a readable folder. */
function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((entry) => join(folder, entry));
  } catch {
    return [];
  }
}

function explainMiss(nameOrPath: string): string {
  const name = mapName(nameOrPath);
  if (hasFolder(nameOrPath)) {
    const siblings = mapFilesIn(dirname(nameOrPath)).map((path) => basename(path));
    const problem =
      entriesOf(nameOrPath).length > 0 ? "is a folder. Name a .xodr file in it" : "there is no such map file";
    return `${printable(nameOrPath)}: ${problem}. ${didYouMean(basename(nameOrPath), siblings)}`.trimEnd();
  }
  const known = searchFolders().flatMap(mapFilesIn).map(mapName);
  const bundled = bundledMaps().map((map) => map.name);
  return [
    `There is no map ${quoted(nameOrPath)}. ${didYouMean(name, known)}`.trimEnd(),
    "Looked for it:",
    `  as a file in ${printable(process.cwd())}`,
    `  among the bundled maps: ${bundled.join(", ")}`,
    `  in the folders of LANECRAFT_MAPS: ${printable(userFolders().join(", ")) || "not set"}`,
    `  under CARLA_ROOT: ${printable(process.env.CARLA_ROOT || "not set")}`,
    "CARLA's towns come with its releases (https://github.com/carla-simulator/carla/releases), in",
    "CarlaUE4/Content/Carla/Maps/OpenDrive. Set CARLA_ROOT to the release's folder, or give the path of a .xodr file.",
  ].join("\n");
}
