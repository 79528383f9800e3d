import { existsSync } from "node:fs";
import { chromium } from "playwright-core";

/** `CHROMIUM` if that is set, or else the system's or Playwright's own. */
export function findChromium(): string | undefined {
  const usual = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome", chromium.executablePath()];
  return (process.env.CHROMIUM ? [process.env.CHROMIUM] : usual).find((path) => existsSync(path));
}

export const NO_CHROMIUM = "Chromium is missing: install it, or name it in CHROMIUM";
