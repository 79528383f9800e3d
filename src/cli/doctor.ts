import type { Command } from "commander";
import { type CheckFlags, printFindings, withCheckFlags } from "./findings.js";

/** A bridge that runs answers at once. */
const TIMEOUT_SECONDS = 3;

export function addDoctorCommand(program: Command): void {
  withCheckFlags(program.command("doctor"))
    .description("check the bridge, the CARLA server, their versions and a map")
    .option("--map <map>", "the map that you mean to drive on", "loop")
    .action(async (flags: CheckFlags & { map: string }) => {
      const { diagnose } = await import("../world/carla/doctor.js");
      const findings = await diagnose({ endpoint: flags.bridge, timeoutSeconds: TIMEOUT_SECONDS }, flags.map);
      printFindings(findings, flags);
      const failed = findings.find(({ passed }) => !passed);
      if (failed) process.exitCode = failed.name === "map" ? 2 : 3;
    });
}
