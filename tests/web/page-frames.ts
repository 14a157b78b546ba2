// Draws the page's frames one at a time, so that tests neither wait for the clock nor depend on it.

import type { Page } from "playwright-core";

/** Where the pink pixels of a frame are, as fractions of the picture from its top left. */
export interface Sighting {
  pixels: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** Whether the bottom row shows the ground, which cannot be seen from below. */
  seesGround: boolean;
}

declare global {
  interface Window {
    drawFrame(seconds: number): void;
  }
}

/** Call this before the page loads. */
export async function stopTime(page: Page): Promise<void> {
  await page.addInitScript(() => {
    let milliseconds = 0;
    const waiting: FrameRequestCallback[] = [];
    performance.now = () => milliseconds;
    window.requestAnimationFrame = (callback) => waiting.push(callback);
    window.drawFrame = (seconds) => {
      milliseconds += 1000 * seconds;
      for (const callback of waiting.splice(0)) callback(milliseconds);
    };
  });
}

/** Moves time on, draws a frame, and looks for the pink character of page-blobs.ts in it. */
export function look(page: Page, seconds = 0): Promise<Sighting> {
  return page.evaluate((seconds) => {
    window.drawFrame(seconds);
    const canvas = document.querySelector("canvas");
    const copy = canvas && new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    if (!copy) throw new Error("there is no picture");
    copy.drawImage(canvas, 0, 0);
    const { data, width, height } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const [, green, blue] = data.slice(4 * width * (height - 1));
    const seen = { pixels: 0, left: 1, right: 0, top: 1, bottom: 0, seesGround: green > blue };
    for (let pixel = 0; pixel < width * height; ++pixel) {
      if (data[4 * pixel] < data[4 * pixel + 1] + 40) continue;
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      ++seen.pixels;
      seen.left = Math.min(seen.left, x / width);
      seen.right = Math.max(seen.right, (x + 1) / width);
      seen.top = Math.min(seen.top, y / height);
      seen.bottom = Math.max(seen.bottom, (y + 1) / height);
    }
    return seen;
  }, seconds);
}
