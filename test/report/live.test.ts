import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Feed } from "../../src/report/live/feed.js";
import { findings, frame } from "../record/frames.js";
import { browsing } from "../support/browser.js";
import { lanecraft, startLanecraft, testFolder } from "../support/cli.js";
import { shownTime } from "./support.js";

const open = browsing();

function startLive(args: readonly string[], cwd = testFolder()) {
  const { child, finished } = startLanecraft(["run", "--live", ...args], { cwd });
  const url = once(child.stderr!, "data").then(([text]) => /http:\S+/.exec(text)![0]);
  return { child, finished, url };
}

test("the live view advances by itself, and shows the verdict when the run ends", async (context) => {
  let run!: ReturnType<typeof startLive>;
  const { page, complaints } = await open(context, () => {
    run = startLive(["highway"]);
    return run.url;
  });
  expect(await page.textContent("h1 .badge")).toBe("live");
  const first = await shownTime(page);
  const place = await page.textContent("#position");
  await expect.poll(() => shownTime(page), { timeout: 30_000 }).toBeGreaterThan(first + 1);
  expect(await page.textContent("#position")).not.toBe(place);
  run.child.kill("SIGINT");
  await page.waitForSelector("h1 .badge:text-is('aborted')");
  expect(await page.textContent("#figures")).toContain("Headway");
  expect((await run.finished).code).toBe(130);
  expect(complaints).toEqual([]);
});

test("a live run takes real time, and is the same run with browsers that stall or vanish", async () => {
  const cwd = testFolder();
  const args = ["highway", "--duration", "3", "--json", "--trace"];
  const { url, finished } = startLive([...args, "live.csv"], cwd);
  const { hostname, port } = new URL(await url);
  expect(hostname).toBe("127.0.0.1");
  const [stalled, gone] = [0, 1].map(() => connect(Number(port), hostname).on("error", () => {}));
  onTestFinished(() => void stalled!.destroy());
  // More than the kernel's buffers hold, and none of it is read.
  stalled!.pause().write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(40));
  gone!.write("GET /news?known=0 HTTP/1.1\r\nHost: localhost\r\n\r\n", () => gone!.resetAndDestroy());

  const { code, stdout } = await finished;
  await lanecraft(["run", ...args, "plain.csv"], { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).wallSeconds).toBeGreaterThanOrEqual(3);
  expect(readFileSync(join(cwd, "live.csv"), "utf8")).toBe(readFileSync(join(cwd, "plain.csv"), "utf8"));
});

test("the server answers only to this machine's names, and only with the view", async () => {
  const url = await startLive(["highway"]).url;
  const status = async (path: string, host: string) =>
    (await once(get(url + path, { headers: { host } }), "response"))[0].statusCode;
  expect(await status("", "localhost:9000")).toBe(200);
  expect(await status("", "elsewhere.test")).toBe(403);
  expect(await status("summary.json", "localhost")).toBe(404);
});

test("a port that is taken or wrong is bad input", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const taken = String((server.address() as AddressInfo).port);
  for (const flags of [
    ["--live", "--port", taken],
    ["--live", "--port", "70000"],
    ["--port", taken],
  ]) {
    expect(await lanecraft(["run", "merge", ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--port"),
    });
  }
});

test("the feed keeps the pictures of the last five minutes only, and a late browser catches up in parts", () => {
  const feed = new Feed();
  for (let step = 0; step < 8000; step++) feed.step(frame(step), findings());
  feed.end({ verdict: "" });
  const answers = [feed.news(0)];
  while (!answers.at(-1)!.ending) answers.push(feed.news(answers.flatMap(({ reels }) => reels).length));
  const reels = answers.flatMap((answer) => answer.reels);
  expect(answers.length).toBeGreaterThan(1);
  expect(reels.reduce((sum, { series }) => sum + Buffer.byteLength(series.speed, "base64") / 4, 0)).toBe(8000);
  expect(reels.flatMap(({ shots }) => shots)[0]!.time).toBeCloseTo(100, 0);
});
