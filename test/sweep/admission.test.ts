import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { plannerDigest } from "../../src/sweep/job.js";
import { admit, type Permissions } from "../../src/sweep/queue/admission.js";
import { PLANNER } from "./support.js";

const OWN: Permissions = { build: "this", planners: [], bridge: undefined };

function envelope(scenario: object, job: object = {}, build = "this"): object {
  const all = { scenario: { ...loadScenario("highway"), ...scenario }, map: "0".repeat(64), timeout: 30, ...job };
  return { formatVersion: 1, build, job: all };
}

test.each([
  ["another build's job", envelope({}, {}, "that"), "another build"],
  ["no job at all", null, "another build"],
  ["a scenario that is not one", envelope({ duration: "long" }), "malformed at scenario.duration"],
  ["a map that is only a path", envelope({ map: "maps/loop.xodr" }, { map: undefined }), "has no map"],
  [
    "a planner that is on its disk",
    envelope({ planner: PLANNER }, { planner: plannerDigest(PLANNER) }),
    "may not load",
  ],
  ["a run in CARLA, without a bridge", envelope({ world: "carla" }), "another world"],
])("a worker refuses %s", (_, data, message) => {
  expect(() => admit(data, OWN)).toThrow(message);
});

test("the planner and the bridge are the worker's own, whatever the job names", () => {
  const named = { planner: "/elsewhere/theirs.js", world: "carla", carla: { bridge: "ipc://theirs" } };
  const permissions = { ...OWN, planners: [PLANNER], bridge: "ipc://ours" };
  const { scenario } = admit(envelope(named, { planner: plannerDigest(PLANNER) }), permissions);
  expect([scenario.planner, scenario.carla.bridge]).toEqual([PLANNER, "ipc://ours"]);
  expect(() => admit(envelope(named), permissions)).toThrow("may not load");
});
