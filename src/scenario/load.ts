import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { interpret, type Override, readTree } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { isFile } from "../base/input-file.js";
import { didYouMean } from "../base/nearest.js";
import { matchChoice, quoted } from "../base/text.js";
import type { Entry } from "../base/yaml-tree.js";
import { mapName } from "../opendrive/load.js";
import { type Scenario, scenarioSchema } from "./schema.js";

const BUNDLED_FOLDER = fileURLToPath(new URL("../../scenarios", import.meta.url));
const EXTENSION = /\.(ya?ml|json)$/i;

export function bundledScenarios(): string[] {
  return readdirSync(BUNDLED_FOLDER)
    .map((file) => file.replace(EXTENSION, ""))
    .sort();
}

/** Whether a map or planner is given as a file, rather than by name. */
export function isPath(text: string): boolean {
  return /[\\/]|\.(xodr|gz|[cm]?[jt]s)$/i.test(text);
}

/** Reads a bundled scenario or a file. Paths in a file are relative to it, and paths in overrides to this process. */
export function loadScenario(nameOrPath: string, overrides: readonly Override[] = []): Scenario {
  const file = findScenario(nameOrPath);
  return scenarioFrom(readTree(file), file, overrides);
}

/** The scenario that `tree`, read from `file`, holds. */
export function scenarioFrom(tree: Entry, file: string, overrides: readonly Override[]): Scenario {
  const { formatVersion, name, ...rest } = interpret(tree, scenarioSchema, overrides);
  const scenario = { formatVersion, name: name ?? (basename(file).replace(EXTENSION, "") || "scenario"), ...rest };
  if (dirname(file) === BUNDLED_FOLDER) checkCourse(scenario, tree, overrides);
  for (const key of ["map", "planner"] as const) {
    const base = overrides.some((override) => override.key === key) ? "" : dirname(file);
    // A file written on Windows parts its folders with backslashes.
    if (isPath(scenario[key])) scenario[key] = resolve(base, scenario[key].replaceAll("\\", "/"));
  }
  return scenario;
}

/** On another map, the road ids of a bundled route would name other roads, and might do so without an error. */
function checkCourse({ name, map, route }: Scenario, tree: Entry, overrides: readonly Override[]): void {
  if (!route || overrides.some(({ key }) => key.split(".")[0] === "route")) return;
  const own = interpret(tree, scenarioSchema, []).map;
  if (matchChoice(mapName(map), [own])) return;
  throw new InputError(
    `Scenario ${quoted(name)} does not fit map ${quoted(basename(map))}: its course is built into the map ${quoted(own)}. ` +
      "To lay it out on other roads, give a route of your own.",
  );
}

export function findScenario(nameOrPath: string): string {
  const names = bundledScenarios();
  const bundled = matchChoice(nameOrPath, names);
  if (bundled) return join(BUNDLED_FOLDER, `${bundled}.yaml`);
  if (isFile(nameOrPath) || isPath(nameOrPath) || EXTENSION.test(nameOrPath)) return nameOrPath;
  const advice = didYouMean(nameOrPath, names) || `Give a .yaml or .json file, or one of: ${names.join(", ")}.`;
  throw new InputError(`There is no scenario ${quoted(nameOrPath)}. ${advice}`);
}
