import type { Page } from "playwright-core";

/** Waits until the picture is of this time. */
export async function shownAt(page: Page, time: number): Promise<void> {
  await page.waitForSelector(`#scene[data-shown="${time.toFixed(2)}"]`);
}

export async function shownTime(page: Page): Promise<number> {
  return Number(await page.getAttribute("#scene[data-shown]", "data-shown"));
}

/** How many pixels of the picture have exactly this colour, and where their middle is. */
export function patchOf(page: Page, colour: string): Promise<{ pixels: number; x: number; y: number }> {
  return page.evaluate(async (hex) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const canvas = document.querySelector("canvas")!;
    // A copy is read, because Chromium warns about a canvas that is read often.
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
    copy.drawImage(canvas, 0, 0);
    const { data, width } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const wanted = Number.parseInt(hex.slice(1), 16);
    let [pixels, x, y] = [0, 0, 0];
    for (let i = 0; i < data.length / 4; i++) {
      if (((data[4 * i]! << 16) | (data[4 * i + 1]! << 8) | data[4 * i + 2]!) !== wanted) continue;
      [pixels, x, y] = [pixels + 1, x + (i % width), y + Math.floor(i / width)];
    }
    return { pixels, x: x / pixels, y: y / pixels };
  }, colour);
}
