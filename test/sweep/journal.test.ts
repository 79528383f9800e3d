import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Result } from "../../src/sweep/job.js";
import { Journal } from "../../src/sweep/journal.js";
import { testFolder } from "../support/cli.js";
import { refusal } from "../support/input.js";

const resultOf = (index: number): Result => ({ status: "aborted", reason: `Straße\n№ ${index}`, summary: null });

test("cut off at any byte, it keeps its whole lines and takes the rest again", () => {
  const folder = testFolder();
  let files = 0;
  const orders = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 });
  const property = fc.property(orders, fc.nat(400), (order, lost) => {
    const path = join(folder, `${files++}`);
    const first = new Journal(path, "print", 6);
    for (const index of order) first.add(index, resultOf(index));
    first.close();
    const kept = readFileSync(path).subarray(0, -lost || undefined);
    writeFileSync(path, kept);

    const second = new Journal(path, "print", 6);
    const whole = kept.toString().split("\n").length - 2;
    expect(order.filter((index) => second.has(index))).toEqual(order.slice(0, whole));
    for (const index of order) second.add(index, resultOf(index));
    second.close();

    const third = new Journal(path, "print", 6);
    expect([third.id, third.count]).toEqual([first.id, 6]);
    for (const index of order) expect(third.get(index)).toMatchObject(resultOf(index));
    third.close();
  });
  fc.assert(property, { seed: 1 });
});

test("another sweep's journal is refused and left as it is", () => {
  const path = join(testFolder(), "journal");
  new Journal(path, "one", 1).close();
  const before = readFileSync(path);
  expect(refusal(() => new Journal(path, "other", 1))).toContain("holds the results of another sweep");
  expect(readFileSync(path)).toEqual(before);
});
