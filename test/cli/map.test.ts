import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { road, xodr } from "../opendrive/xodr.js";
import { lanecraft, testFolder } from "../support/cli.js";
import { scratchFiles } from "../support/input.js";

const save = scratchFiles();
const ODD_ID = '=1,"<b>&\u202e';
const odd = xodr(road({ id: "=1,&quot;&lt;b>&amp;&#x202e;", inner: '<link><successor elementId="&#x9b;2J"/></link>' }));

/** The words of each `<text>`, with the transform of the group around it. Throws unless the SVG is well-formed. */
function labelsOf(svg: string): { words: string; transform: string }[] {
  const labels: { words: string; transform: string }[] = [];
  const open: { name: string; attributes: Record<string, string> }[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => open.push(tag));
  parser.on("closetag", () => open.pop());
  parser.on("text", (words) => {
    if (open.at(-1)?.name === "text") labels.push({ words, transform: open.at(-2)!.attributes.transform ?? "" });
  });
  parser.write(svg).close();
  return labels;
}

test("map info gives sizes and warnings, as text or JSON", async () => {
  const path = save("odd.xodr", odd);
  const summary = JSON.parse((await lanecraft(["map", "info", path, "--json"])).stdout);
  expect(summary).toMatchObject({
    formatVersion: 1,
    name: "odd",
    version: "1.6",
    roads: 1,
    junctions: 0,
    lanes: 2,
    roadLength: 100,
  });
  expect(summary.laneLength).toBeCloseTo(200);
  expect(summary.bounds).toEqual({ x: [0, 100], y: [-2, 2], z: [0, 0] });
  const { code, stdout } = await lanecraft(["map", "info", path]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/warnings +1\n.*odd\.xodr:14: .*"\\u009b2J", which is not in the file/);
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test("map sample gives lane centres in the direction of travel, with ids as text", async () => {
  const { stdout } = await lanecraft(["map", "sample", save("odd.xodr", odd), "--step", "60"]);
  const id = `"'=1,""<b>&\\u202e"`;
  expect(stdout.split("\n")).toEqual([
    "road,lane,s,x,y,z,heading,curvature,width,type",
    `${id},1,0.0000,0.0000,2.0000,0.0000,3.141593,0.00000000,4.0000,driving`,
    `${id},1,60.0000,60.0000,2.0000,0.0000,3.141593,0.00000000,4.0000,driving`,
    `${id},-1,0.0000,0.0000,-2.0000,0.0000,0.000000,0.00000000,4.0000,driving`,
    `${id},-1,60.0000,60.0000,-2.0000,0.0000,0.000000,0.00000000,4.0000,driving`,
    "",
  ]);
});

test("map plot labels every road, junction and lane", async () => {
  const out = join(testFolder(), "plots/town.svg");
  expect(await lanecraft(["map", "plot", "town", "--out", out])).toMatchObject({ code: 0, stdout: "" });
  const words = labelsOf(readFileSync(out, "utf8")).map((label) => label.words);
  expect(words).toEqual(expect.arrayContaining(["town", "13", "J800", "-2", "214/-1"]));
});

test("map plot keeps names as text, draws north up, and points each lane's arrow its way", async () => {
  const { stdout } = await lanecraft(["map", "plot", save("a&b.xodr", odd)]);
  const labels = labelsOf(stdout);
  expect(labels.map(({ words }) => words)).toEqual(
    expect.arrayContaining(["a&b", ODD_ID.replace("\u202e", "\\u202e")]),
  );
  const down = (id: string): number =>
    Number(/ ([\d.]+)\)/.exec(labels.find(({ words }) => words === id)!.transform)![1]);
  expect(down("-1") - down("1")).toBeCloseTo(4, 1);
  const arrows = [...stdout.matchAll(/>(-?1)<\/text><path d="[^l]*l(\S+)/g)].map(([, id, reach]) => [
    id,
    Math.sign(Number(reach)),
  ]);
  expect(arrows).toEqual([
    ["1", -1],
    ["-1", 1],
  ]);
});

test.each([
  [["sample", "loop", "--step", "0"], '--step is "0"'],
  [["plot", "loop", "--out", "loop.xodr"], "ends in .svg"],
  [["info", "Town99"], 'There is no map "Town99"'],
])("map %j is refused", async (args, wanted) => {
  const { code, stdout, stderr } = await lanecraft(["map", ...args]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(wanted);
  expect(stderr).not.toMatch(/\n +at /);
});
