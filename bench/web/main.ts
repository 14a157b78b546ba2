// usage: main.js [FILE.glb [CLIP CLIP]]. By default, the project's character and its first two clips.

import { copyFileSync } from "node:fs";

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

const browser = await startBrowser();
try {
  const page = await browser.open("empty.html");
  await page.addScriptTag({ url: "mixer.js", type: "module" });
  await page.waitForFunction(() => "compare" in window);
  const results = await page.evaluate((names) => window.compare(names), clips);
  console.log(`${info.joints.length} joints, blending ${clips.join(" and ")}`);
  for (const [name, microseconds] of results) {
    const speedUp = results[0][1] / microseconds;
    console.log(
      `${name.padEnd(26)}${microseconds.toFixed(2).padStart(8)} µs${speedUp.toFixed(1).padStart(7)}x`,
    );
  }
} finally {
  await browser.close();
}
