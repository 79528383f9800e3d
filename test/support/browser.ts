import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, type TestContext } from "vitest";
import { findChromium, NO_CHROMIUM } from "./chromium.js";
import { need } from "./needs.js";

export const DESKTOP = { width: 1360, height: 860 };
export const PHONE = { width: 390, height: 844 };

export interface Visit {
  readonly page: Page;
  /** Whatever reached the console, and every uncaught error. */
  readonly complaints: string[];
  /** Every address that was asked for, the page's own included. */
  readonly requests: string[];
}

/** A function that opens an address in a Chromium of this test file's own. The page lasts as long as the test. */
export function browsing(): (
  context: TestContext,
  url: string | (() => Promise<string>),
  viewport?: typeof DESKTOP,
) => Promise<Visit> {
  let browser: Browser | undefined;
  afterAll(() => browser?.close());
  return async (context, url, viewport = DESKTOP) => {
    const executablePath = findChromium();
    need(context, executablePath !== undefined, NO_CHROMIUM);
    browser ??= await chromium.launch({ executablePath });
    const page = await browser.newPage({ viewport });
    context.onTestFinished(() => page.close());
    const visit: Visit = { page, complaints: [], requests: [] };
    page.on("console", (message) => visit.complaints.push(message.text()));
    page.on("pageerror", (error) => visit.complaints.push(String(error)));
    page.on("request", (request) => visit.requests.push(request.url()));
    await page.goto(typeof url === "string" ? url : await url());
    return visit;
  };
}
