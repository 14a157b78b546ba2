import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { site, startBrowser, tendon } from "./browser.js";
import { puppet } from "./puppet.js";
import { compile, gap } from "./support.js";

const browser = await startBrowser();
copyFileSync("tests/golden/format1.tendon", `${site}/format1.tendon`);

async function openProbe(): Promise<Page> {
  const page = await browser.open("empty.html");
  await page.addScriptTag({ url: "probe.js", type: "module" });
  await page.waitForFunction(() => "probe" in window);
  return page;
}

function nativeVertices(blob: string, clip: string, seconds: number): number[][] {
  const printed = tendon(
    "pose",
    `${site}/${blob}`,
    "--clip",
    clip,
    "--time",
    `${seconds}`,
    "--vertices",
    "--json",
  );
  return (JSON.parse(printed) as { meshes: { positions: number[][] }[] }).meshes.map((mesh) =>
    mesh.positions.flat(),
  );
}

await test("vertices in the browser are those of the native runtime", async () => {
  const page = await openProbe();
  const run = await page.evaluate(() => window.probe.vertices("character.tendon", "run", 0.31));
  nativeVertices("character.tendon", "run", 0.31).forEach((expected, mesh) => {
    assert.ok(gap(run[mesh].module, expected) < 1e-5);
    assert.ok(gap(run[mesh].three, expected) < 1e-4);
  });
  assert.ok(gap(run[0].module, nativeVertices("character.tendon", "run", 0.35)[0]) > 0.01);

  // It has a morph target and eight weights, of which three.js takes four.
  const [cloud] = await page.evaluate(() => window.probe.vertices("format1.tendon", "wave", 0.4));
  const [expected] = nativeVertices("format1.tendon", "wave", 0.4);
  assert.ok(gap(cloud.module, expected) < 1e-5);
  assert.ok(
    cloud.three.filter((value, at) => Math.abs(value - expected[at]) < 1e-4).length >= 12 * 3,
  );
  await page.close();
});

await test("a member of an instanced crowd is drawn as a figure is", async () => {
  const page = await openProbe();
  const [same, later] = await page.evaluate(() =>
    window.probe.crowdBesideFigure("run", 0.2, [0.2, 0.4]),
  );
  assert.ok(same < 20 && later > 500, `${same} and ${later} values differ`);
  await page.close();
});

await test("a crowd takes any material, which can still be edited and serve other meshes", async () => {
  const page = await openProbe();
  const differences = await page.evaluate(() => window.probe.crowdWithMaterials());
  assert.equal(differences.length, 7);
  for (const [name, fromFigure, fromLast] of differences)
    assert.ok(fromFigure < 20 && fromLast > 500, `${name}: ${fromFigure} and ${fromLast} differ`);
  await page.close();
});

await test("a model that a Mixer drives is drawn as AnimationMixer's is", async () => {
  compile("drawn", puppet());
  const page = await openProbe();
  const results = await page.evaluate(() => window.probe.mixersBesideThree("made/drawn", 0.8));
  assert.equal(results.length, 2);
  for (const { atRest, played } of results)
    assert.ok(played < 20 && atRest > 500, `${played} and ${atRest} values differ`);
  await page.close();
});

await test("an encoded texture is there once it is ready, with its values as they are stored", async () => {
  compile("grey", puppet({ isTextured: true }), "--textures", "encoded");
  const page = await openProbe();
  const greys = await page.evaluate(() => window.probe.greys("made/grey.tendon"));
  assert.ok(gap(greys, [128, 128]) <= 1, greys.join());
  await page.close();
});

await test("root motion carries a figure the way that it faces, upright and in metres", async () => {
  const page = await openProbe();
  const { position, head, top = 0 } = await page.evaluate(() => window.probe.walk(2));
  assert.ok(gap(position, [2 * 1.316, 0, 0]) < 0.05, position.join());
  assert.ok(head > 1.4 && top > head && top < 2, `${head} ${top}`);
  await page.close();
});

await test("no page threw, or logged an error", () => {
  assert.deepEqual(browser.problems, []);
});

// An `after` hook would run too soon: Node 20 runs it once the first test has been awaited.
await browser.close();
