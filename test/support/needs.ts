import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { TestContext } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");

/** Skips the test with a reason when something it needs is missing. Under `.ci/run` that is a failure instead. */
export function need(context: TestContext, present: boolean, reason: string): void {
  if (present) return;
  if (process.env.LANECRAFT_NO_SKIPS) throw new Error(`this test may not be skipped, but ${reason}`);
  context.skip(reason);
}

/** The path of a real map, such as `carla/Town04.xodr`, from the folder beside the checkout. */
export function sharedMap(context: TestContext, name: string): string {
  const path = resolve(ROOT, "../shared/maps", name);
  need(context, existsSync(path), `../shared/maps/${name} is missing`);
  return path;
}

/** The Python of `.venv`, which has the CARLA wheel once `npm run setup:python` has run. */
export function carlaPython(context: TestContext): string {
  const python = resolve(ROOT, ".venv/bin/python");
  need(context, existsSync(resolve(ROOT, ".venv/ready")), "the CARLA wheel is missing: run `npm run setup:python`");
  return python;
}
