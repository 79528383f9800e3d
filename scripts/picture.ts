// `npx tsx scripts/picture.ts`, after a build: makes docs/merge.png from the report of a fresh run of `merge`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findChromium } from "../test/support/chromium.js";

/** s: the ego is moving into the gap. */
const MOMENT = 0.9;

const folder = mkdtempSync(join(tmpdir(), "lanecraft-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
execFileSync(process.execPath, ["dist/cli/main.js", "run", "merge", "--out", folder]);

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({
  viewport: { width: 940, height: 500 },
  deviceScaleFactor: 1.5,
  colorScheme: "dark",
});
await page.goto(`${pathToFileURL(join(folder, "report.html"))}#t=${MOMENT}`);
await page.waitForSelector("#scene[data-shown]");
await page.addStyleTag({ content: ".stage { height: 290px } .player { border: 0; border-radius: 0 }" });
await page.locator(".player").screenshot({ path: "docs/merge.png" });
await browser.close();
