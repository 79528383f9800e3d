// `npx tsx test/docker/check.ts <scratch folder>`: builds and starts the Compose services without an engine.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "yaml";
import { Rig, Service } from "../stand-in/rig.js";
import { ROOT } from "../support/needs.js";
import { buildImage, type Image } from "./image.js";

interface ComposeService {
  image?: string;
  build?: { dockerfile: string };
  command: string[];
  profiles?: string[];
  ports?: unknown[];
  network_mode?: string;
  volumes?: string[];
}

const PINNED = /:\d+\.\d+\.\d+/;
const scratch = resolve(process.argv[2]!);

function resolveCompose(): Record<string, ComposeService> {
  const written = parse(readFileSync(join(ROOT, "docker-compose.yml"), "utf8"), { merge: true }).services;
  const profiles = Object.values<ComposeService>(written).flatMap(({ profiles = [] }) => profiles);
  const env = { ...process.env, COMPOSE_PROFILES: profiles.join(",") };
  return parse(execFileSync("docker-compose", ["config"], { cwd: ROOT, env, encoding: "utf8" })).services;
}

function build({ build }: ComposeService, name: string): Image {
  const image = buildImage(build!.dockerfile, join(scratch, name));
  assert.match(image.base, PINNED);
  assert.doesNotMatch(image.user, /^(root|0)\b/);
  return image;
}

function exitCode(image: Image, [command, ...args]: string[]): number | null {
  const env = { ...process.env, ...image.env };
  return spawnSync(command!, args, { cwd: image.workdir, env, stdio: "inherit" }).status;
}

function swap(words: string[], from: RegExp, to: string): string[] {
  assert.ok(
    words.some((word) => from.test(word)),
    `${words.join(" ")} has no ${from}`,
  );
  return words.map((word) => word.replace(from, to));
}

function checkEmbeddedRun(service: ComposeService, image: Image): void {
  const start = [...image.entrypoint, ...service.command];
  assert.deepEqual(service.command, image.command);
  assert.equal(exitCode(image, image.healthcheck), 0);
  assert.equal(exitCode(image, start), 0);
  const mounted = image.local(service.volumes![0]!.split(":")[1]!);
  const [run] = readdirSync(mounted).filter((name) => !name.startsWith("."));
  assert.equal(JSON.parse(readFileSync(join(mounted, run!, "summary.json"), "utf8")).status, "passed");
  assert.equal(exitCode(image, [...start, "--duration", "5", "--set", "criteria.maxPathError=0"]), 1);
}

/** The stand-in takes CARLA's place, and free loopback ports that of the containers' network. */
async function checkCarlaRun(run: string[], image: Image, bridgeCommand: string[], bridgeImage: Image): Promise<void> {
  const rig = new Rig();
  await rig.startServer();
  const onLoopback = swap([...bridgeImage.entrypoint, ...bridgeCommand], /^tcp:.*:5555$/, "tcp://127.0.0.1:*");
  const [command, ...args] = swap(onLoopback, /^carla$/, "127.0.0.1");
  const bridge = new Service(command!, [...args, "--carla-port", `${rig.port}`], bridgeImage.env);
  try {
    const endpoint = await bridge.listening;
    const healthcheck = swap(bridgeImage.healthcheck, /^tcp:.*:5555$/, endpoint);
    assert.equal(exitCode(bridgeImage, healthcheck), 0);
    const shortRun = [...swap(run, /^tcp:\/\/bridge:5555$/, endpoint), "--map", "loop", "--duration", "10"];
    assert.equal(exitCode(image, [...image.entrypoint, ...shortRun]), 0);
    bridge.process.kill("SIGSTOP");
    assert.equal(exitCode(bridgeImage, healthcheck), 1);
  } finally {
    await bridge.kill();
    await rig.stop();
  }
}

const services = resolveCompose();
for (const [name, { image, ports = [], network_mode }] of Object.entries(services)) {
  if (image) assert.match(image, PINNED, `the image of ${name} is not pinned`);
  for (const port of ports) assert.match(JSON.stringify(port), /127\.0\.0\.1/, `${name} publishes beyond loopback`);
  assert.notEqual(network_mode, "host");
}
assert.deepEqual(
  Object.keys(services).filter((name) => !services[name]!.profiles),
  ["lanecraft"],
);

const image = build(services.lanecraft!, "lanecraft");
const bridgeImage = build(services["bridge-nullrhi"]!, "bridge");
checkEmbeddedRun(services.lanecraft!, image);
await checkCarlaRun(services["run-nullrhi"]!.command, image, services["bridge-nullrhi"]!.command, bridgeImage);
console.log("The images' commands work.");
