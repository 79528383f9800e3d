import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { browsing } from "../support/browser.js";
import { lanecraft } from "../support/cli.js";
import { linesOf, PLANNER, type Results, sweepFolder } from "./support.js";

const visit = browsing();
const MARKUP = "=<img src=x>, &";

/** A car that never brakes meets a parked one at 30 m within 1.5 s only at the higher speed. */
const SWEEP = {
  name: MARKUP,
  scenario: { planner: PLANNER, duration: 1.5, actuation: "ideal", traffic: { agents: 0 } },
  set: { actors: [{ id: MARKUP, ahead: 30 }] },
  grid: {
    "ego.speed": [20, 10],
    wish: { cases: { none: {}, merge: { "criteria.laneChange": {} } } },
    "ego.desiredSpeed": [20, 25],
  },
  mayFail: [{ where: { wish: "merge" }, criteria: ["lane-change"] }],
  by: ["ego.speed"],
  published: [{ where: { "ego.speed": 10 }, figures: { collisions: 0.25 } }],
};

test("the tables, the files and the page tell one story, and each failure can be seen and rerun", async (context) => {
  const cwd = sweepFolder(SWEEP);
  const { code, stdout } = await lanecraft(["sweep", "sweep.json", "--out", "out", "--replays", "1", "--jobs", "1"], {
    cwd,
  });
  const file = (name: string): string => join(cwd, "out", name);
  expect(code).toBe(1);
  expect(stdout).toContain("2 of 8 runs passed, 6 failed (2 of them allowed to)");
  expect(stdout).toMatch(/\n20 +4 +1\n10 +4 +0\n +published +0.25\n/);

  const { groups, results }: Results = JSON.parse(readFileSync(file("results.json"), "utf8"));
  const criteria = { "no-collision": { runs: 8, passed: 4 }, "lane-change": { runs: 4, passed: 0 } };
  expect(groups[0]!.planners).toMatchObject([{ passed: 2, criteria }]);
  const [head, first] = linesOf(file("results.csv"));
  expect(head).toMatch(/^run,group,ego.speed,wish,ego.desiredSpeed,status,allowed,reason,/);
  expect(first).toContain(`1,"'${MARKUP}",20,none,20,failed,false,"no-collision at`);
  expect(readFileSync(file("junit.xml"), "utf8")).toMatch(/tests="8" failures="4" errors="0" .* skipped="2"/);

  const rerun = await lanecraft([...results[1]!.rerun!.split(" ").slice(1), "--json"], { cwd });
  const { criteria: again, distance } = JSON.parse(rerun.stdout);
  expect(results[1]!.summary).toMatchObject({ criteria: again, distance });
  expect([1, 2].map((run) => existsSync(file(`failures/${run}/report.html`)))).toEqual([true, false]);

  const { page, complaints } = await visit(context, pathToFileURL(file("report.html")).href);
  expect([await page.locator("h1").textContent(), await page.locator("img").count()]).toEqual([`${MARKUP} failed`, 0]);
  expect(await page.locator(".heat:visible td").allTextContents()).toEqual(["2/2", "0/2", "0/2", "0/2"]);
  const badges = await page.locator(".problems .badge").allTextContents();
  expect(badges).toEqual(["failed", "failed", "failed", "failed", "allowed", "allowed"]);
  await page.locator("select").selectOption("ego.speed and ego.desiredSpeed");
  expect(await page.locator(".heat:visible td").allTextContents()).toEqual(["1/2", "0/2", "1/2", "0/2"]);
  await page.getByRole("link", { name: "Replay" }).click();
  await page.locator("canvas").first().waitFor();
  expect(complaints).toEqual([]);
});
