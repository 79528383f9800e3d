import type { Command } from "commander";
import { bundledMaps } from "../opendrive/load.js";
import { PLANNERS } from "../run/planners.js";
import { bundledScenarios, loadScenario } from "../scenario/load.js";
import { bundledSweeps, loadSweep } from "../sweep/load.js";
import { table } from "./table.js";

export function addListCommand(program: Command): void {
  program
    .command("list")
    .description("list the bundled scenarios, planners, maps and sweeps")
    .action(() => {
      const kinds = {
        scenario: bundledScenarios().map((name) => loadScenario(name)),
        planner: PLANNERS,
        map: bundledMaps(),
        sweep: bundledSweeps().map((name) => loadSweep(name)),
      };
      const rows = Object.entries(kinds).flatMap(([kind, all]) =>
        all.map((each) => [kind, each.name, each.description]),
      );
      process.stdout.write(`${table(rows, Infinity).join("\n")}\n`);
    });
}
