// usage: main.js [FILE.glb [CLIP CLIP]]. By default, the project's character and its first two clips.

import { copyFileSync } from "node:fs";

import type { Page } from "playwright-core";

import { site, startBrowser, tendon } from "../../tests/web/browser.js";

const [given, ...named] = process.argv.slice(2);
if (given) {
  copyFileSync(given, `${site}/bench.glb`);
} else {
  tendon("export", `${site}/character.tendon`, "-o", `${site}/bench.glb`);
}
tendon("import", `${site}/bench.glb`, "-o", `${site}/bench.tendon`);
const info = JSON.parse(tendon("info", `${site}/bench.tendon`, "--json")) as {
  joints: unknown[];
  clips: { name: string }[];
};
const clips = named.length > 0 ? named : info.clips.slice(0, 2).map(({ name }) => name);
if (clips.length !== 2) throw new Error("the benchmark needs two clips");

const rounds = 101;
const browser = await startBrowser();

function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

async function openBench(): Promise<Page> {
  const page = await browser.open("empty.html");
  await page.addScriptTag({ url: "mixer.js", type: "module" });
  await page.waitForFunction(() => "bench" in window);
  return page;
}

try {
  // Each has a page of its own, since three.js's code is tuned to the objects that it has seen.
  const contenders = [];
  for (const name of await (await openBench()).evaluate(() => window.bench.names)) {
    const page = await openBench();
    await page.evaluate((given) => window.bench.prepare(...given), [name, clips] as const);
    contenders.push({ name, page, times: [] as number[] });
  }
  // They take turns. A machine's speed drifts, so each ratio is of two times from one round.
  for (let round = 0; round < rounds; ++round) {
    for (const { page, times } of contenders)
      times.push(await page.evaluate(() => window.bench.time()));
  }
  console.log(`${info.joints.length} joints, blending ${clips.join(" and ")}`);
  const [{ times: theirs }] = contenders;
  for (const { name, times } of contenders) {
    const microseconds = median(times);
    const speedUp = median(times.map((time, round) => theirs[round] / time));
    console.log(
      `${name.padEnd(26)}${microseconds.toFixed(2).padStart(8)} µs${speedUp.toFixed(1).padStart(7)}x`,
    );
  }
} finally {
  await browser.close();
}
