import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { JunitWriter, junitXml, suiteOf } from "../../src/record/junit.js";
import { TraceWriter } from "../../src/record/trace.js";
import { lanecraft, testFolder } from "../support/cli.js";
import { drive } from "../support/run.js";
import { crash, MARKUP } from "./support.js";

/** The attributes of each element, by tag. The parser throws on anything that is not well formed. */
function elementsOf(xml: string): Record<string, Record<string, string>[]> {
  const elements: Record<string, Record<string, string>[]> = {};
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    elements[name] = [...(elements[name] ?? []), attributes];
  });
  parser.write(xml).close();
  return elements;
}

test("--junit writes a passing case for each criterion of a run that passes", async () => {
  const cwd = testFolder();
  const { stdout } = await lanecraft(["run", "merge", "--junit", "reports/junit.xml", "--json"], { cwd });
  const { testsuite, testcase, failure } = elementsOf(readFileSync(join(cwd, "reports/junit.xml"), "utf8"));
  const names = JSON.parse(stdout).criteria.map(({ name }: { name: string }) => name);
  expect(testcase!.map(({ name }) => name)).toEqual(names);
  expect(testsuite).toMatchObject([{ name: "merge", tests: `${names.length}`, failures: "0", errors: "0" }]);
  expect(failure).toBeUndefined();
});

test("a JUnit failure carries its value and time, and names stay text", async () => {
  const path = join(testFolder(), "junit.xml");
  const summary = await drive("merge", { ...crash(MARKUP), name: MARKUP }, new JunitWriter(path));
  const { testsuite, failure, img } = elementsOf(readFileSync(path, "utf8"));
  const { time } = summary.criteria.find(({ name }) => name === "no-collision")!;
  expect(failure![0]!.message).toContain(`value 1, limit 0, at ${time} s: collided with ${MARKUP}`);
  expect(testsuite).toMatchObject([{ name: MARKUP, failures: `${failure!.length}` }]);
  expect(img).toBeUndefined();
});

test("an aborted run is a JUnit error although its criteria hold, whatever characters its reason has", async () => {
  const passed = await drive("highway", { duration: 1 });
  const { testsuites, error } = elementsOf(
    junitXml([suiteOf({ ...passed, status: "aborted", ending: "lost\0\ud800" })]),
  );
  expect(testsuites).toMatchObject([{ failures: "0", errors: "1" }]);
  expect(error![0]!.message).toMatch(/^aborted at 1 s: lost/);
});

test("the trace has a row for each actor at each step, and a name that looks like a formula stays text", async () => {
  const path = join(testFolder(), "trace.csv");
  await drive("merge", { ...crash('=SUM(1,"2")'), duration: 1 }, new TraceWriter(path));
  const [header, ...rows] = readFileSync(path, "utf8").trimEnd().split("\n");
  expect(header).toBe("time,id,kind,x,y,z,heading,speed,length,width");
  expect(rows).toHaveLength(2 * 21);
  expect(rows[0]).toMatch(/^0\.0000,ego,car(,-?\d+\.\d{4,}){7}$/);
  expect(rows.at(-1)).toMatch(/^1\.0000,"'=SUM\(1,""2""\)",car,/);
});
