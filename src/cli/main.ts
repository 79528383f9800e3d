#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, SystemFailure } from "../base/errors.js";
import { log } from "../base/log.js";
import { addConformanceCommand } from "./conformance.js";
import { addDoctorCommand } from "./doctor.js";
import { addListCommand } from "./list.js";
import { addMapCommand } from "./map.js";
import { addParkCommand } from "./park.js";
import { addReportCommand } from "./report.js";
import { addRunCommand } from "./run.js";
import { Interrupted } from "./signals.js";
import { addSweepCommand } from "./sweep.js";
import { addWorkerCommand } from "./worker.js";

const BAD_INPUT = 2;
const SYSTEM_FAILED = 3;

/** Says what went wrong, and returns the exit code. Only a fault of Lanecraft's own gets a stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const expected = error instanceof InputError || error instanceof SystemFailure || error instanceof Interrupted;
  log.error(expected ? error.message : `a fault in Lanecraft: ${error instanceof Error ? error.stack : error}`);
  return error instanceof Interrupted ? error.exitCode : error instanceof InputError ? BAD_INPUT : SYSTEM_FAILED;
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = report(new SystemFailure(`cannot print: ${error.message}`));
  process.exit();
});

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const program = new Command("lanecraft").description(description).version(version).exitOverride();
addRunCommand(program);
addReportCommand(program);
addListCommand(program);
addMapCommand(program);
addParkCommand(program);
addSweepCommand(program);
addWorkerCommand(program);
addDoctorCommand(program);
addConformanceCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
