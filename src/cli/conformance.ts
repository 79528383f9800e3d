import type { Command } from "commander";
import { type CheckFlags, printFindings, withCheckFlags } from "./findings.js";
import { abortOnSignals } from "./signals.js";

export function addConformanceCommand(program: Command): void {
  withCheckFlags(program.command("conformance"))
    .description("drive a car on a CARLA server to check its frames, units, steering, brakes, reverse and collisions")
    .option("--blueprint <id>", "the car, such as vehicle.tesla.model3")
    .action(async (flags: CheckFlags & { blueprint?: string }) => {
      const signal = abortOnSignals();
      const { checkConformance } = await import("../world/carla/conformance.js");
      const findings = await checkConformance({ endpoint: flags.bridge, blueprint: flags.blueprint, signal });
      printFindings(findings, flags);
      if (findings.some(({ passed }) => !passed)) process.exitCode = 1;
    });
}
