import { expect, test } from "vitest";
import { Baseline, parseTolerance } from "../../src/sweep/baseline.js";
import { pointsOf } from "../../src/sweep/group.js";
import { loadSweep } from "../../src/sweep/load.js";
import type { RunRecord } from "../../src/sweep/records.js";
import { refusal, scratchFiles } from "../support/input.js";

const save = scratchFiles();
const sweep = loadSweep(save("s.yaml", "scenario: highway\ngrid: { planner: [felp], seed: [1, 2] }"));
const [known, added] = pointsOf(sweep);

function outcome({ failed = [] as string[], collisions = 0, speed = 20, jerk = -1, aborted = false }): object {
  const criteria = ["no-collision", "lane-change"].map((name) => ({ name, passed: !failed.includes(name) }));
  const summary = { collisions, criteria, metrics: { speed: { mean: speed }, jerk: { p1: jerk }, headway: null } };
  return { status: aborted ? "aborted" : failed.length > 0 ? "failed" : "passed", summary };
}

function baselineOf(before: object, parameters: object = { seed: 1, planner: "felp" }): Baseline {
  const path = save(
    "results.json",
    JSON.stringify({ formatVersion: 1, results: [{ group: "s", parameters, ...before }] }),
  );
  const tolerances = ["speed.mean=5%", "jerk.p1=0.1", "headway.p1=0"].map(parseTolerance);
  return new Baseline(path, sweep, Object.assign({}, ...tolerances));
}

const stays = { failed: ["lane-change"] };
const crashes = { failed: ["no-collision"], collisions: 1 };

test.each([
  ["a run that newly fails", {}, stays, "newly fails lane-change"],
  ["a known failure", stays, stays, ""],
  ["a mended failure", stays, {}, ""],
  ["a known failure that now fails another way", stays, crashes, "newly fails no-collision; collisions went from 0"],
  ["one more collision", crashes, { ...crashes, collisions: 2 }, "collisions went from 1 to 2"],
  ["a run that is newly aborted", stays, { aborted: true }, "is newly aborted"],
  ["a run that was aborted and now fails", { aborted: true }, stays, "failed, where it was aborted before"],
  ["a run that is still aborted", { aborted: true }, { aborted: true }, ""],
  ["a lower speed at the tolerance", {}, { speed: 19 }, ""],
  ["a lower speed past it", {}, { speed: 18.99 }, "speed.mean went from 20 to 18.99, past its tolerance of 5%"],
  ["a higher speed", {}, { speed: 30 }, ""],
  ["harder jerk at the tolerance", {}, { jerk: -1.1 }, ""],
  ["harder jerk past it", {}, { jerk: -1.11 }, "jerk.p1 went from -1 to -1.11"],
  ["softer jerk", {}, { jerk: -0.2 }, ""],
])("%s", (_, before, now, expected) => {
  const found = baselineOf(outcome(before))
    .regressions({ ...known, ...outcome(now) } as RunRecord)
    .join("; ");
  expect(expected === "" ? found : found.slice(0, expected.length)).toBe(expected);
});

test("a run that the baseline lacks must pass, or be allowed to fail", () => {
  const count = (now: object): number => baselineOf(outcome({})).regressions({ ...added, ...now } as RunRecord).length;
  expect([outcome({}), outcome(stays), { ...outcome(stays), allowed: true }].map(count)).toEqual([0, 1, 0]);
});

test("a baseline that could gate nothing is refused", () => {
  expect(refusal(() => baselineOf(outcome({}), { seed: 9 }))).toContain("has none of this sweep's runs");
  expect(refusal(() => new Baseline(save("a.json", "run,group"), sweep, {}))).toContain("is not valid JSON");
  expect(refusal(() => new Baseline(save("b.json", '{"formatVersion":2}'), sweep, {}))).toContain("formatVersion");
  expect(refusal(() => parseTolerance("jerk.p98=1"))).toContain('Did you mean "jerk.p99"?');
  expect(refusal(() => parseTolerance("jerk.p99"))).toContain("write it as figure=amount");
});
