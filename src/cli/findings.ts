import type { Command } from "commander";
import { DEFAULT_ENDPOINT } from "../world/carla/defaults.js";
import type { Finding } from "../world/carla/doctor.js";

export interface CheckFlags {
  bridge: string;
  json?: boolean;
}

/** The flags of a command that checks a bridge. */
export function withCheckFlags(command: Command): Command {
  return command
    .option("--bridge <endpoint>", "where the bridge to CARLA listens", DEFAULT_ENDPOINT)
    .option("--json", "print one JSON document");
}

export function printFindings(checks: readonly Finding[], { json }: CheckFlags): void {
  const lines = checks.map(({ name, passed, detail }) => {
    const head = `${passed ? "pass" : passed === null ? "skip" : "FAIL"}  ${name.padEnd(11)}`;
    return head + detail.replaceAll("\n", `\n${" ".repeat(head.length)}`);
  });
  const document = { formatVersion: 1, passed: checks.every(({ passed }) => passed), checks };
  process.stdout.write(`${json ? JSON.stringify(document, null, 2) : lines.join("\n")}\n`);
}
