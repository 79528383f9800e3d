import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "./needs.js";

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** An empty folder that lasts as long as the running test. */
export function testFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "lanecraft-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command, which `npm test` builds first, in a folder of its own unless given one. */
export function startLanecraft(
  args: readonly string[],
  { cwd = testFolder(), env = {} }: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): { child: ChildProcess; finished: Promise<Finished> } {
  const child = spawn(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  return { child, finished: new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output }))) };
}

export function lanecraft(...call: Parameters<typeof startLanecraft>): Promise<Finished> {
  return startLanecraft(...call).finished;
}
