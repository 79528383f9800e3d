import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { onTestFinished, type TestContext } from "vitest";
import { testFolder } from "../support/cli.js";
import { need } from "../support/needs.js";
import { until } from "./support.js";

export interface TestRedis {
  readonly url: string;
  kill(): Promise<void>;
  /** On the same port, and with none of its data. */
  start(): Promise<void>;
}

/** A redis-server on a free loopback port, for as long as the running test. */
export async function startRedis(context: TestContext, password = "s3cret"): Promise<TestRedis> {
  need(context, spawnSync("redis-server", ["--version"]).status === 0, "redis-server is not installed");
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");

  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", password];
  let server: ChildProcess;
  const redis: TestRedis = {
    url: `redis://:${password}@127.0.0.1:${port}`,
    async start() {
      server = spawn("redis-server", args, { cwd: testFolder() });
      let output = "";
      server.stdout!.on("data", (text) => {
        output += text;
      });
      await until(() => output.includes("Ready to accept connections"));
    },
    async kill() {
      if (server.kill("SIGKILL")) await once(server, "exit");
    },
  };
  onTestFinished(redis.kill);
  await redis.start();
  return redis;
}
