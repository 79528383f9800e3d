import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/needs.js";

/** A folder may import only those before it. Biome checks that there is no cycle within one. */
const ORDER =
  "base geometry vehicle opendrive road traffic planners control world scenario run record report sweep cli index.ts".split(
    " ",
  );
const FAMILIES = ["felp", "urban", "boss", "auto"];

const imports = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(join(ROOT, "src", file), "utf8").matchAll(/(?:from |import\()"(\.[^"]*)"/g)].map((match) => ({
      from: file.split(sep),
      to: join(dirname(file), match[1]!).split(sep),
    })),
  );

test("imports point up the list of folders only", () => {
  expect(new Set(imports.map(({ from }) => from[0]))).toEqual(new Set(ORDER));
  expect(imports.filter(({ from, to }) => ORDER.indexOf(to[0]!) > ORDER.indexOf(from[0]!))).toEqual([]);
});

test("planner families do not import one another, and what they share imports none of them", () => {
  const withinPlanners = imports.filter(({ from, to }) => from[0] === "planners" && to[0] === "planners");
  expect(withinPlanners.filter(({ from, to }) => FAMILIES.includes(to[1]!) && to[1] !== from[1])).toEqual([]);
});
